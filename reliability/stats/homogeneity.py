"""May these groups of lives be pooled? The log-rank test and a Weibull likelihood ratio."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from reliability.stats import Lives, NoFit
from reliability.stats.arrays import Floats
from reliability.stats.regression import Indices, weibull_regression
from reliability.stats.text import gettext_noop

ONE_GROUP = gettext_noop("There is nothing to compare: all these lives are in one group.")
TOO_FEW = gettext_noop("Too few failures to compare. Two groups need about three each.")
# Under this many expected failures a group's share of the statistic is far from χ².
LEAST_EXPECTED = 2.5


@dataclass(frozen=True)
class ChiSquare:
    statistic: float
    degrees: int
    p_value: float

    @classmethod
    def of(cls, statistic: float, degrees: int) -> "ChiSquare":
        statistic = max(float(statistic), 0.0)
        return cls(statistic, degrees, float(chdtrc(degrees, statistic)) if degrees else 1.0)


@dataclass(frozen=True)
class LogRank:
    """The test, and each group's observed and expected failures, in the order of `groups`."""

    test: ChiSquare
    groups: Indices
    observed: Floats
    expected: Floats


@dataclass(frozen=True)
class GroupCount:
    group: int
    failures: int
    expected: float


@dataclass(frozen=True)
class Homogeneity:
    """`p_value` is the larger of the two tests': groups differ only where both say so."""

    groups: list[GroupCount]
    log_rank: ChiSquare | None = None
    likelihood_ratio: ChiSquare | None = None
    p_value: float | None = None
    reason: str | None = None


def log_rank(lives: Lives, group: ArrayLike, stratum: ArrayLike | None = None) -> LogRank:
    """The k-sample log-rank test. A life is at risk on (entry, age], and only in its stratum."""
    groups, index = np.unique(np.asarray(group), return_inverse=True)
    size = len(groups)
    strata = np.zeros(len(lives)) if stratum is None else np.asarray(stratum)
    observed, expected, covariance = np.zeros(size), np.zeros(size), np.zeros((size, size))
    for value in np.unique(strata):
        chosen = strata == value
        failures, at_risk = _risk_table(lives.select(chosen), index[chosen], size)
        died, total = failures.sum(axis=1), at_risk.sum(axis=1)
        share = at_risk / total[:, None]
        spread = died * (total - died) / np.maximum(total - 1, 1)  # hypergeometric, for ties
        observed += failures.sum(axis=0)
        expected += died @ share
        covariance += np.diag(spread @ share) - (share.T * spread) @ share
    variances, axes = np.linalg.eigh(covariance)
    kept = variances > 1e-9 * max(1.0, observed.sum())
    statistic = np.sum((axes.T @ (observed - expected))[kept] ** 2 / variances[kept])
    return LogRank(ChiSquare.of(statistic, int(kept.sum())), groups, observed, expected)


def likelihood_ratio(lives: Lives, group: ArrayLike) -> ChiSquare:
    """One Weibull law for all, against one shape with a scale for each group."""
    _, index = np.unique(np.asarray(group), return_inverse=True)
    pooled = weibull_regression(lives, np.ones((1, 1)), row=np.zeros_like(index))
    # A group with no failures is best fitted by an endless life, and then adds nothing.
    failing = np.isin(index, index[lives.failed])
    kept, row = np.unique(index[failing], return_inverse=True)
    apart = weibull_regression(lives.select(failing), np.eye(len(kept)), row=row)
    return ChiSquare.of(2 * (apart.loglik - pooled.loglik), int(index.max()))


def homogeneity(lives: Lives, group: ArrayLike) -> Homogeneity:
    """Run both tests, with the groups that are too small to judge merged into one."""
    whole = log_rank(lives, group)
    counts = [
        GroupCount(int(name), round(observed), float(expected))
        for name, observed, expected in zip(
            whole.groups, whole.observed, whole.expected, strict=True
        )
    ]
    if len(counts) < 2:
        return Homogeneity(counts, reason=ONE_GROUP if counts else TOO_FEW)
    merged = _merge_small(whole.expected)[np.searchsorted(whole.groups, np.asarray(group))]
    ranks = log_rank(lives, merged).test
    if not ranks.degrees:
        return Homogeneity(counts, reason=TOO_FEW)
    try:
        ratio = likelihood_ratio(lives, merged)
    except NoFit:
        return Homogeneity(counts, ranks, p_value=ranks.p_value)
    return Homogeneity(counts, ranks, ratio, max(ranks.p_value, ratio.p_value))


def _risk_table(lives: Lives, index: Indices, size: int) -> tuple[Floats, Floats]:
    """Failures and lives at risk: a row for each age of failure, a column for each group."""
    ages = np.unique(lives.age[lives.failed])

    def tally(slot: Indices, weight: Floats) -> Floats:
        cells = np.bincount(slot * size + index, weight, (len(ages) + 1) * size)
        return cells.reshape(-1, size).astype(float)

    count = lives.count.astype(float)
    entered = tally(np.searchsorted(ages, lives.entry, side="right"), count)
    left = tally(np.searchsorted(ages, lives.age, side="right"), count)
    failures = tally(np.searchsorted(ages, lives.age), count * lives.failed)
    return failures[:-1], np.cumsum(entered - left, axis=0)[:-1]


def _merge_small(expected: Floats) -> Indices:
    """A label for each group; the small ones share one, with the next smallest if need be."""
    order = np.argsort(expected, kind="stable")
    small = int(np.sum(expected < LEAST_EXPECTED))
    if small and expected[order[:small]].sum() < LEAST_EXPECTED:
        small += 1
    labels = np.arange(len(expected))
    labels[order[:small]] = order[0]
    return labels
