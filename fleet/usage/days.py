"""When each vehicle was there, and from that the usage of those that have no meter."""

from dataclasses import dataclass, replace

import numpy as np

from fleet.usage.arrays import Flags, Floats, Ints
from fleet.usage.clock import is_undated
from fleet.usage.curves import Curves
from fleet.usage.spans import Span, Visits, stray_dates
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
    # Which vehicles' own dates, or someone's word, settle that they were there at each end.
    sure_start: Flags | bool = False
    sure_end: Flags | bool = False


@dataclass(frozen=True)
class Presence:
    """When each vehicle was in service within its fleet's records, in local days; NaN if never."""

    span: Span
    begin: Floats
    finish: Floats
    # Only a long silence says that it came after the records began, or left before they ended.
    came: Flags
    gone: Flags
    # For each record.
    stray: Flags


def find_presence(
    calendar: Calendar,
    vehicle: Ints,
    local: Floats,
    *,
    until: Floats | None = None,
    firm: Flags | bool = False,
    fleet: Span | None = None,
) -> Presence:
    """`until` ends each record's day or month, and `firm` marks those whose dates are trusted.

    `fleet` is the span of the whole model, where these are only some of its vehicles.
    """
    stated = np.fmax(calendar.records_from, calendar.in_service + calendar.observed_from)
    may_begin = firm | (local >= stated[vehicle])
    may_end = firm | (local < calendar.complete_to[vehicle])
    dated, stray = ~is_undated(local), np.zeros(len(local), dtype=bool)
    if fleet:
        stray = dated & (((local < fleet.start) & ~may_begin) | ((local >= fleet.end) & ~may_end))
    else:
        stray[dated] = stray_dates(local[dated], may_begin[dated], may_end[dated])
    kept = dated & ~stray
    visits = Visits.of(vehicle[kept], local[kept])
    span = fleet or visits.span()
    if not fleet and until is not None and kept.any():
        span = replace(span, end=until[kept].max())

    begin = np.where(np.isnan(stated), span.start, stated)
    finish = np.where(np.isnan(calendar.complete_to), span.end, calendar.complete_to)
    came = np.where(calendar.sure_start, np.nan, visits.arrivals(begin, span.gap))
    left = np.where(calendar.sure_end, np.nan, visits.departures(finish, span.gap))
    # One day's records measure no time, and a stray record does not put its vehicle in the log.
    count = len(begin)
    astray = (np.bincount(vehicle, minlength=count) > 0) & (
        np.bincount(visits.vehicle, minlength=count) == 0
    )
    undefined = np.isnan(stated) & np.isnan(calendar.complete_to)
    unknown = np.isnan(begin) | (undefined & (astray | (span.end - span.start <= 1)))
    begin = np.where(unknown, np.nan, np.fmax(np.fmax(begin, came), calendar.in_service))
    finish = np.minimum(finish, np.fmin(np.fmin(left, calendar.retired), np.inf))
    finish = np.where(unknown, np.nan, np.fmax(finish, begin))
    return Presence(span, begin, finish, ~np.isnan(came), ~np.isnan(left), stray)


def trace_days(
    calendar: Calendar, vehicle: Ints, local: Floats, presence: Presence | None = None
) -> Trace:
    """Records come with local times, so that a change of the clocks is no fraction of a day."""
    presence = presence or find_presence(calendar, vehicle, local)
    begin, finish = presence.begin, presence.finish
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
    return Trace(
        usage=local - origin[vehicle],
        estimated=np.zeros(len(local), dtype=bool),
        doubt=np.zeros(len(local), dtype=np.int64),
        observed=(local >= begin[vehicle]) & (local < finish[vehicle]),
        start=start,
        end=end,
        start_time=start_time,
        end_time=end_time,
        curves=curves,
    )
