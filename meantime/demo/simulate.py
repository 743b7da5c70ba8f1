"""Runs one simulated vehicle from new until today, and writes down what happens to it."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from scipy.optimize import brentq

from fleet.kinds.base import Row
from meantime.demo import catalogue
from meantime.demo.specs import Make, Part, Planted, Site, Supplier
from reliability.stats import Weibull, renewal_function

READING_DAYS = 30
CAUSES = ("design", "manufacturing", "operation")


@cache
def scale_of(part: Part, normative_life: float) -> float:
    """The scale at which the part's positions give their stated failures by the normative life."""
    if part.scale:
        return part.scale
    renewal = renewal_function(Weibull(shape=part.shape, scale=1), horizon=4)
    each = part.renewals / max(len(part.positions), 1)
    return normative_life / brentq(lambda age: float(renewal(age)) - each, 0.01, 4)


@dataclass
class Life:
    supplier: Supplier | None
    # How much wear the part can take.
    strength: float


class Run:
    """Time is in days since the vehicle entered service. It ends yesterday."""

    def __init__(
        self, code: str, make: Make, site: Site, today: date, rng: np.random.Generator
    ) -> None:
        self.code, self.make, self.site, self.rng = code, make, site, rng
        self.days = int(365 * rng.uniform(*make.ages))
        self.start = datetime.combine(today, time()) - timedelta(days=self.days + 1)
        self.rows: dict[str, list[Row]] = defaultdict(list)
        self.road = str(rng.choice(list(catalogue.ROADS))) if make.roads else ""
        self.load = float(rng.choice([0.85, 1.0, 1.2])) if make.roads else 1.0
        self.daily = make.daily_usage * rng.uniform(0.8, 1.2) * rng.uniform(0.7, 1.3, self.days)
        self.grid = np.arange(self.days + 1.0)
        self.usage = np.append(0, self.daily.cumsum())
        months = (np.datetime64(self.start, "D") + np.arange(self.days)).astype("datetime64[M]")
        distinct, index = np.unique(months, return_inverse=True)
        self.temperature = np.array([site.temperature(m) for m in distinct.tolist()])[index]

    def simulate(self) -> dict[str, list[Row]]:
        self.rows["vehicles"].append(self._vehicle())
        for day in [*range(READING_DAYS, self.days, READING_DAYS), self.days]:
            self.record("readings", day, date=(self.start + timedelta(day)).date())
        self._services()
        for part in self.make.parts:
            for position in (part.positions or ("",)) if part.shape else ():
                self._wear_out(part, position)
        return self.rows

    def record(self, table: str, day: float, **values: Any) -> Row:
        moment = (self.start + timedelta(day)).replace(second=0, microsecond=0)
        meter = round(float(np.interp(day, self.grid, self.usage)))
        self.rows[table].append({"vehicle": self.code, "date": moment, "meter": meter} | values)
        return self.rows[table][-1]

    def _vehicle(self) -> Row:
        digits = self.rng.integers(100, 1000, 3)
        return {
            "vehicle": self.code,
            "model": self.make.code,
            "depot": self.site.code,
            "in_service_on": self.start.date(),
            "observed_from": 0,
            "original_parts": True,
            "plate": f"{self.code[0]}{digits[0]}MT",
            "vin": f"SIM{self.code.replace('-', ''):0<8}{digits[1]}{digits[2]}",
            "climate": _(self.site.climate),
            "road_class": self.road and _(self.road),
            "load_factor": self.load if self.make.roads else None,
        }

    def _services(self) -> None:
        step = self.make.services[0][1]
        for usage in np.arange(step, self.usage[-1], step):
            level, _period, hours = [s for s in self.make.services if usage % s[1] == 0][-1]
            day = float(np.interp(usage, self.usage, self.grid))
            labour = {"labour_hours": hours, "cost": 35 * hours}
            self.record("actions", day, type="service", level=level, **labour)

    def _wear_out(self, part: Part, position: str) -> None:
        stress = catalogue.ROADS.get(self.road, 1) * self.load**catalogue.LOAD_EXPONENT
        stress *= catalogue.LEMONS.get(self.code, 1)
        cold = np.exp(part.cold * np.maximum(-self.temperature, 0))
        wear = np.append(0, (self.daily * stress * cold).cumsum())
        place = {"component": part.code, "position": position}
        # The modification reached the vehicles over a month.
        modified = math.inf
        if self._has(catalogue.MODIFICATION, part):
            modified = self.days - catalogue.MODIFICATION.days + self.rng.uniform(2, 30)
        day, life = 0.0, self._fit(part, 0.0, first=True)
        while True:
            worn = float(np.interp(day, self.grid, wear)) + life.strength
            failed = float(np.interp(worn, wear, self.grid, right=math.inf))
            due = float(np.interp(day, self.grid, self.usage)) + part.interval
            planned = float(np.interp(due, self.usage, self.grid, right=math.inf))
            day = min(failed, planned, modified)
            if day >= self.days:
                return
            life = self._fit(part, day, first=False)
            if day == failed and self.rng.random() > 0.04:
                self._failure(part, place, day, life)
                continue
            kind = "modification" if day == modified else "replacement"
            modified = math.inf if day == modified else modified
            work = self._work(part, life, part.costs[0])
            self.record("actions", day, type=kind, prevented=day == failed, **place, **work)

    def _has(self, planted: Planted, part: Part) -> bool:
        here = planted.depot in ("", self.site.code)
        return here and (planted.model, planted.component) == (self.make.code, part.code)

    def _fit(self, part: Part, day: float, first: bool) -> Life:
        factor = self.make.durability * (1 if first else self.site.quality)
        supplier = None
        if part.suppliers and not first:
            supplier = part.suppliers[self.rng.integers(len(part.suppliers))]
            factor *= supplier.life
        for planted in (catalogue.MODIFICATION, catalogue.BAD_BATCH):
            if self._has(planted, part) and day > self.days - planted.days:
                factor *= planted.factor
        scale = scale_of(part, self.make.normative_life)
        return Life(supplier, factor * scale * self.rng.weibull(part.shape))

    def _work(self, part: Part, fitted: Life, cost: float) -> Row:
        price = round(0.7 * part.costs[0] * (fitted.supplier.price if fitted.supplier else 1))
        used = {"name": _(part.name), "quantity": 1, "cost": price}
        if fitted.supplier:
            used["supplier"] = _(fitted.supplier.name)
        labour = part.hours * self.rng.lognormal(0, 0.25)
        return {
            "labour_hours": round(labour, 1),
            "extra_labour_hours": round(labour * self.rng.uniform(0.15, 0.45), 1),
            "cost": round(price + (cost - 0.7 * part.costs[0]) * self.rng.lognormal(-0.02, 0.2)),
            "parts": [used],
        }

    def _failure(self, part: Part, place: Row, day: float, fitted: Life) -> None:
        rng, make = self.rng, self.make
        find = round(0.2 * part.hours * rng.lognormal(0, 0.6), 1)
        fix = round(0.8 * part.hours * rng.lognormal(0, 0.4), 1)
        down = timedelta(minutes=round(60 * (find + fix + rng.lognormal(2.3, 1))))
        mode = part.modes[0] if rng.random() < 0.7 else part.modes[-1]
        card = self.record(
            "failures",
            day,
            **place,
            **self._work(part, fitted, part.costs[1]),
            mode=_(mode),
            kind="breakage" if mode == catalogue.BROKEN else "failure",
            cause=str(rng.choice(CAUSES, p=[0.3, 0.25, 0.45])),
            find_hours=find,
            fix_hours=fix,
            damage_cost=round(60 * part.hours * rng.lognormal(0, 0.5)),
            temperature=round(self.temperature[int(day)] + rng.normal(0, 4)),
            load=self.load if make.roads else None,
        )
        if day + down / timedelta(1) < self.days:
            card["restored_at"] = card["date"] + down
        else:
            card.update(open=True, fix_hours=None)
        if make.warranty_usage and make.warranty_months:
            young = day <= make.warranty_months * 30.4
            card["warranty"] = young and card["meter"] <= make.warranty_usage
