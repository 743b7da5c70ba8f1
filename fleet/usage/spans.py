"""What a log says of itself: when it begins and ends, and which vehicles came and went."""

from dataclasses import dataclass

import numpy as np

from fleet.usage.arrays import Flags, Floats, Ints, run_ends, run_starts

# A vehicle has left once it is silent for over a year and over six of its own mean gaps.
SILENT_DAYS = 365
SILENT_GAPS = 6
RECENT_DAYS = 730
# Records are stray beyond a gap of over a month and over ten of the fleet's gaps next to it.
STRAY_DAYS = 30
STRAY_GAPS = 10
GAPS_COMPARED = 20
FEWEST_GAPS = 5
# With fewer vehicles than this, one card each is a beginning rather than a list of claims.
FEWEST_CLAIMS = 3


@dataclass(frozen=True)
class Span:
    """A fleet's records run from `start` to just before `end`, in days; NaN if it has none."""

    start: float
    end: float
    # The mean time between the days on which one vehicle has records.
    gap: float


@dataclass(frozen=True)
class Visits:
    """The days on which each vehicle has a record, sorted by vehicle and day."""

    vehicle: Ints
    day: Floats

    @classmethod
    def of(cls, vehicle: Ints, time: Floats) -> "Visits":
        day = np.floor(time).astype(np.int64)
        first = day.min(initial=0)
        width = day.max(initial=0) - first + 1
        # For so many distinct keys, the hashing in np.unique is ten times slower than sorting.
        keys = np.sort(vehicle * width + day - first)
        vehicle, day = np.divmod(keys[run_starts(keys)], width)
        return cls(vehicle, (day + first).astype(float))

    def span(self) -> Span:
        if not len(self.day):
            return Span(np.nan, np.nan, np.nan)
        gaps = np.diff(self.day)[~run_starts(self.vehicle)[1:]]
        return Span(self.day.min(), self.day.max() + 1, gaps.mean() if len(gaps) else np.nan)

    def departures(self, end: Floats, fleet_gap: float) -> Floats:
        """When each vehicle left, if it is silent for too long before its `end`; else NaN."""
        return _beyond(self.vehicle, self.day, end - 1, fleet_gap)

    def arrivals(self, start: Floats, fleet_gap: float) -> Floats:
        """When each vehicle came, if it is silent for too long after its `start`; else NaN."""
        return -_beyond(self.vehicle[::-1], -self.day[::-1], -start, fleet_gap)


def _beyond(vehicle: Ints, day: Floats, last_day: Floats, fleet_gap: float) -> Floats:
    """One gap past each vehicle's last day, where the silence up to `last_day` is too long."""
    first, last = np.full((2, len(last_day)), np.nan)
    starts, ends = run_starts(vehicle), run_ends(vehicle)
    first[vehicle[starts]], last[vehicle[ends]] = day[starts], day[ends]
    recent = np.bincount(vehicle[~ends & (day >= last[vehicle] - RECENT_DAYS)], minlength=len(last))
    gap = (np.minimum(last - first, RECENT_DAYS) + fleet_gap) / (recent + 1)
    silent = last_day - last > np.maximum(SILENT_DAYS, SILENT_GAPS * gap)
    return np.where(silent, last + np.ceil(gap), np.nan)


def stray_dates(time: Floats, may_begin: Flags, may_end: Flags) -> Flags:
    """The few records that lie long before or after all the others.

    `may_begin` and `may_end` mark those that are known to be in time at that end.
    """
    day = np.floor(time)
    return (-day > _last_day(-day, may_begin)) | (day > _last_day(day, may_end))


def _last_day(day: Floats, firm: Flags) -> float:
    days, counts = np.unique(day, return_counts=True)
    later, gaps = len(day) - np.cumsum(counts)[:-1], np.diff(days)
    # A long run of records after a break of a few months is the log going on.
    few = np.clip(len(day) / 100, 5, np.where(gaps > SILENT_DAYS, np.inf, 20))
    breaks = (gaps > STRAY_DAYS) & (later <= np.minimum(few, len(day) / 5))
    for at in np.flatnonzero(breaks & (days[:-1] >= day[firm].max(initial=-np.inf))).tolist():
        before = gaps[max(at - GAPS_COMPARED, 0) : at]
        if len(before) >= FEWEST_GAPS and gaps[at] > STRAY_GAPS * before.mean():
            return float(days[at])
    return np.inf


def mostly_single(singles: int, vehicles: int) -> bool:
    """Whether so many vehicles have one card and no other record that it is a list of claims."""
    return singles >= FEWEST_CLAIMS and 2 * singles > vehicles
