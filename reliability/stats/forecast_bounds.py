"""Bounds of a forecast, as wide as its own past errors. A count has the variance μ + c²μ²."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, nbdtrik, ndtri

from reliability.stats.arrays import Floats
from reliability.stats.forecast import FIRST_SCORED, MEMORY, TINY

# Until a fleet has shown otherwise, its rate is taken to stray by 15%, on two periods' evidence.
PRIOR_DISPERSION = 0.15**2
PRIOR_PERIODS = 2.0
# Beside the 95% bounds, the narrower ones that hold four times in five.
LIKELY = 0.8


def dispersion(
    outcomes: ArrayLike,
    paths: Floats,
    months: int,
    *,
    seen: ArrayLike | None = None,
    prior: ArrayLike = PRIOR_DISPERSION,
) -> Floats:
    """c² of the total of the next `months`, [series, origin], from the errors known by then."""
    happened, expected, scored, memory = _past_forecasts(outcomes, paths, months, seen)
    excess = (happened - expected) ** 2 - expected
    squares = (scored * expected**2) @ memory
    found = np.maximum((scored * excess) @ memory, 0.0) / np.maximum(squares, TINY)
    periods = scored @ memory / max(months, 3)
    assumed = PRIOR_PERIODS * np.reshape(prior, (-1, 1))
    return np.asarray((assumed + periods * found) / (PRIOR_PERIODS + periods))


def amount_errors(
    outcomes: Floats, paths: Floats, months: int, price: Floats, *, seen: ArrayLike | None = None
) -> Floats:
    """The c² that past forecasts of cost have shown, chance included, [series, origin].

    Errors are taken as ratios, since prices move. One failure's `price[series, origin]` is added to
    both sides, so that a period with none is no infinite error.
    """
    happened, expected, scored, memory = _past_forecasts(outcomes, paths, months, seen)
    one = price[:, : happened.shape[1]] + TINY
    errors = np.log((np.maximum(happened, 0.0) + one) / (expected + one))
    # The first forecasts of a young fleet are tiny, and say little of the errors to come.
    weight = scored * expected
    return np.asarray(np.expm1((weight * errors**2) @ memory / np.maximum(weight @ memory, TINY)))


def _past_forecasts(
    outcomes: ArrayLike, paths: Floats, months: int, seen: ArrayLike | None
) -> tuple[Floats, Floats, Floats, Floats]:
    """[series, past origin]: what happened, what was expected, whether that counts.

    And last, the weight that each of those origins has at every later one.
    """
    y = np.atleast_2d(np.asarray(outcomes, dtype=float))
    covered = np.broadcast_to(1.0 if seen is None else np.asarray(seen, dtype=float), y.shape)
    origins = np.arange(max(y.shape[1] - months + 1, 0))
    span = origins[:, None] + np.arange(months)
    expected = (paths[:, origins, :months] * covered[:, span]).sum(axis=2)
    happened = (y * (covered > 0))[:, span].sum(axis=2)
    scored = (expected > 0) & ((covered > 0).cumsum(axis=1)[:, origins] > FIRST_SCORED)
    # An outcome is known `months` after its origin.
    ago = np.arange(y.shape[1] + 1) - (origins[:, None] + months)
    return happened, expected, scored, np.where(ago >= 0, 2.0 ** (-np.abs(ago) / MEMORY), 0.0)


def _negative_binomial(mean: ArrayLike, spread: ArrayLike) -> tuple[Floats, Floats]:
    size = 1 / np.maximum(np.asarray(spread, dtype=float), 1e-6)
    return size, size / (size + np.maximum(np.asarray(mean, dtype=float), TINY))


def count_bounds(mean: ArrayLike, spread: ArrayLike, level: float = 0.95) -> tuple[Floats, Floats]:
    """Negative binomial quantiles, for the dispersion c² = `spread`; they enclose the mean."""
    size, chance = _negative_binomial(mean, spread)
    lower, upper = (
        np.where(chance**size >= tail, 0.0, np.ceil(nbdtrik(tail, size, chance) - 1e-7))
        for tail in ((1 - level) / 2, (1 + level) / 2)
    )
    return np.minimum(lower, np.floor(mean)), np.maximum(upper, np.ceil(mean))


def chance_of_at_least(count: ArrayLike, mean: ArrayLike, spread: ArrayLike) -> Floats:
    size, chance = _negative_binomial(mean, spread)
    least = np.asarray(count, dtype=float)
    return np.where(least > 0, betainc(np.maximum(least, TINY), size, 1 - chance), 1.0)


def amount_bounds(
    mean: ArrayLike, variance: ArrayLike, level: float = 0.95
) -> tuple[Floats, Floats]:
    """Lognormal quantiles with these moments, for a sum of costs; they enclose the mean.

    Where a few repairs are very dear, a gamma law would put the lower bound at nearly nothing.
    """
    centre = np.asarray(mean, dtype=float)
    square = np.log1p(np.asarray(variance) / np.maximum(centre, TINY) ** 2)
    reach = ndtri((1 + level) / 2) * np.sqrt(square)
    lower, upper = (centre * np.exp(side * reach - square / 2) for side in (-1, 1))
    return lower, np.maximum(upper, centre)
