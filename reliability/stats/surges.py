"""The latest months' failures against the forecast that was made before them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.arrays import Floats
from reliability.stats.forecast import FIRST_SCORED, FIRST_SEASONAL, PRIOR_COUNT, TINY, YEAR, follow
from reliability.stats.forecast_bounds import PRIOR_DISPERSION, chance_of_at_least, dispersion

# The latest months that are looked at. The longest keeps a lasting surge from becoming the norm.
WINDOWS = (1, 2, 3, 6)
# A smaller excess is not worth a warning, however certain it is.
LEAST_EXCESS = 0.25
# A smaller one than this must make up for being the best of several windows (Bonferroni).
LARGE_EXCESS = 0.5
FEWEST_FAILURES = 3
FEWEST_MONTHS = 3


@dataclass(frozen=True)
class Surge:
    """The failures of the latest `months`, with their forecast and its c²."""

    months: int
    failures: int
    expected: float
    spread: float
    p_value: float


def matters(failures: ArrayLike, expected: ArrayLike, least: float = LEAST_EXCESS) -> np.ndarray:
    return np.asarray(failures) >= (1 + least) * np.asarray(expected)


def usual_dispersion(counts: Floats, usage: Floats) -> float:
    """How far one series has strayed from its forecasts: the prior for its thinner parts."""
    paths, longest = follow(counts, seen=usage).paths, min(WINDOWS[-1], len(counts))
    return float(dispersion(counts, paths, 3, seen=_telling(usage))[0, len(counts) - longest])


def _telling(usage: Floats) -> Floats:
    """Once a year has been forecast with its season, the errors made without one are forgotten."""
    months = np.arange(usage.shape[-1])
    seasoned = len(months) >= FIRST_SEASONAL + YEAR + WINDOWS[-1]
    return usage * (months >= FIRST_SEASONAL - FIRST_SCORED) if seasoned else usage


def surges(
    counts: Floats,
    usage: Floats,
    *,
    prior: ArrayLike = PRIOR_DISPERSION,
    least_excess: float = LEAST_EXCESS,
) -> list[Surge | None]:
    """For each row of monthly counts, the window in which its excess is least likely to be luck.

    `usage` is 0 in a month with no records. A surge that is already over is left out.
    """
    followed, found = follow(counts, seen=usage), list[Surge | None]([None] * len(counts))
    for months in (months for months in WINDOWS if months < counts.shape[1]):
        origin, latest = counts.shape[1] - months, slice(months // 2, None)
        path = followed.paths[:, origin, :months] * usage[:, origin:]
        happened = counts[:, origin:] * (usage[:, origin:] > 0)
        failures, expected = happened.sum(axis=1), path.sum(axis=1)
        # A rate that rests on r failures could as well have come from r + 1.
        support = followed.support[:, origin] + PRIOR_COUNT
        erred = dispersion(counts, followed.paths, months, seen=_telling(usage), prior=prior)
        spread = np.maximum(erred[:, origin], 1 / (support + 1))
        chance = chance_of_at_least(failures, expected * (1 + 1 / support), spread)
        looks = np.where(matters(failures, expected, LARGE_EXCESS), 1, len(WINDOWS))
        chance = np.minimum(chance * looks, 1.0)
        rising = (
            ((usage[:, :origin] > 0).sum(axis=1) >= FEWEST_MONTHS)
            & (failures >= FEWEST_FAILURES)
            & (expected > TINY)
            & matters(failures, expected, least_excess)
            & matters(happened[:, latest].sum(axis=1), path[:, latest].sum(axis=1), least_excess)
        )
        for row in np.flatnonzero(rising):
            if (best := found[row]) is None or chance[row] < best.p_value:
                figures = (float(each[row]) for each in (expected, spread, chance))
                found[row] = Surge(months, int(failures[row]), *figures)
    return found
