"""Time as days since 1970 UTC, so that it can sit in arrays beside usage."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
from numpy.typing import ArrayLike

from fleet.usage.arrays import Flags, Floats, Ints

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
SECONDS_A_DAY = 86_400.0
DAYS_A_YEAR = 365.25
# The date of a record whose source gives none. It lies in January 1970 in every time zone.
UNDATED = date(1970, 1, 2)


def to_days(moment: date) -> float:
    """A plain date is taken at its midnight in UTC."""
    if isinstance(moment, datetime):
        return moment.timestamp() / SECONDS_A_DAY
    return float((moment - EPOCH.date()).days)


def to_datetime(days: float) -> datetime:
    return EPOCH + timedelta(seconds=round(float(days) * SECONDS_A_DAY))


def to_date(days: float) -> date:
    return to_datetime(days).date()


def is_undated(days: ArrayLike) -> Flags:
    return np.abs(np.asarray(days, dtype=float) - to_days(UNDATED)) < 0.75


def month_edges(start: float, end: float) -> Floats:
    """The first instants of the calendar months that cover start to end, and of the next one."""
    first, last = np.floor([start, end]).astype("datetime64[D]").astype("datetime64[M]")
    return np.arange(first, last + 2).astype("datetime64[D]").astype(np.float64)


def month_numbers(days: ArrayLike) -> Ints:
    """Months since January 1970. Half a second is added against the rounding of midnight."""
    whole = np.floor(np.asarray(days, dtype=float) + 0.5 / SECONDS_A_DAY)
    return whole.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def first_day(month: int) -> date:
    return date(1970 + month // 12, month % 12 + 1, 1)
