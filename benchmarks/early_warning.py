"""How often do early warnings and the list of odd vehicles cry wolf, and what do they find?

    python benchmarks/early_warning.py [--runs 100] [CASE…]

Each run simulates a fleet's cards and readings, and passes them through the worker's own code from
usage to warnings. Beside it stands a plain rule: a Poisson test of each component and depot against
the earlier rate, at 5%. It exits with 1 if a false-alarm rate is clearly over the stated one.
"""

import argparse
import os
import sys
from dataclasses import dataclass

import django
import numpy as np
import pandas as pd
from scipy import stats

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "meantime.settings")
os.environ.setdefault("MEANTIME_SECRET_KEY", "no request is served")
django.setup()

from fleet.models.catalogue import Component, VehicleModel  # noqa: E402
from fleet.models.records import Failure  # noqa: E402
from fleet.models.vehicles import Vehicle  # noqa: E402
from fleet.usage.logbook import METERED_FIELDS, VEHICLE_FIELDS, Logbook  # noqa: E402
from reliability.history import Part  # noqa: E402
from reliability.history.load import CARD_FIELDS, build_history  # noqa: E402
from reliability.overview.job import odd_vehicles  # noqa: E402
from reliability.stats import Lognormal, Weibull  # noqa: E402
from reliability.stats.surveillance import (  # noqa: E402
    FALSE_DISCOVERY_RATE,
    discovery_threshold,
    poisson_excess,
)
from reliability.warnings.job import RECENT_DAYS, Watch  # noqa: E402

TODAY, DEPOTS, VEHICLES, KM_A_DAY = 20_000.0, 5, 150, 200
LAWS = [
    Weibull(1.5, 100e3),
    Weibull(0.8, 250e3),
    Weibull(1.0, 120e3),
    Weibull(2.5, 90e3),
    Weibull(4.0, 150e3),
    Weibull(3.0, 400e3),
    Lognormal(np.log(130e3), 0.6),
    Weibull(2.0, 900e3),
]


@dataclass(frozen=True)
class Case:
    years: tuple[float, float] = (2, 5)
    positions: bool = True
    # The first component wears this many times as fast in the last 90 days, at one depot or all.
    surge: float = 1
    everywhere: bool = False
    # One vehicle wears everything this many times as fast.
    lemon: float = 1


CASES = {
    "mature": Case(),
    "young": Case(years=(0.9, 1.3)),
    "no-ages": Case(positions=False),
    "depot-x2": Case(surge=2),
    "depot-x3": Case(surge=3),
    "fleet-x1.5": Case(surge=1.5, everywhere=True),
    "no-ages-x3": Case(positions=False, surge=3),
    "vehicle-x2": Case(lemon=2),
    "vehicle-x3": Case(lemon=3),
}


def frame(model, fields, **given):
    """Rows as the database would give them, with every other field at its default."""
    size = len(next(iter(given.values())))
    for name in fields:
        field = model._meta.get_field(name)
        default = field.get_default()
        blank = np.full(size, np.nan if default is None else getattr(default, "value", default))
        given.setdefault(name, blank.astype(object) if blank.dtype.kind == "U" else blank)
    return pd.DataFrame(given, index=pd.RangeIndex(1, size + 1, name="id"))


def simulate(rng, case):
    ids = np.arange(1, VEHICLES + 1)
    depot, pace = ids % DEPOTS + 1, KM_A_DAY * rng.uniform(0.7, 1.3, VEHICLES)
    days = np.round(365 * rng.uniform(*case.years, VEHICLES))
    end, then = pace * days, pace * (days - RECENT_DAYS)
    speed = np.where(ids == 1, case.lemon, 1)
    cards = []
    for component, law in enumerate(LAWS, 1):
        surge = np.where((component == 1) & (case.everywhere | (depot == 1)), case.surge, 1)
        wear = law.sample(rng, (80, VEHICLES)).cumsum(axis=0) / speed
        usage = np.where(wear > then, then + (wear - then) / surge, wear)
        life, row = np.nonzero(usage < end)
        cards.append(np.c_[row, usage[life, row], np.full(len(row), component)])
    row, meter, component = np.concatenate(cards).T
    row, born = row.astype(int), TODAY - days

    def records(row, meter):
        return {"vehicle": ids[row], "meter": meter, "time": born[row] + meter / pace[row]}

    fleet = {"depot": depot, "in_service_on": born, "observed_from": 0 * end}
    failures = records(row, meter) | {"component": component.astype(int)}
    # Two positions that no card names leave only rates to go by.
    positions = ("",) if case.positions else ("L", "R")
    tree = {
        pk: Part(pk, str(pk), str(pk), 0, 0, (), positions, None, None, False, Component())
        for pk in range(1, len(LAWS) + 1)
    }
    return history_of("km", TODAY, fleet, failures, records(ids - 1, end), tree)


def history_of(unit, now, fleet, cards, readings=None, tree=None):
    """From columns, with no database. Vehicles are numbered from 1."""

    def records(fields, given):
        depot = fleet["depot"][given["vehicle"] - 1]
        return frame(Failure, (*METERED_FIELDS, *fields), **given, depot=depot)

    failures = records(CARD_FIELDS, {"component": 0 * cards["vehicle"]} | cards)
    read = records((), readings) if readings else failures.iloc[:0]
    book = Logbook(
        unit=unit,
        now=now,
        vehicles=frame(Vehicle, VEHICLE_FIELDS, **fleet, first_depot=fleet["depot"]),
        readings=read.assign(new_meter=np.nan),
        cards=failures,
        actions=failures.iloc[:0].assign(type="", level="", prevented=False),
        zones={},
    )
    transfers = failures.iloc[:0][["vehicle", "depot", "time"]]
    return build_history(VehicleModel(unit=unit), tree or {}, book, transfers)


def discoveries(suspects, tests):
    threshold = discovery_threshold((suspect["p_value"] for suspect in suspects), tests)
    return [suspect for suspect in suspects if suspect["p_value"] <= threshold]


def warned(history):
    watch = Watch(history)
    results = [*map(watch.component, history.components), watch.whole()]
    suspects = [suspect for result in results for suspect in result.get("suspects", ())]
    found = discoveries(suspects, sum(result.get("tests", 0) for result in results))
    return {(suspect["component_id"], suspect["depot_id"]) for suspect in found}


def plain_rule(history):
    cards, since = history.cards, history.now - RECENT_DAYS
    usage = (
        history.exposure_by([0, since, history.now + 1])
        .groupby(["period", "depot"])["exposure"]
        .sum()
    )
    earlier = cards[cards["time"] < since].groupby("component").size() / usage[0].sum()
    recent = cards[cards["time"] >= since].groupby(["component", "depot"]).size()
    return {
        (component, depot)
        for (component, depot), count in recent.items()
        if poisson_excess(count, earlier.get(component, 0) * usage[1][depot]) <= 0.05
    }


def listed(history):
    result = odd_vehicles(history)
    return {s["vehicle"] for s in discoveries(result["suspects"], result["vehicles_tested"])}


def score(found, planted):
    """Whether what was planted is found, and the share of the findings that are false."""
    return bool(found & planted), len(found - planted) / max(len(found), 1)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--runs", type=int, default=100)
    options = parser.parse_args()
    print(f"{'case':12}{'method':14}{'found':>7}{'false':>7}")
    within = True
    for name in options.cases or CASES:
        case, rng = CASES[name], np.random.default_rng(list(name.encode()))
        depots = range(1, DEPOTS + 1) if case.everywhere else [1]
        places = [*depots, None] if case.surge > 1 else []
        surged = {(component, depot) for component in (1, None) for depot in places}
        methods = {}
        if case.lemon == 1:
            methods |= {"warnings": (warned, surged), "plain rule": (plain_rule, surged)}
        if case.surge == 1:
            methods["odd vehicles"] = (listed, {1} if case.lemon > 1 else set())
        histories = (simulate(rng, case) for _ in range(options.runs))
        scores = [
            [score(find(h), planted) for find, planted in methods.values()] for h in histories
        ]
        for (method, (_, planted)), (found, false) in zip(
            methods.items(), np.mean(scores, 0), strict=True
        ):
            print(
                f"{name:12}{method:14}{f'{found:.0%}' if planted else '':>7}{false:>7.1%}",
                flush=True,
            )
            most = stats.binom.ppf(0.995, options.runs, FALSE_DISCOVERY_RATE) / options.runs
            within &= method == "plain rule" or false <= most
    sys.exit(0 if within else 1)


if __name__ == "__main__":
    main()
