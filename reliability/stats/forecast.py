"""Forecasts of monthly counts that follow recent rates and the season.

Arrays have a row for each series and a column for each month. A forecast is made at every origin,
from the months before it alone: origin t has seen months 0 … t − 1, and the last is the present.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from reliability.stats.arrays import Floats

YEAR = 12
HALF_LIVES = (1.0, 2.0, 4.0, 8.0, 16.0, 32.0)
# The half-life, in months, of what is remembered of a forecast's errors.
MEMORY = 36.0
FIRST_SCORED = 6
FIRST_SEASONAL = 24
# Keeps a rate above zero after months with no failure.
PRIOR_COUNT = 0.05
# A law's forecast is scaled by observed over expected failures, at these half-lives and priors.
LAW_PRIORS = {np.inf: 16.0, 12.0: 2.0, 3.0: 1.0}
LAW_PRIOR_COUNT = 2.0
# Past this factor, a sudden change of the fleet's size counts even where size has not mattered.
ROSTER_LEAP = 1.25
TINY = 1e-9


@dataclass(frozen=True)
class Followed:
    """`paths[series, origin, k]` is the count expected in the k-th month after that origin.

    `support[series, origin]` is the number of failures that the rate effectively rests on, and
    `law_weight[series]` the part of the present forecast that comes from the law.
    """

    paths: Floats
    support: Floats
    law_weight: Floats


def discounted(values: ArrayLike, half_life: float) -> Floats:
    """Σ 2^(−months ago / half_life)·value before each origin: one more column than `values`."""
    months = np.asarray(values, dtype=float)
    return np.asarray(months @ _discounts(months.shape[-1], half_life))


@lru_cache(maxsize=32)
def _discounts(months: int, half_life: float) -> Floats:
    ago = np.arange(months + 1) - np.arange(1, months + 1)[:, None]
    return np.where(ago >= 0, 2.0 ** (-np.abs(ago) / half_life), 0.0)


def deviance(counts: Floats, expected: Floats) -> Floats:
    expected = np.maximum(expected, TINY)
    return np.asarray(2 * (xlogy(counts, counts / expected) - counts + expected))


def seasons(counts: Floats, exposure: Floats) -> Floats:
    """[series, origin, month mod 12]: each month's count against the year around it."""
    series, months = counts.shape
    factors = np.ones((series, months + 1, YEAR))
    if months < FIRST_SEASONAL:
        return factors
    half = YEAR // 2
    window = np.r_[0.5, np.ones(YEAR - 1), 0.5]
    around, length = (
        np.lib.stride_tricks.sliding_window_view(x, YEAR + 1, axis=-1) @ window
        for x in (counts, exposure)
    )
    middle = np.arange(half, months - half)
    expected = around / np.maximum(length, TINY) * exposure[..., middle]
    # A month's centred mean is known half a year after it.
    sums = np.zeros((2, series, months + 1, YEAR))
    sums[:, :, middle + half + 1, middle % YEAR] = counts[:, middle], expected
    observed, usual = sums.cumsum(axis=2)[:, :, FIRST_SEASONAL:]
    prior = counts.cumsum(axis=1) / np.arange(1, months + 1) + 1
    prior = prior[:, FIRST_SEASONAL - 1 :, None]
    ratio = (observed + prior) / (usual + prior)
    factors[:, FIRST_SEASONAL:] = ratio / ratio.mean(axis=2, keepdims=True)
    return factors


def follow(
    counts: ArrayLike,
    length: ArrayLike | None = None,
    *,
    seen: ArrayLike | None = None,
    fleet: ArrayLike | None = None,
    law: ArrayLike | None = None,
) -> Followed:
    """Blend recent rates, with and without the season, by how well each has foretold a month.

    `length`: of the months and of the twelve to come, in mean months. `seen`: the share of each
    month that the records cover. `fleet`: its mean size in each month, then its present size.
    `law`: the failures that parts' ages imply, in each month and in the twelve to come.
    """
    y = np.atleast_2d(np.asarray(counts, dtype=float))
    series, months = y.shape
    lengths = np.ones(months + YEAR) if length is None else np.asarray(length, dtype=float)
    covered = np.broadcast_to(1.0 if seen is None else np.asarray(seen, dtype=float), y.shape)
    y = y * (covered > 0)
    coming = np.arange(months + 1)[:, None] + np.arange(YEAR)

    # A base is an exposure in each past month, and the one foreseen at each origin.
    plain = dict.fromkeys(HALF_LIVES, 1 / len(HALF_LIVES))
    bases = [(lengths[:months], lengths[coming], plain)]
    if fleet is not None:
        size = np.asarray(fleet, dtype=float)
        known = np.r_[size[0], size[:-2], size[-1]]
        usual = discounted(size[:-1], 2.0) / np.maximum(discounted(np.ones(months), 2.0), TINY)
        change = np.where(usual > 0, known / np.maximum(usual, TINY), 1.0)
        leap = change / np.clip(change, 1 / ROSTER_LEAP, ROSTER_LEAP)
        bases = [
            (lengths[:months], lengths[coming] * leap[:, None], plain),
            (lengths[:months] * size[:-1], lengths[coming] * known[:, None], plain),
        ]
    if law is not None:
        implied = np.atleast_2d(np.asarray(law, dtype=float))
        odds = {half_life: len(bases) * prior for half_life, prior in LAW_PRIORS.items()}
        bases.append((implied[:, :months], implied[:, coming], odds))

    season = seasons(y, covered * lengths[:months])
    rates, supports, priors, aheads, errors = [], [], [], [], []
    for past, ahead, half_lives in bases:
        exposed = covered * past
        seasonal = ahead * np.take_along_axis(season, coming[None] % YEAR, axis=2)
        for half_life, prior in half_lives.items():
            count, discounts = discounted(y, half_life), _discounts(months, half_life)
            in_season = sum(
                exposed[:, month::YEAR] @ discounts[month::YEAR] * season[..., month]
                for month in range(YEAR)
            )
            exposures = exposed @ discounts, in_season
            # The prior fades with the evidence, or it would take over during a gap.
            fading = discounted(covered, half_life) * (1 - 2 ** (-1 / half_life))
            for exposure, future in zip(exposures, (ahead, seasonal), strict=True):
                if half_lives is plain:
                    rate = (count + PRIOR_COUNT * fading) / np.maximum(exposure, 1e-200)
                    rate *= exposure > 0
                else:
                    rate = (count + LAW_PRIOR_COUNT) / (exposure + LAW_PRIOR_COUNT)
                errors.append(deviance(y, rate[:, :-1] * future[..., :-1, 0] * covered))
                rates.append(rate)
                aheads.append(future)
                priors.append(prior)
                supports.append(count)

    scored = (covered > 0) & ((covered > 0).cumsum(axis=1) > FIRST_SCORED)
    weights = _weights(np.array(errors) * scored, scored, np.array(priors))
    paths = np.zeros((series, months + 1, YEAR))
    for weight, rate, future in zip(weights, rates, aheads, strict=True):
        paths += (weight * rate)[..., None] * future
    by_law = weights[-2 * len(LAW_PRIORS) :, :, -1].sum(axis=0) * (law is not None)
    # A discounted sum scatters half as much as a plain count of the same size.
    support = np.minimum(2 * (weights * supports).sum(axis=0), discounted(y, np.inf))
    return Followed(paths, support, by_law)


def _weights(errors: Floats, scored: ArrayLike, priors: Floats) -> Floats:
    """prior·exp(−D / 2φ), where D is the discounted deviance and φ the best one's mean."""
    total = discounted(errors, MEMORY)
    best = total.min(axis=0)
    scale = np.maximum(best / np.maximum(discounted(scored, MEMORY), TINY), 1.0)
    weights = priors[:, None, None] * np.exp((best - total) / (2 * scale))
    return np.asarray(weights / weights.sum(axis=0))
