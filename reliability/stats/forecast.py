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
# The rate that has done best is partly only lucky. So these shares of a forecast go to all the
# half-lives alike, and to the last twelve months' rate.
ALL_ALIKE, LAST_YEAR = 0.25, 0.25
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
    since_last_year = np.ones(months + 1)
    if fleet is not None:
        size = np.asarray(fleet, dtype=float)
        known = np.r_[size[0], size[:-2], size[-1]]
        usual = discounted(size[:-1], 2.0) / np.maximum(discounted(np.ones(months), 2.0), TINY)
        leap = _leap(known, usual)
        mean_size = _last_year(size[:-1]) / np.maximum(_last_year(np.ones(months)), 1.0)
        since_last_year = _leap(known, mean_size)
        bases = [
            (lengths[:months], lengths[coming] * leap[:, None], plain),
            (lengths[:months] * size[:-1], lengths[coming] * known[:, None], plain),
        ]
    recent = slice(2 * len(HALF_LIVES) * len(bases))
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
    total, periods = discounted(np.array(errors) * scored, MEMORY), discounted(scored, MEMORY)
    weights = blend_weights(total, periods, np.array(priors)[:, None, None])
    by_rates = weights[recent].sum(axis=0)
    each = total[recent].reshape(-1, len(HALF_LIVES), 2, series, months + 1)
    alike = blend_weights(each, periods, axis=(0, 2)) / len(HALF_LIVES)
    weights[recent] *= 1 - ALL_ALIKE - LAST_YEAR
    weights[recent] += ALL_ALIKE * by_rates * alike.reshape(weights[recent].shape)
    paths, of_law = np.zeros((2, series, months + 1, YEAR))
    for at, (weight, rate, future) in enumerate(zip(weights, rates, aheads, strict=True)):
        (paths if at < recent.stop else of_law)[...] += (weight * rate)[..., None] * future

    exposure = _last_year(covered * lengths[:months])
    last_year = _last_year(y) / np.maximum(exposure, TINY) * lengths[coming].sum(axis=1)
    blended = paths.sum(axis=2)
    wanted = np.where(
        exposure > 0, by_rates * last_year * since_last_year, blended / (1 - LAST_YEAR)
    )
    paths = paths * (1 + LAST_YEAR * wanted / np.maximum(blended, 1e-200))[..., None] + of_law
    # A discounted sum scatters half as much as a plain count of the same size.
    effective = (weights * supports).sum(axis=0) / weights.sum(axis=0)
    support = np.minimum(2 * effective, discounted(y, np.inf))
    return Followed(paths, support, np.maximum(1 - by_rates[:, -1], 0.0) * (law is not None))


def _last_year(values: Floats) -> Floats:
    """The sum of the twelve months before each origin."""
    running = discounted(values, np.inf)
    return running - running[..., np.maximum(np.arange(running.shape[-1]) - YEAR, 0)]


def _leap(size: Floats, usual: Floats) -> Floats:
    change = np.where(usual > 0, size / np.maximum(usual, TINY), 1.0)
    return np.asarray(change / np.clip(change, 1 / ROSTER_LEAP, ROSTER_LEAP))


def blend_weights(
    total: Floats, periods: Floats, priors: ArrayLike = 1.0, axis: tuple[int, ...] = (0,)
) -> Floats:
    """prior·exp(−D / 2φ), where D is the `total` deviance and φ the best one's mean."""
    best = total.min(axis=axis, keepdims=True)
    scale = np.maximum(best / np.maximum(periods, TINY), 1.0)
    weights = priors * np.exp((best - total) / (2 * scale))
    return np.asarray(weights / weights.sum(axis=axis, keepdims=True))
