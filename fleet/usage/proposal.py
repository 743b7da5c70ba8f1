"""The span of a file that is yet to be imported, by the rules that its results will follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.usage.clock import to_date
from fleet.usage.spans import Visits, mostly_single, stray_dates


@dataclass(frozen=True)
class Proposal:
    first: date
    last: date
    # The dates of the records that lie long before or after all the others, one for each.
    strays: list[date]
    # The last day of each vehicle taken as gone, and the first of each that came later.
    gone: dict[str, date]
    came: dict[str, date]
    # Most vehicles have a single record. In a file of failures, the others are then missing.
    mostly_single: bool


def propose_span(vehicles: Sequence[str], days: Sequence[date]) -> Proposal | None:
    """From each record's vehicle and day; None with no records."""
    if not len(days):
        return None
    codes, vehicle = np.unique(np.array(vehicles), return_inverse=True)
    day = np.array([each.toordinal() for each in days], dtype=float) - to_date(0).toordinal()
    unconfirmed = np.zeros(len(day), dtype=bool)
    stray = stray_dates(day, unconfirmed, unconfirmed)
    visits = Visits.of(vehicle[~stray], day[~stray])
    span = visits.span()
    gone = visits.departures(np.full(len(codes), span.end), span.gap) - 1
    came = visits.arrivals(np.full(len(codes), span.start), span.gap)
    gone_on, came_on = (
        {str(codes[row]): to_date(found[row]) for row in np.flatnonzero(~np.isnan(found))}
        for found in (gone, came)
    )
    return Proposal(
        first=to_date(span.start),
        last=to_date(span.end - 1),
        strays=[to_date(each) for each in np.sort(day[stray])],
        gone=gone_on,
        came=came_on,
        mostly_single=mostly_single(int((np.bincount(visits.vehicle) == 1).sum()), len(codes)),
    )
