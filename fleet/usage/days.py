"""Usage in calendar days, for vehicles that have no meter."""

from dataclasses import dataclass

import numpy as np

from fleet.usage.arrays import Floats, Ints
from fleet.usage.curves import Curves
from fleet.usage.trace import Trace


@dataclass(frozen=True)
class Calendar:
    """One row for each vehicle, in days on its depot's own clock. NaN is "not given"."""

    observed_from: Floats
    in_service: Floats
    records_from: Floats
    # These two are the ends of their days.
    complete_to: Floats
    retired: Floats
    # Local time less UTC.
    offset: Floats


def trace_days(calendar: Calendar, vehicle: Ints, local: Floats) -> Trace:
    """Records come with local times, so that a change of the clocks is no fraction of a day."""
    count = len(calendar.offset)
    first, last = np.full(count, np.nan), np.full(count, np.nan)
    np.fmin.at(first, vehicle, local)
    np.fmax.at(last, vehicle, local)

    stated = np.fmax(calendar.records_from, calendar.in_service + calendar.observed_from)
    begin = np.where(np.isnan(stated), first, np.fmax(stated, calendar.in_service))
    finish = np.where(
        np.isnan(calendar.complete_to), last, np.fmin(calendar.complete_to, calendar.retired)
    )
    finish = np.where(np.isnan(begin), np.nan, np.fmax(finish, begin))
    origin = np.where(
        np.isnan(calendar.in_service),
        begin - np.nan_to_num(calendar.observed_from),
        np.minimum(calendar.in_service, begin),
    )
    start, end = np.nan_to_num(begin - origin), np.nan_to_num(finish - origin)
    start_time, end_time = begin - calendar.offset, finish - calendar.offset

    known = np.flatnonzero(~np.isnan(begin))
    curves = Curves(
        np.repeat(known, 2),
        np.c_[start_time, end_time][known].ravel(),
        np.c_[start, end][known].ravel(),
    )
    by_then = np.where(
        np.isnan(calendar.complete_to[vehicle]), local <= finish[vehicle], local < finish[vehicle]
    )
    return Trace(
        usage=local - origin[vehicle],
        estimated=np.zeros(len(local), dtype=bool),
        doubt=np.zeros(len(local), dtype=np.int64),
        observed=(local >= begin[vehicle]) & by_then,
        start=start,
        end=end,
        start_time=start_time,
        end_time=end_time,
        curves=curves,
    )
