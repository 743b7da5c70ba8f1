"""Early warnings on real repair logs: how often do they fire, and do they catch a doubling?

    python -m benchmarks.real_warnings FOLDER… [--step 2]

A folder holds `vehicles.csv` and `failures.csv` of one model in days. From the log's third year it
is cut at each month's end, and passed through the worker's own code. In a trial, simulated failures
double those of two months. The plain rule is a Poisson test of 90 days against the earlier rate.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.early_warning import history_of, plain_rule, warned

DATES = ("in_service_on", "retired_on", "records_from", "complete_to")


def days(dates):
    return (pd.to_datetime(dates) - pd.Timestamp(0)).dt.days.to_numpy(float)


class Log:
    def __init__(self, folder):
        vehicles = pd.read_csv(folder / "vehicles.csv", dtype=str)
        failures = pd.read_csv(folder / "failures.csv", dtype=str)
        self.dates = {name: days(vehicles[name]) for name in DATES}
        self.row = pd.Index(vehicles["vehicle"]).get_indexer(failures["vehicle"])
        self.day = days(failures["date"])
        months = pd.date_range(
            *pd.to_datetime([self.day.min(), self.day.max() + 1], unit="D"), freq="MS"
        )
        self.ends = days(months.to_series())[25:]

    def until(self, end, row=None, day=None):
        row, day = (self.row, self.day) if row is None else (row, day)
        retired = np.where(self.dates["retired_on"] < end, self.dates["retired_on"], np.nan)
        known = {"retired_on": retired, "complete_to": np.fmin(self.dates["complete_to"], end - 1)}
        fleet = self.dates | known | {"depot": np.ones(len(retired), dtype=int)}
        cards = {"vehicle": row[day < end] + 1, "time": day[day < end]}
        return history_of("d", end - 0.01, fleet, cards)

    def doubled(self, rng, start, end):
        """On average, one more failure of the same vehicle and day for each real one."""
        more = np.where((self.day >= start) & (self.day < end), rng.poisson(1, len(self.day)), 0)
        return self.row.repeat(1 + more), self.day.repeat(1 + more)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--step", type=int, default=1, help="months between trials")
    options = parser.parse_args()
    print("Quarters with a warning at their end (plain rule), at any month's end; doublings caught")
    for folder in options.folders:
        log, rng = Log(folder), np.random.default_rng(1)
        histories = (log.until(end) for end in log.ends[: len(log.ends) // 3 * 3])
        looks = np.array([(bool(warned(h)), bool(plain_rule(h))) for h in histories])
        ours, plain = looks.T.reshape(2, -1, 3)
        caught = []
        for start, middle, end in np.lib.stride_tricks.sliding_window_view(log.ends, 3)[
            :: options.step
        ]:
            cards = log.doubled(rng, start, end)
            caught.append(any(warned(log.until(at, *cards)) for at in (middle, end)))
        print(
            f"{folder.name:12}{ours[:, -1].mean():5.0%} ({plain[:, -1].mean():.0%})"
            f"{ours.any(axis=1).mean():6.0%} of {len(ours)};"
            f"{np.mean(caught):6.0%} of {len(caught)}",
            flush=True,
        )


if __name__ == "__main__":
    main()
