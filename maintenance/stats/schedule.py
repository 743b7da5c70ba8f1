"""When due work is really done: at the service before it, before a season, or in one visit."""

import numpy as np
from numpy.typing import NDArray

from reliability.stats.arrays import Floats

# Work that falls due this close together, away from any service, is done in one visit.
VISIT_DAYS = 14
# 3 × 0.1 must count as three whole periods.
ROUNDING = 1e-9


def service_before(due: Floats, next_service: Floats, period: Floats | float) -> Floats:
    """The usage of the last planned service at or before `due`; NaN if none is left before it."""
    with np.errstate(invalid="ignore"):
        services = np.floor((due - next_service) / period + ROUNDING)
        return np.where(services >= 0, next_service + services * period, np.nan)


def interval_on_services(interval: float, period: float | None) -> float:
    """The interval that results when each replacement moves to the service before it."""
    if period is None or not period <= interval < np.inf:
        return interval
    return float(np.floor(interval / period + ROUNDING) * period)


def before_season(
    due_day: Floats, day: Floats, start: float, end: float, margin: float
) -> tuple[Floats, NDArray[np.bool_]]:
    """The day for each job, given a season of remote work, and which jobs it brought forward.

    What falls due from the season's start until `margin` days after its end is done on its eve,
    unless it is planned earlier still. What falls due later does not move into the season.
    """
    pulled = (due_day <= end + margin) & (day >= start)
    stranded = ~pulled & (day >= start) & (day <= end)
    return np.where(pulled, start - 1, np.where(stranded, due_day, day)), pulled


def group_visits(vehicle: NDArray[np.int64], day: Floats, fixed: NDArray[np.bool_]) -> Floats:
    """The day of the visit that each job joins. No job moves later, and a fixed one stays."""
    visit = day.copy()
    last_vehicle, last_day = None, -np.inf
    for job in np.lexsort((~fixed, day, vehicle)):
        if vehicle[job] != last_vehicle or fixed[job] or day[job] - last_day > VISIT_DAYS:
            last_vehicle, last_day = vehicle[job], day[job]
        visit[job] = last_day
    return visit
