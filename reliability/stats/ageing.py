"""The failures that a life distribution implies for past months, given the ages then reached."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.stats.arrays import Floats
from reliability.stats.law import Law

# Past this many pairs of a part and a month, the months are taken several at a time.
MOST_PAIRS, LONGEST_STEP = 20_000, 6
HAZARD_CAP = 1e6


@dataclass(frozen=True)
class Stretches:
    """Parts that aged evenly from `entry` to `age`, between two times, each in a numbered group."""

    entry: Floats
    age: Floats
    since: Floats
    until: Floats
    group: NDArray[np.intp]


def implied_failures(law: Law, parts: Stretches, edges: Floats, groups: int) -> Floats:
    """[group, period]: the hazard that the parts gathered between ascending times."""
    days = parts.until - parts.since
    pairs = days.sum() / np.diff(edges).mean()
    step = min(1 + int(pairs // MOST_PAIRS), LONGEST_STEP)
    cuts = np.unique(np.r_[edges[0], edges[::-step]])
    first = np.maximum(np.searchsorted(cuts, parts.since, side="right") - 1, 0)
    count = np.maximum(np.minimum(np.searchsorted(cuts, parts.until), len(cuts) - 1) - first, 0)
    count *= days > 0
    row = np.repeat(np.arange(len(count)), count)
    period = np.arange(len(row)) + (first - np.cumsum(count) + count)[row]

    def hazard(time: Floats) -> Floats:
        done = np.clip((time - parts.since[row]) / days[row], 0.0, 1.0)
        with np.errstate(over="ignore", divide="ignore"):
            survival = law.log_sf(parts.entry[row] + done * (parts.age - parts.entry)[row])
        return np.minimum(-survival, HAZARD_CAP)

    gained = hazard(cuts[period + 1]) - hazard(cuts[period])
    sums = np.bincount(parts.group[row] * len(cuts) + period + 1, gained, groups * len(cuts))
    running = sums.reshape(groups, len(cuts)).cumsum(axis=1)
    return np.diff([np.interp(edges, cuts, each) for each in running])
