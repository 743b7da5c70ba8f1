"""Spreads a backlog of jobs over the hours that a workshop has to spare."""

from dataclasses import dataclass

import numpy as np

from reliability.stats.arrays import Floats

# Where the workshop's hours or the job's are not known, the backlog is spread over this long.
USUAL_DAYS = 90


@dataclass(frozen=True)
class Phasing:
    """Each job's day, counted from today, and the hours that the workshop lacks for them."""

    days: Floats
    shortfall: float = 0.0


def evenly(risk: Floats) -> Phasing:
    return Phasing(np.ceil(USUAL_DAYS * _turn(risk) / max(len(risk), 1)))


def within_hours(risk: Floats, job_hours: float, ends: Floats, spare: Floats) -> Phasing:
    """The riskiest first, each on the day by which enough hours have been spare.

    `spare` holds the hours of the periods that end `ends` days from now. What they cannot take is
    spread evenly over all of them.
    """
    spare = np.maximum(spare, 0.0)
    shortfall = max(job_hours * len(risk) - float(spare.sum()), 0.0)
    edges = np.r_[0.0, ends]
    days = np.arange(1, edges[-1] + 1)
    hours = np.interp(days, edges, np.r_[0.0, spare.cumsum()]) + shortfall * days / days[-1]
    place = np.searchsorted(hours, job_hours * _turn(risk) * (1 - 1e-9))
    return Phasing(days[np.minimum(place, len(days) - 1)], shortfall)


def _turn(risk: Floats) -> Floats:
    """1 for the riskiest job."""
    return np.argsort(np.argsort(-risk, kind="stable")).astype(np.float64) + 1
