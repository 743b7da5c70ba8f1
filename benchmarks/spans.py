"""Are the overview's spans, headlines and distances true?

    python benchmarks/spans.py logs FOLDER    real logs, failures alone, cut at each past year
    python benchmarks/spans.py steady         simulated fleets: how often "worse" or "better"
    python benchmarks/spans.py odometers      simulated fuel cards, keyed by drivers

Each passes its records through the worker's own code, beside the plainest rule, and exits with 1
if it misses its target. FOLDER has a folder for each log, with a failures.csv of vehicle and date.
"""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
from early_warning import frame

from fleet.models.catalogue import VehicleModel
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.usage.clock import month_numbers, to_days
from fleet.usage.logbook import METERED_FIELDS, VEHICLE_FIELDS, Logbook
from reliability.engine import Context
from reliability.history.load import CARD_FIELDS, build_history
from reliability.overview.comparison import direction, worse_by_time
from reliability.overview.job import overview
from reliability.overview.sums import ModelSums, figures_of

TODAY = 20_089.0


def history_of(unit, vehicle, time, meter=None, *, readings=False):
    """A log with no roster: its vehicles are those that it names."""
    ids = np.unique(vehicle, return_inverse=True)[1] + 1
    given = {"vehicle": ids, "depot": ids * 0 + 1, "time": time, "component": ids * 0}
    given["meter"] = time * np.nan if meter is None else meter
    records = frame(Failure, (*METERED_FIELDS, *CARD_FIELDS), **given)
    none, depot = records.iloc[:0], np.ones(ids.max(), dtype=int)
    book = Logbook(
        unit=unit,
        now=TODAY,
        vehicles=frame(Vehicle, VEHICLE_FIELDS, depot=depot, first_depot=depot).assign(unit=unit),
        readings=(records if readings else none).assign(new_meter=np.nan),
        cards=none if readings else records,
        actions=none.assign(type="", level="", prevented=False),
        zones={},
    )
    return build_history(VehicleModel(unit=unit), {}, book, none[["vehicle", "depot", "time"]])


def sums_of(history):
    stored = json.dumps(overview(Context(history))[""], default=np.ndarray.tolist)
    return ModelSums(history.model, json.loads(stored))


def plain_mtbf(vehicle, time, start, end):
    """Each vehicle is watched from its first card to its last, which do not count."""
    by_vehicle = pd.Series(time).groupby(vehicle)
    first, last = by_vehicle.min(), by_vehicle.max()
    days = (last.clip(start, end) - first.clip(start, end)).sum()
    marks = ((first >= start) & (first < end)).sum()
    marks += ((last >= start) & (last < end) & (last > first)).sum()
    return days / (((time >= start) & (time < end)).sum() - marks)


def logs(folder):
    print("log          cuts   last year's MTBF over the whole log's: median (range)   plain rule")
    met = True
    for path in sorted(Path(folder).glob("*/failures.csv")):
        log = pd.read_csv(path, dtype={"vehicle": str}, parse_dates=["date"])
        vehicle = pd.factorize(log["vehicle"])[0]
        time = log["date"].to_numpy("datetime64[D]").astype(float)
        whole, ratios, plain = sums_of(history_of("d", vehicle, time)), [], []
        for year in range(log["date"].min().year + 1, log["date"].max().year):
            start, end = (to_days(pd.Timestamp(each, 1, 1).date()) for each in (year, year + 1))
            cut, january = time < end, int(month_numbers([start])[0])
            then, since = (
                figures_of([sums.total(january, january + 11, 0)], "d").mtbf.value
                for sums in (sums_of(history_of("d", vehicle[cut], time[cut])), whole)
            )
            ratios.append(then / since)
            plainly = (plain_mtbf(vehicle[rows], time[rows], start, end) for rows in (cut, ...))
            plain.append(np.divide(*plainly))
        median = np.median(ratios)
        met &= 0.9 <= median <= 1.1
        spread = f"{median:.3f} ({min(ratios):.2f} to {max(ratios):.2f})"
        print(f"{path.parent.name:12} {len(ratios):4}   {spread:>53}   {np.median(plain):10.3f}")
    return met


def steady_fleet(rng, last_year=1.0):
    """Places that each hold one vehicle after another, of unequal rates and lives."""
    places, years = int(rng.choice([8, 30, 100, 300])), rng.uniform(3, 7)
    rate, life = rng.choice([1, 3, 10]) / 365, rng.uniform(4, 12) * 365
    spread = rng.uniform(0.3, 1)
    end = TODAY - rng.integers(365)
    stays = life * rng.uniform(0.5, 1.5, (places, 12))
    leaves = end - years * 365 - 3 * life * rng.uniform(1, 2, (places, 1)) + stays.cumsum(axis=1)
    first, last = (
        np.clip(each.ravel(), end - years * 365, end) for each in (leaves - stays, leaves)
    )
    own = rate * rng.lognormal(-(spread**2) / 2, spread, len(first))
    vehicle = np.repeat(np.arange(len(own)), rng.poisson(last_year * own * (last - first)))
    time = rng.uniform(first[vehicle], last[vehicle])
    kept = (time > end - 365) | (rng.random(len(time)) < 1 / last_year)
    vehicle, time = vehicle[kept], time[kept]
    return (
        vehicle,
        np.floor(time),
        rng.uniform(50, 250, len(own))[vehicle] * (time - first[vehicle]),
    )


def steady(runs):
    print(
        "fleets                  runs   worse  better  steady  no claim   plain rule says changed"
    )
    met = True
    cases = [("steady, in days", "d", 1, runs), ("steady, km on cards", "km", 1, runs)]
    cases += [("doubles, in days", "d", 2, runs // 4), ("doubles, km on cards", "km", 2, runs // 4)]
    for name, unit, change, count in cases:
        said, plain = Counter(), 0
        for seed in range(count):
            vehicle, time, meter = steady_fleet(np.random.default_rng(seed), change)
            sums = sums_of(history_of(unit, vehicle, time, meter if unit == "km" else None))
            last = sums.active_months()[1]
            verdict = direction([sums], last - 11, last, 0, unit)
            if unit != "d" and not verdict and worse_by_time([sums], last - 11, last, 0):
                verdict = "worse"
            said[verdict] += 1
            now, before = np.bincount(((time.max() - time) // 365).astype(int), minlength=2)[:2]
            plain += abs(now - before) > 1.96 * np.sqrt(now + before)
        shares = "".join(
            f"{said[each] / count:8.1%}" for each in ("worse", "better", "steady", None)
        )
        print(f"{name:23} {count:4}{shares} {plain / count:26.1%}")
        met &= change != 1 or said["worse"] + said["better"] <= 0.1 * count
    return met


def keyed(rng, true, share):
    """Slips of five kinds, each as likely as the others."""
    meter = true.copy()
    for row in np.flatnonzero(rng.random(len(true)) < share):
        digits = list(str(int(true[row])))
        at = rng.integers(len(digits) - 1)
        slips = (
            digits[:at] + digits[at + 1 :],
            [*digits[:at], digits[at + 1], digits[at], *digits[at + 2 :]],
            "0",
            str(int(rng.choice(true))),
            str(rng.integers(100, 500)),
        )
        meter[row] = int("".join(slips[rng.integers(len(slips))]))
    return meter


def odometers(vehicles):
    print("slips   distance over the true   vehicles within 10%   highest less lowest value")
    met = True
    for share in (0, 0.05, 0.15, 0.3):
        rng = np.random.default_rng(1)
        vehicle = np.repeat(np.arange(vehicles), rng.integers(5, 80, vehicles))
        miles = rng.uniform(150, 400, len(vehicle))
        days = miles / rng.lognormal(3.5, 0.7, vehicles)[vehicle] * rng.gamma(4, 1 / 4, len(miles))
        run, since = (
            pd.Series(each).groupby(vehicle).cumsum().to_numpy() for each in (miles, days)
        )
        rows = since < 730
        true = np.round(rng.uniform(1000, 180_000, vehicles)[vehicle] + run)[rows]
        vehicle, time = vehicle[rows], np.floor(TODAY - 731 + since[rows])
        meter = keyed(rng, true, share)
        found = history_of("mi", vehicle, time, meter, readings=True).vehicles["exposure"]
        truth, plain = (pd.Series(each).groupby(vehicle).agg(np.ptp) for each in (true, meter))
        ratio = found.sum() / truth.sum()
        close = np.isclose(found, truth, rtol=0.1).mean()
        print(f"{share:5.0%} {ratio:24.3f} {close:21.0%} {plain.sum() / truth.sum():27.2f}")
        met &= abs(ratio - 1) <= 0.05
    return met


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("what", choices=["logs", "steady", "odometers"])
    parser.add_argument("folder", nargs="?", default="../shared/data/repair-logs")
    parser.add_argument("--runs", type=int, default=200, help="fleets, or vehicles with fuel cards")
    options = parser.parse_args()
    chosen = {"logs": logs, "steady": steady, "odometers": odometers}[options.what]
    sys.exit(not chosen(options.folder if options.what == "logs" else options.runs))
