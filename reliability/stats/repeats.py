"""Repairs that are soon followed by another, against what each vehicle's own rate would bring."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.stats.arrays import Flags, Floats

# A vehicle's own rate is that of this many days before and after the repair.
AROUND_DAYS = 365
MONTH_DAYS = 30
# A month's pace is drawn toward the usual one by this many failures.
PACE_PRIOR = 20.0


@dataclass(frozen=True)
class Repeats:
    """For each repair: whether its outcome is `known`, that outcome, and its chance by luck."""

    known: Flags
    repeated: Flags
    chance: Floats


def fleet_clock(day: Floats, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Days, and the time by each on a clock that runs fast when the whole fleet fails often.

    `start` and `end` are the vehicles' windows. On this clock a hard winter crowds nothing.
    """
    edges = np.arange(start.min(), end.max() + 2 * MONTH_DAYS, MONTH_DAYS)
    served = np.diff(np.clip(edges[:, None] - start, 0, end - start).sum(axis=1))
    usual = served * len(day) / max(served.sum(), 1.0)
    pace = (np.histogram(day, edges)[0] + PACE_PRIOR) / (usual + PACE_PRIOR)
    return edges, np.r_[0.0, np.cumsum(pace)]


def repeats(
    place: NDArray[np.intp],
    day: Floats,
    first: Floats,
    last: Floats,
    within: int,
    clock: tuple[Floats, Floats],
) -> Repeats:
    """Repairs on distinct whole days of each `place`, whose records run from `first` to `last`.

    Were failures unrelated, each of the m others around a repair would fall anywhere in that
    time: so one follows within a share s of it with the chance 1 − (1 − s)^m.
    """
    origin = place * (last.max() - first.min() + within + 1)
    keys = np.sort(origin + day)

    def count(after: Floats, until: Floats) -> Floats:
        ends = np.searchsorted(keys, [origin + after, origin + until], side="right")
        return np.asarray(ends[1] - ends[0], dtype=float)

    def time(after: Floats, until: Floats) -> Floats:
        return np.asarray(np.interp(until + 1, *clock) - np.interp(after + 1, *clock))

    before, beyond = np.maximum(day - AROUND_DAYS, first) - 1, np.minimum(day + AROUND_DAYS, last)
    around = time(before, beyond) - time(day - 1, day)
    share = np.minimum(time(day, day + within) / np.maximum(around, 1e-9), 1.0)
    chance = 1 - (1 - share) ** np.maximum(count(before, beyond) - 1, 0)
    return Repeats(day + within <= last, count(day, day + within) > 0, chance)
