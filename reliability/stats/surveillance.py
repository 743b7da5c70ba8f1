"""Watching for more failures than the past leads one to expect."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from reliability.stats.analysis import choose_law, fit_laws
from reliability.stats.arrays import Floats, floats
from reliability.stats.fit import WEAK_BELOW, Fit
from reliability.stats.law import Law
from reliability.stats.lives import Lives

FALSE_DISCOVERY_RATE = 0.05
# The laws whose hazard may be trusted a little beyond the ages seen so far.
WATCH_LAWS = ("weibull", "lognormal", "gamma")
# With too few failures for a law, parts may be random in failing or wear out as steeply as this.
STEEPEST_SHAPE = 5.0

Groups = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Forecast:
    """Expected failures in each group, and the variance due to the baseline's own error."""

    mean: Floats
    variance: Floats

    def __add__(self, other: "Forecast") -> "Forecast":
        return Forecast(self.mean + other.mean, self.variance + other.variance)

    def or_more(self, other: "Forecast") -> "Forecast":
        """In each group, whichever of the two expects more."""
        ours = self.mean > other.mean
        return Forecast(
            np.where(ours, self.mean, other.mean), np.where(ours, self.variance, other.variance)
        )

    def p_value(self, observed: ArrayLike) -> Floats:
        """P(at least so many): Poisson with a gamma mean, that is, negative binomial.

        The gamma has one more than its natural shape. From a baseline of r failures at a steady
        rate, that makes this the exact binomial test of two rates.
        """
        count = floats(observed)
        with np.errstate(divide="ignore", invalid="ignore"):
            scale = self.variance / self.mean
            p = special.betainc(count, self.mean / scale + 1, scale / (1 + scale))
        return np.where((count > 0) & np.isfinite(p), p, 1.0)


def by_group(values: Floats, group: Groups, groups: int) -> Floats:
    """Sums for each group, and last for all together."""
    sums = np.bincount(group, values, groups)
    return np.append(sums, sums.sum())


def from_rate(failures: float, exposure: float, recent: Floats) -> Forecast:
    """At the baseline's steady rate. With no failure in it, the mean only stands in for 0."""
    ratio = recent / exposure
    count = max(failures, 1e-9)
    return Forecast(count * ratio, count * ratio**2)


def from_lives(baseline: Lives, entry: Floats, age: Floats, group: Groups, groups: int) -> Forecast:
    """The failures expected of parts that ran from `entry` to `age`: their cumulative hazard."""
    fit = _baseline_fit(baseline)
    if fit is None:
        unit = max(baseline.age.max(), age.max(initial=0))
        ratios = [
            by_group((age / unit) ** shape - (entry / unit) ** shape, group, groups)
            / ((baseline.age / unit) ** shape - (baseline.entry / unit) ** shape).sum()
            for shape in (1.0, STEEPEST_SHAPE)
        ]
        return from_rate(baseline.failures, 1.0, np.maximum(*ratios))

    def expected(law: Law) -> Floats:
        return by_group(law.log_sf(entry) - law.log_sf(age), group, groups)

    slopes = np.array([(expected(up) - expected(down)) / h for down, up, h in fit.neighbours()])
    return Forecast(expected(fit.law), np.einsum("ig,ij,jg->g", slopes, fit.covariance, slopes))


def _baseline_fit(lives: Lives) -> Fit[Law] | None:
    fits = fit_laws(lives, WATCH_LAWS)[0] if lives.failures >= WEAK_BELOW else {}
    return fits.get(choose_law(fits) or "")


def poisson_excess(observed: ArrayLike, expected: ArrayLike) -> Floats:
    """P(at least so many failures), were their number Poisson."""
    count = floats(observed)
    return np.where(count > 0, special.gammainc(np.maximum(count, 1), floats(expected)), 1.0)


def discovery_threshold(
    smallest: Iterable[float], tests: int, rate: float = FALSE_DISCOVERY_RATE
) -> float:
    """Benjamini and Hochberg: p-values up to this one are discoveries; -1 if there are none.

    `smallest` need hold only those of the `tests` p-values that are at most `rate`.
    """
    p = np.sort(list(smallest))
    passing = p[p * tests <= rate * np.arange(1, len(p) + 1)]
    return float(passing[-1]) if len(passing) else -1.0
