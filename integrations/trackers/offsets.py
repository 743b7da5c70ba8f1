"""Ties a tracker's totals to the vehicle's own meter. Time is in days.

meter = total + offset. Each value that was read off the dashboard bounds the offset, by the totals
before and after it. The offset starts at 0, and moves only when it is outside such bounds. Between
two dashboard values it is interpolated, which takes up the drift of a count by satellite.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reliability.stats.arrays import Floats

# Two offsets agree within this share of what was run between them, plus that of a long day.
DRIFT = 0.1
# So many values from before the tracker began are enough to tell a slip of the pen.
EARLIER = 3


class Shown(NamedTuple):
    """A dashboard value, read some time from `start` to `end`; `new` is a replacement meter's."""

    start: float
    end: float
    value: float
    new: float | None = None


@dataclass(frozen=True)
class Anchor:
    at: float
    total: float
    offset: float
    lower: float
    upper: float


@dataclass
class Dashboard:
    """The anchors of one meter, which was in the vehicle from `since`."""

    since: float
    anchors: list[Anchor] = field(default_factory=list)


def meters(times: Floats, totals: Floats, shown: Sequence[Shown], long_day: float) -> Floats:
    """What the dashboard showed at each time. Both `times` and `shown` are in order."""
    found = totals.copy()
    earlier = sum(each.end < times[0] for each in shown)
    for dashboard in _dashboards(times, totals, shown[max(earlier - EARLIER, 0) :], long_day):
        later = times >= dashboard.since
        offsets = _offsets(totals[later], dashboard.anchors, times[0])
        found[later] = np.maximum.accumulate(totals[later] + offsets)
    return found.clip(min=0)


def _dashboards(
    times: Floats, totals: Floats, shown: Sequence[Shown], long_day: float
) -> list[Dashboard]:
    """A value that disagrees is a slip, unless the next one bears it out."""

    def anchor(each: Shown, value: float) -> Anchor:
        before = int(np.searchsorted(times, each.start, "right")) - 1
        after = int(np.searchsorted(times, each.end))
        least = totals[max(before, 0)] - long_day * max(times[0] - each.start, 0)
        most = totals[min(after, len(times) - 1)] + long_day * max(each.end - times[-1], 0)
        total = float(np.interp(each.start, times, totals))
        return Anchor(each.start, total, value - total, value - most, value - least)

    def agree(one: Anchor, other: Anchor) -> bool:
        slack = DRIFT * (abs(other.total - one.total) + long_day)
        return one.lower - slack <= other.upper and other.lower - slack <= one.upper

    anchors = [anchor(each, each.value) for each in shown]
    found = [Dashboard(-np.inf)]
    for index, (each, this) in enumerate(zip(shown, anchors, strict=True)):
        known = found[-1].anchors
        if not known or agree(known[-1], this):
            known.append(this)
        elif any(agree(this, following) for following in anchors[index + 1 : index + 2]):
            found.append(Dashboard(this.at if len(known) > 1 else found[-1].since, [this]))
        if each.new is not None:
            found.append(Dashboard(each.start, [anchor(each, each.new)]))
    return found


def _offsets(totals: Floats, anchors: list[Anchor], began: float) -> Floats:
    """Of the values from before the tracker began the last serves, and only until one follows."""
    earlier = [each for each in anchors if each.at < began][-1:]
    later = [each for each in anchors if each.at >= began]
    offset, offsets = 0.0, []
    for each in (*earlier, *later):
        offset = offset if each.lower <= offset <= each.upper else each.offset
        offsets.append(offset)
    if not later:
        return np.full(len(totals), offset)
    return np.interp(totals, [each.total for each in later], offsets[len(earlier) :])
