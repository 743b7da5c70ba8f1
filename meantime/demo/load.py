"""Loads the demo fleet through the ordinary write functions."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from fleet.discovery import submodules
from fleet.kinds.base import Row, kinds_in_order
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import Role, User
from fleet.writes.base import Origin
from fleet.writes.store import store
from meantime.demo.catalogue import MAKES, SITES
from meantime.demo.mishaps import add_mishaps
from meantime.demo.simulate import Run
from meantime.demo.specs import Make, Planted

SEED = 9370
PASSWORD = "meantime-demo"
CLERKS_DEPOT = "CEN"


@dataclass(frozen=True)
class Demo:
    """The loaded fleet, as `extras` see it. Its language is the active one."""

    today: date
    models: dict[str, VehicleModel]
    components: dict[str, Component]
    depots: dict[str, Depot]
    users: dict[str, User]

    def date_of(self, planted: Planted) -> date:
        return self.today - timedelta(planted.days)


def ensure_demo(language: str) -> list[tuple[str, str, str]]:
    """Load the fleet unless it is there. Return role, user name and password of each login."""
    if not User.objects.exists():
        with translation.override(language), transaction.atomic():
            demo = load_records(timezone.now().date(), language)
            for module in submodules("meantime.demo.extras"):
                module.load(demo)
    return [(role, role, PASSWORD) for role in Role.values]


def load_records(today: date, language: str) -> Demo:
    rows = simulate(today)
    for kind in kinds_in_order():
        if kind.is_record:
            rows[kind.name].sort(key=lambda row: row["date"].toordinal())
        store(kind=kind.name, rows=rows[kind.name], origin=Origin(from_file=True))
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    depots = {depot.code: depot for depot in Depot.objects.all()}
    return Demo(
        today,
        {model.code: model for model in VehicleModel.objects.all()},
        {component.code: component for component in Component.objects.all()},
        depots,
        _add_users(depots[CLERKS_DEPOT], language),
    )


def simulate(today: date) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = defaultdict(list)
    rows["depots"] = [
        {"depot": site.code, "name": _(site.name), "time_zone": site.time_zone}
        for site in SITES.values()
    ]
    for make in MAKES:
        rows["models"].append(_model(make))
        rows["components"] += _components(make)
        sites = [SITES[code] for code, count in make.vehicles.items() for _each in range(count)]
        for number, site in enumerate(sites, 1):
            serial = len(rows["vehicles"])
            rng = np.random.default_rng([SEED, serial])
            run = Run(f"{make.prefix}-{number:03}", make, site, today, rng)
            run.simulate()
            add_mishaps(run, serial)
            for table, found in run.rows.items():
                rows[table] += found
    return rows


def _model(make: Make) -> Row:
    given = ("unit", "normative_life", "mean_speed", "warranty_usage", "warranty_months")
    return {"model": make.code, "name": _(make.name)} | {n: getattr(make, n) for n in given}


def _components(make: Make) -> list[Row]:
    return [
        {
            "component": part.code,
            "name": _(part.name),
            "parent": part.parent,
            "models": [make.code],
            "positions": part.positions,
            "preventive_cost": part.costs[0] or None,
            "failure_cost": part.costs[1] or None,
            "safety_critical": part.safety_critical,
        }
        for part in make.parts
    ]


def _add_users(depot: Depot, language: str) -> dict[str, User]:
    same = {"password": make_password(PASSWORD), "language": "" if language == "en" else language}
    users = {
        role: User.objects.create(username=role, role=role, all_depots=role != Role.CLERK, **same)
        for role in Role.values
    }
    users[Role.CLERK].depots.add(depot)
    return users
