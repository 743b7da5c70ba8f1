"""Time as days since 1970 UTC, so that it can sit in arrays beside usage."""

from datetime import UTC, date, datetime, timedelta

import numpy as np

from fleet.usage.arrays import Floats

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
SECONDS_A_DAY = 86_400.0
DAYS_A_YEAR = 365.25


def to_days(moment: date) -> float:
    """A plain date is taken at its midnight in UTC."""
    if isinstance(moment, datetime):
        return moment.timestamp() / SECONDS_A_DAY
    return float((moment - EPOCH.date()).days)


def to_datetime(days: float) -> datetime:
    return EPOCH + timedelta(seconds=round(float(days) * SECONDS_A_DAY))


def month_edges(start: float, end: float) -> Floats:
    """The first instants of the calendar months that cover start to end, and of the next one."""
    first, last = np.floor([start, end]).astype("datetime64[D]").astype("datetime64[M]")
    return np.arange(first, last + 2).astype("datetime64[D]").astype(np.float64)
