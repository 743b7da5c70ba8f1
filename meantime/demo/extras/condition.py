"""Simulated measurements, in step with the simulated lives: a part fails as it meets its limit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext, gettext_noop

from fleet.kinds.base import Row
from fleet.models.catalogue import Parameter
from fleet.usage.clock import to_datetime
from fleet.writes.base import Origin
from fleet.writes.store import store
from maintenance.wear.writes import set_wear_rule
from meantime.demo.load import SEED, Demo
from reliability.history import History, as_lives, load_history
from reliability.stats import Weibull


@dataclass(frozen=True)
class Gauge:
    """Measured at each `every`-th service of the last `services`, on the first `vehicles`."""

    model: str
    component: str
    code: str
    name: str
    initial: float
    limit: float
    method: str
    vehicles: int
    services: int
    every: int
    # The share of its life for which a part does not drift, and how its wear then speeds up.
    delay: float = 0.0
    exponent: float = 1.0


GAUGES = (
    Gauge(
        "ST-20",
        "BRAKE-LINING",
        "thickness",
        gettext_noop("Lining thickness"),
        20,
        8,
        "mean_slope",
        40,
        14,
        2,
    ),
    Gauge(
        "ST-24",
        "BRAKE-LINING",
        "thickness",
        gettext_noop("Lining thickness"),
        20,
        8,
        "mean_slope",
        16,
        14,
        2,
    ),
    Gauge(
        "DT-30",
        "STEERING-JOINT",
        "play",
        gettext_noop("Play"),
        0.2,
        2.2,
        "least_squares",
        28,
        12,
        1,
        delay=0.3,
    ),
    Gauge(
        "EX-45",
        "BUCKET-PIN",
        "clearance",
        gettext_noop("Clearance"),
        0.5,
        4.5,
        "power",
        14,
        30,
        2,
        exponent=1.8,
    ),
)
NOISE = 0.008


def load(demo: Demo) -> None:
    rng, origin = np.random.default_rng([SEED, 8]), Origin(from_file=True)
    for gauge in GAUGES:
        named = {"component": gauge.component, "parameter": gauge.code}
        limits = {"initial": gauge.initial, "limit": gauge.limit}
        words = {"name": gettext(gauge.name), "unit": gettext("mm")}
        [stored] = store(kind="parameters", rows=[named | limits | words], origin=origin)
        parameter = Parameter.objects.get(pk=stored.id)
        set_wear_rule(parameter=parameter, values={"method": gauge.method})
        history = load_history(demo.models[gauge.model].pk)
        rows = [named | row for row in _measure(gauge, history, parameter.component_id, rng)]
        store(kind="measurements", rows=rows, origin=origin)


def _measure(
    gauge: Gauge, history: History, component: int, rng: np.random.Generator
) -> Iterator[Row]:
    lives = history.lives_of(component)
    law = Weibull.fit(as_lives(lives)).law
    to_come = law.sample(rng, entry=lives["age"].to_numpy())
    lives = lives.assign(life=np.where(lives["failed"], lives["age"], to_come))
    actions = history.actions
    services = actions[(actions["type"] == "service") & actions["meter"].notna()]
    for vehicle in history.vehicles.index[: gauge.vehicles]:
        visits = services[services["vehicle"] == vehicle].iloc[: -gauge.services - 1 : -gauge.every]
        part: Any
        for part in lives[lives["vehicle"] == vehicle].itertuples():
            ages = visits["usage"] - part.start
            for age, time, meter in zip(ages, visits["time"], visits["meter"], strict=True):
                if part.entry < age <= part.age:
                    run = max(age / part.life - gauge.delay, 0) / (1 - gauge.delay)
                    wear = math.pow(run, gauge.exponent) + rng.normal(0, NOISE)
                    yield {
                        "vehicle": history.vehicles.at[vehicle, "code"],
                        "date": to_datetime(time),
                        "meter": meter,
                        "position": part.position or None,
                        "value": round(gauge.initial + wear * (gauge.limit - gauge.initial), 2),
                    }
