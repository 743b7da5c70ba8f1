"""A simulated bench test, for the page that analyses a table of lives."""

import numpy as np
from django.utils.translation import gettext as _

from maintenance.analyse.life_tables import DEFAULTS
from maintenance.analyse.writes import keep_life_set
from meantime.demo.load import Demo
from reliability.stats import Weibull

PUMPS, HOURS = 60, 3000.0


def load(demo: Demo) -> None:
    rng = np.random.default_rng(7)
    seal, bearing = Weibull(1.6, 4500).sample(rng, PUMPS), Weibull(3.5, 3000).sample(rng, PUMPS)
    life = np.minimum(seal, bearing)
    modes = np.where(seal < bearing, _("seal leak"), _("bearing wear"))
    table = {name: [default] * PUMPS for name, default in DEFAULTS.items()} | {
        "age": np.minimum(life, HOURS).round().tolist(),
        "failed": (life < HOURS).tolist(),
        "mode": np.where(life < HOURS, modes, "").tolist(),
    }
    for user in demo.users.values():
        keep_life_set(owner=user, name=_("Simulated bench test of 60 pumps, in hours"), table=table)
