"""Each law's log-likelihood, with its gradient and Hessian in the law's free parameters.

A law supplies ln R and ln f with their derivatives as *rows*: the value, the gradient, then the
upper triangle of the Hessian. Censoring, truncation and counts are added here for all alike.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from reliability.stats import laws
from reliability.stats.arrays import Floats
from reliability.stats.law import Law
from reliability.stats.lives import Lives
from reliability.stats.newton import Jet

# For 1, 2 and 3 parameters: the pairs of the upper triangle, and each Hessian cell's row.
_PAIRS = {size: np.triu_indices(size) for size in (1, 2, 3)}
_CELLS = {
    1: np.array([[2]]),
    2: np.array([[3, 4], [4, 5]]),
    3: np.array([[4, 5, 6], [5, 7, 8], [6, 8, 9]]),
}


@dataclass(frozen=True, eq=False)
class Ages:
    age: Floats
    weight: Floats

    @cached_property
    def log(self) -> Floats:
        return np.log(self.age)

    @cached_property
    def moments(self) -> tuple[float, float, float]:
        """Total weight, mean, and sum of squares about the mean."""
        return _moments(self.age, self.weight)

    @cached_property
    def log_moments(self) -> tuple[float, float, float]:
        return _moments(self.log, self.weight)


def _moments(values: Floats, weight: Floats) -> tuple[float, float, float]:
    total = float(weight.sum())
    mean = float(values @ weight) / total
    return total, mean, float((values - mean) ** 2 @ weight)


@dataclass(frozen=True, eq=False)
class Terms:
    """Lives sorted by the term that they add to a likelihood, with ages counted in `unit`s.

    Working in the lives' own unit makes every result independent of the user's.
    """

    unit: float
    exact: Ages
    # Suspensions, and entries with negative weights: truncation divides by R(entry).
    survived: Ages
    band_start: Ages
    band_end: Ages

    @classmethod
    def of(cls, lives: Lives) -> "Terms":
        lives = lives.informative()
        unit = float((lives.midpoint * lives.count) @ lives.failed) / lives.failures
        band = lives.end > lives.age
        exact, late = lives.failed & ~band, lives.entry > 0
        age, count, suspended = lives.age / unit, lives.count, ~lives.failed
        return cls(
            unit,
            Ages(age[exact], count[exact]),
            Ages(
                np.concatenate([age[suspended], lives.entry[late] / unit]),
                np.concatenate([count[suspended], -count[late]]),
            ),
            # The floor keeps logarithms finite for a band that starts at 0.
            Ages(np.maximum(age[band], 1e-300), count[band]),
            Ages(lives.end[band] / unit, count[band]),
        )


class Likelihood(ABC):
    def __init__(self, terms: Terms) -> None:
        self.terms = terms

    @abstractmethod
    def survival(self, free: list[float], at: Ages) -> Floats:
        """The rows of ln R, a column for each age."""

    @abstractmethod
    def density(self, free: list[float], at: Ages) -> Floats:
        """The rows of ln f, summed over the ages with their weights."""

    def __call__(self, point: Floats) -> Jet:
        size, terms, free = len(point), self.terms, point.tolist()
        rows = np.zeros((size + 1) * (size + 2) // 2)
        try:
            if len(terms.exact.age):
                rows += self.density(free, terms.exact)
            if len(terms.survived.age):
                rows += self.survival(free, terms.survived) @ terms.survived.weight
            if len(terms.band_end.age):
                rows += self.bands(free) @ terms.band_end.weight
        except (OverflowError, ZeroDivisionError, ValueError):  # a trial step far out of range
            rows[:] = np.nan
        return float(rows[0]), rows[1 : size + 1], rows[_CELLS[size]]

    def bands(self, free: list[float]) -> Floats:
        """The rows of ln(R(a) − R(b)) = ln R(a) + ln(1 − e^d), where d = ln R(b) − ln R(a)."""
        size = len(free)
        start = self.survival(free, self.terms.band_start)
        change = self.survival(free, self.terms.band_end) - start
        odds = 1 / np.expm1(-change[0])
        rows = start - odds * change
        rows[0] = start[0] + np.log(-np.expm1(change[0]))
        i, j = _PAIRS[size]
        rows[size + 1 :] -= odds * change[1 + i] * (1 + odds) * change[1 + j]
        return np.where(odds == 0, start, rows)


class _Exponential(Likelihood):
    def survival(self, free: list[float], at: Ages) -> Floats:
        x = at.age * math.exp(-free[0])
        return np.array([-x, x, -x])

    def density(self, free: list[float], at: Ages) -> Floats:
        n, mean, _ = at.moments
        x = mean * math.exp(-free[0])
        return n * np.array([-x - free[0], x - 1, -x])


class _Weibull(Likelihood):
    def survival(self, free: list[float], at: Ages) -> Floats:
        shape = math.exp(free[0])
        u = shape * (at.log - free[1])
        powers = np.empty((3, len(u)))
        np.exp(u, out=powers[0])
        np.multiply(powers[0], u, out=powers[1])
        np.multiply(powers[1], u, out=powers[2])
        # With H = e^u, every row is a combination of H, uH and u²H.
        mix = [-1, 0, 0, 0, -1, 0, shape, 0, 0, 0, -1, -1, shape, shape, 0, -shape * shape, 0, 0]
        return np.array(mix).reshape(6, 3) @ powers

    def density(self, free: list[float], at: Ages) -> Floats:
        shape, (n, mean, _) = math.exp(free[0]), at.log_moments
        u = shape * (mean - free[1])
        log_hazard = np.array([free[0] + u - mean, 1 + u, -shape, u, -shape, 0])
        return n * log_hazard + self.survival(free, at) @ at.weight


class _Normal(Likelihood):
    def survival(self, free: list[float], at: Ages) -> Floats:
        return self._survival(free, at.age)

    def density(self, free: list[float], at: Ages) -> Floats:
        return self._density(free, *at.moments)

    def _survival(self, free: list[float], values: Floats) -> Floats:
        rate = math.exp(-free[1])
        z = (values - free[0]) * rate
        log_sf = special.log_ndtr(-z)
        hazard = np.exp(-0.5 * z * z - laws.LOG_ROOT_TAU - log_sf)
        bend = hazard * (z - hazard)
        cross = z * bend - hazard
        return np.array(
            [log_sf, hazard * rate, hazard * z, bend * (rate * rate), cross * rate, cross * z]
        )

    def _density(self, free: list[float], n: float, mean: float, squares: float) -> Floats:
        rate = math.exp(-free[1])
        z = (mean - free[0]) * rate
        z2 = z * z + squares / n * rate * rate
        value = -z2 / 2 - free[1] - laws.LOG_ROOT_TAU
        return n * np.array([value, z * rate, z2 - 1, -rate * rate, -2 * z * rate, -2 * z2])


class _Lognormal(_Normal):
    def survival(self, free: list[float], at: Ages) -> Floats:
        return self._survival(free, at.log)

    def density(self, free: list[float], at: Ages) -> Floats:
        n, mean, squares = at.log_moments
        rows = self._density(free, n, mean, squares)
        rows[0] -= n * mean
        return rows


class _Gamma(Likelihood):
    def survival(self, free: list[float], at: Ages) -> Floats:
        shape, x, log_x = math.exp(free[0]), at.age * math.exp(-free[1]), at.log - free[1]
        # The incomplete gamma function has no closed derivative in its shape.
        h = 1e-4 / math.sqrt(1 + shape)
        below, value, above = (laws.gamma_log_sf(shape * math.exp(d), x) for d in (-h, 0, h))
        by_shape = (above - below) / (2 * h)
        by_scale = np.exp(shape * log_x - x - math.lgamma(shape) - value)
        cross = by_scale * (shape * (log_x - special.digamma(shape)) - by_shape)
        bend = (above - 2 * value + below) / (h * h)
        return np.array([value, by_shape, by_scale, bend, cross, by_scale * (x - shape - by_scale)])

    def density(self, free: list[float], at: Ages) -> Floats:
        shape, (n, mean, _) = math.exp(free[0]), at.moments
        x, log_x = mean * math.exp(-free[1]), at.log_moments[1] - free[1]
        value = (shape - 1) * log_x - x - math.lgamma(shape) - free[1]
        by_shape = shape * (log_x - special.digamma(shape))
        bend = by_shape - shape * shape * special.zeta(2, shape)
        return n * np.array([value, by_shape, x - shape, bend, -shape, -x])


class _ExponentialSum(Likelihood):
    """With x for the longer stage and y for the shorter, f ∝ e^−x·q and R = e^−x·(1 + q).

    Here q = x·g(y − x), and g(d) = (1 − e^−d) / d.
    """

    def _log_q(self, free: list[float], at: Ages) -> tuple[Floats, Floats, Floats]:
        """x, q and the derivative rows of ln q, with the shorter stage first."""
        x, y = at.age * math.exp(-max(free)), at.age * math.exp(-min(free))
        d = np.maximum(y - x, 1e-100)
        lost = -np.expm1(-d)
        odds, inverse, near = (1 - lost) / lost, 1 / d, d < 1e-3
        slope = np.where(near, d / 12 - 0.5, odds - inverse)
        bend = np.where(near, 1 / 12, inverse * inverse - odds * (1 + odds))
        sx, sy, bx = slope * x, slope * y, bend * x
        rows = np.array([x, -sy, sx - 1, sy + bend * y * y, -bx * y, bx * x - sx])
        return x, x * lost * inverse, rows

    def _finish(self, free: list[float], rows: Floats, x: Floats | float) -> Floats:
        """Add the rows of −x, and restore the order of the stages."""
        rows[0] -= x
        rows[2] += x
        rows[5] -= x
        return rows if free[0] <= free[1] else rows[[0, 2, 1, 5, 4, 3]]

    def survival(self, free: list[float], at: Ages) -> Floats:
        x, q, rows = self._log_q(free, at)
        share, (i, j) = q / (1 + q), _PAIRS[2]
        rows[3:] += (1 - share) * rows[1 + i] * rows[1 + j]
        rows *= share
        rows[0] = np.log1p(q)
        return self._finish(free, rows, x)

    def density(self, free: list[float], at: Ages) -> Floats:
        x, q, rows = self._log_q(free, at)
        rows[0] = np.log(q) - min(free)
        rows[1] -= 1
        return self._finish(free, rows @ at.weight, float(x @ at.weight))


class _ExponentialMixture(Likelihood):
    def _rows(self, free: list[float], at: Ages, died: int) -> Floats:
        weight = float(special.expit(free[0]))
        x1, x2 = at.age * math.exp(-free[1]), at.age * math.exp(-free[2])
        log_odds = free[0] + died * (free[2] - free[1]) + x2 - x1
        tail = np.exp(-np.abs(log_odds))
        # p is the chance that the part is of the first kind.
        p = np.where(log_odds > 0, 1.0, tail) / (1 + tail)
        second = float(special.log_expit(-free[0])) - died * free[2] - x2
        value = second + np.maximum(log_odds, 0) + np.log1p(tail)
        q, s1, s2 = 1 - p, x1 - died, x2 - died
        doubt = p * q
        d1, d2 = doubt * s1, doubt * s2
        gradient = [p - weight, p * s1, q * s2]
        hessian = [doubt - weight * (1 - weight), d1, -d2, d1 * s1 - p * x1, -d1 * s2]
        return np.array([value, *gradient, *hessian, d2 * s2 - q * x2])

    def survival(self, free: list[float], at: Ages) -> Floats:
        return self._rows(free, at, 0)

    def density(self, free: list[float], at: Ages) -> Floats:
        return self._rows(free, at, 1) @ at.weight


LIKELIHOODS: dict[type[Law], type[Likelihood]] = {
    laws.Exponential: _Exponential,
    laws.Weibull: _Weibull,
    laws.Normal: _Normal,
    laws.Lognormal: _Lognormal,
    laws.Gamma: _Gamma,
    laws.ExponentialSum: _ExponentialSum,
    laws.ExponentialMixture: _ExponentialMixture,
}
