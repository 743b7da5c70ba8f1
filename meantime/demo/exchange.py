"""Simulated refrigerated trailers whose tyres and cooling units move, with their true lives.

Tyres wear by distance, change with the season and may be retreaded once. Cooling units wear by
the hour, and are overhauled and fitted to whichever trailer needs one. Batteries age by the day.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from fleet.kinds.base import Row
from reliability.stats import Weibull

MODEL = "RT-13"
TYRE, COOLER, BATTERY = "TYRE", "COOLER", "COOLER-BATTERY"
POSITIONS = {TYRE: ("1L", "1R", "2L", "2R"), COOLER: ("",), BATTERY: ("",)}
UNITS = {TYRE: "km", COOLER: "h", BATTERY: "d"}
LAWS = {TYRE: Weibull(3.5, 90_000), COOLER: Weibull(3.0, 3000), BATTERY: Weibull(4.0, 650)}
# Of a preventive replacement and of a failure.
COSTS = {TYRE: (300, 700), COOLER: (900, 4200), BATTERY: (120, 600)}
PRICES = {TYRE: 260, COOLER: 5200}
# What a supplier's overhaul leaves of a new part's life. A depot's own leaves all of it.
OUTSIDE_QUALITY = 0.55
REPAIR_DAYS = 30
SEASON_DAYS = 182
BATCH = 40


@dataclass
class Unit:
    """One physical part."""

    component: str
    serial: str
    life: float
    age: float = 0.0
    entry: float = 0.0
    winter: bool = False
    overhauled: bool = False
    ready_on: int = 0


@dataclass
class Trailer:
    code: str
    depot: str
    daily: dict[str, float]
    meters: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    fitted: dict[tuple[str, str], Unit] = field(default_factory=dict)
    winter: bool = False


class Exchange:
    """`rows` by kind, and the true `lives` of each component: (entry, age, failed, overhauled)."""

    def __init__(self, start: date, seed: int, maker: str, overhauler: str) -> None:
        self.start, self.maker, self.overhauler = start, maker, overhauler
        self.rng = np.random.default_rng(seed)
        self.rows: dict[str, list[Row]] = defaultdict(list)
        self.lives: dict[str, list[tuple[float, float, bool, bool]]] = defaultdict(list)
        self._shelf: list[Unit] = []
        self._bought: dict[str, int] = defaultdict(int)
        self._day = self._days = 0

    def run(self, depots: list[str], days: int) -> "Exchange":
        """One trailer for each entry of `depots`, all new on the first day."""
        self._days = days
        trailers = [self._trailer(f"R13-{n:03}", depot) for n, depot in enumerate(depots, 1)]
        for self._day in range(1, days + 1):
            for number, trailer in enumerate(trailers):
                self._work(trailer)
                if (self._day + 2 * number) % SEASON_DAYS == 0 and self._day < days:
                    self._change_tyres(trailer)
                if self._day % 30 == 0 or self._day == days:
                    self.rows["readings"].append(self._record(trailer))
        for trailer in trailers:
            for unit in trailer.fitted.values():
                self._end_stay(unit, failed=False)
        return self

    def _trailer(self, code: str, depot: str) -> Trailer:
        daily = {"km": self.rng.uniform(120, 320), "h": self.rng.uniform(3, 16), "d": 1.0}
        trailer = Trailer(code, depot, daily)
        new = {"in_service_on": self.start, "observed_from": 0, "original_parts": True}
        self.rows["vehicles"].append({"vehicle": code, "model": MODEL, "depot": depot, **new})
        self.rows["readings"].append(self._record(trailer))
        for component, positions in POSITIONS.items():
            for position in positions:
                trailer.fitted[component, position] = self._buy(component, trailer)
        return trailer

    def _record(self, trailer: Trailer) -> Row:
        meters = {"meter": trailer.meters["km"], "hours": trailer.meters["h"]}
        return {"vehicle": trailer.code, "date": self.start + timedelta(self._day), **meters}

    def _work(self, trailer: Trailer) -> None:
        spread = {name: 1 if name == "d" else self.rng.uniform(0.7, 1.3) for name in trailer.daily}
        run = {name: round(daily * spread[name]) for name, daily in trailer.daily.items()}
        for name, usage in run.items():
            trailer.meters[name] += usage
        for (component, position), unit in trailer.fitted.items():
            unit.age += run[UNITS[component]]
            if unit.age >= unit.life:
                card = self._swap(trailer, component, position, failed=True)
                hours = round(self.rng.uniform(1, 4), 1)
                repair = {"cost": COSTS[component][1], "fix_hours": hours, "labour_hours": hours}
                self.rows["failures"].append(card | repair)
                self._send_away(unit, trailer)

    def _change_tyres(self, trailer: Trailer) -> None:
        trailer.winter = not trailer.winter
        for position in POSITIONS[TYRE]:
            unit = trailer.fitted[TYRE, position]
            # One that was fitted today stays.
            if unit.age > unit.entry:
                action = self._swap(trailer, TYRE, position, failed=False)
                self.rows["actions"].append(action | {"type": "service", "cost": 15})
                self._shelf.append(unit)

    def _swap(self, trailer: Trailer, component: str, position: str, *, failed: bool) -> Row:
        off = trailer.fitted[component, position]
        self._end_stay(off, failed=failed)
        winter = trailer.winter and component == TYRE
        ready = (u for u in self._shelf if u.component == component and u.ready_on <= self._day)
        if on := next((unit for unit in ready if unit.winter == winter), None):
            self._shelf.remove(on)
        on = trailer.fitted[component, position] = on or self._buy(component, trailer)
        on.entry, off.ready_on = on.age, self._day + 1
        place = {"component": component, "position": position}
        return self._record(trailer) | place | {"part_off": off.serial, "part_on": on.serial}

    def _end_stay(self, unit: Unit, *, failed: bool) -> None:
        if unit.age > unit.entry:
            self.lives[unit.component].append((unit.entry, unit.age, failed, unit.overhauled))

    def _buy(self, component: str, trailer: Trailer) -> Unit:
        count = self._bought[component] = self._bought[component] + 1
        serial = f"{component[:2]}{count:04}" if component in PRICES else ""
        unit = Unit(component, serial, self._life(component))
        unit.winter = trailer.winter and component == TYRE
        if serial and self._day:
            lot = f"{component[:2]}-{chr(ord('A') + count // BATCH % 26)}"
            self._event(unit, trailer, "new", supplier=self.maker, lot=lot, cost=PRICES[component])
        elif serial:
            self._name(unit, trailer)
        return unit

    def _name(self, unit: Unit, trailer: Trailer) -> None:
        """The numbers of a new trailer's parts are noted when it is accepted."""
        taken = sum(component == unit.component for component, _position in trailer.fitted)
        place = {"component": unit.component, "position": POSITIONS[unit.component][taken]}
        serials = {"part_off": unit.serial, "part_on": unit.serial}
        self.rows["actions"].append(
            self._record(trailer) | place | serials | {"type": "inspection"}
        )

    def _life(self, component: str) -> float:
        return float(LAWS[component].sample(self.rng, 1)[0])

    def _send_away(self, unit: Unit, trailer: Trailer) -> None:
        if not unit.serial:
            return
        if unit.component == TYRE and (unit.overhauled or self.rng.random() < 0.5):
            self._event(unit, trailer, "scrapped")
            return
        self._event(unit, trailer, "sent")
        outside = unit.component == TYRE or self.rng.random() < 0.5
        unit.ready_on = self._day + 1 + int(self.rng.gamma(4, (REPAIR_DAYS - 0.5) / 4))
        unit.age = unit.entry = 0.0
        unit.life = self._life(unit.component) * (OUTSIDE_QUALITY if outside else 1)
        unit.overhauled = True
        self._shelf.append(unit)
        if unit.ready_on <= self._days:
            work = {"supplier": self.overhauler if outside else ""}
            done = {"date": self.start + timedelta(unit.ready_on)}
            self._event(
                unit, trailer, "overhauled", cost=PRICES[unit.component] * 0.3, **work, **done
            )

    def _event(self, unit: Unit, trailer: Trailer, event: str, **more: object) -> None:
        row = {"serial": unit.serial, "component": unit.component, "event": event}
        today = {"date": self.start + timedelta(self._day), "depot": trailer.depot}
        self.rows["part-events"].append(row | today | more)


def component_rows() -> list[Row]:
    return [
        {
            "component": component,
            "models": [MODEL],
            "positions": [position for position in positions if position],
            "unit": "" if UNITS[component] == "km" else UNITS[component],
            "preventive_cost": COSTS[component][0],
            "failure_cost": COSTS[component][1],
        }
        for component, positions in POSITIONS.items()
    ]
