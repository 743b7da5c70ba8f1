"""The seven life distributions."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.stats.arrays import Floats, floats
from reliability.stats.law import POSITIVE, REAL, SHARE, Law
from reliability.stats.lives import Lives
from reliability.stats.rates import mtbf
from reliability.stats.text import gettext_noop

LOG_ROOT_TAU = 0.5 * math.log(math.tau)
ASSUMED_SHAPES = (0.1, 100.0)


def _exp(power: float) -> float:
    return math.exp(power) if power < 709 else math.inf


@dataclass(frozen=True)
class Exponential(Law):
    """R = exp(−t / scale)."""

    scale: float

    name, label = "exponential", gettext_noop("Exponential")
    domains, in_usage = {"scale": POSITIVE}, ("scale",)

    def _log_sf(self, age: Floats) -> Floats:
        return -age / self.scale

    def _log_pdf(self, age: Floats) -> Floats:
        return -age / self.scale - math.log(self.scale)

    def _age_at(self, cumulative_hazard: Floats) -> Floats:
        return cumulative_hazard * self.scale

    def _integral_sf(self, age: Floats) -> Floats:
        return -self.scale * np.expm1(-age / self.scale)

    @property
    def mean(self) -> float:
        return self.scale

    @property
    def variance(self) -> float:
        return self.scale * self.scale


@dataclass(frozen=True)
class Weibull(Law):
    """R = exp(−(t / scale)^shape)."""

    shape: float
    scale: float

    name, label = "weibull", gettext_noop("Weibull")
    domains, in_usage = {"shape": POSITIVE, "scale": POSITIVE}, ("scale",)

    def _log_sf(self, age: Floats) -> Floats:
        return -((age / self.scale) ** self.shape)

    def _log_hazard(self, age: Floats) -> Floats:
        return special.xlogy(self.shape - 1, age / self.scale) + np.log(self.shape / self.scale)

    def _log_pdf(self, age: Floats) -> Floats:
        return self._log_hazard(age) + self._log_sf(age)

    @np.errstate(all="ignore")
    def hazard(self, age: ArrayLike) -> Floats:
        return np.exp(self._log_hazard(floats(age)))

    def _age_at(self, cumulative_hazard: Floats) -> Floats:
        return self.scale * cumulative_hazard ** (1 / self.shape)

    def _integral_sf(self, age: Floats) -> Floats:
        spent, order = -self._log_sf(age), 1 + 1 / self.shape
        if math.isinf(self.mean):  # Kummer's series needs no Γ(1 + 1 / shape)
            return age * np.exp(-spent) * special.hyp1f1(1, order, spent)
        return age * np.exp(-spent) + self.mean * special.gammainc(order, spent)

    @property
    def mean(self) -> float:
        return self.scale * _exp(math.lgamma(1 + 1 / self.shape))

    @property
    def variance(self) -> float:
        excess = math.lgamma(1 + 2 / self.shape) - 2 * math.lgamma(1 + 1 / self.shape)
        return self.mean * self.mean * (_exp(excess) - 1)

    @classmethod
    def with_shape(
        cls, lives: Lives, shape: float, level: float = 0.95
    ) -> tuple[Self | None, float | None, float | None]:
        """The law for an assumed shape, and bounds on its scale; only a lower one if none failed.

        t^shape is exponential, so the bounds are those of an MTBF on that clock.
        """
        if not ASSUMED_SHAPES[0] <= shape <= ASSUMED_SHAPES[1]:
            raise ValueError(f"An assumed shape must lie between 0.1 and 100, not {shape}.")
        unit = float(lives.end.max(initial=0.0)) or 1.0
        clock = (lives.midpoint / unit) ** shape - (lives.entry / unit) ** shape
        found = mtbf(float(clock @ lives.count), lives.failures, level=level)
        scale, lower, upper = (
            None if value is None else unit * value ** (1 / shape)
            for value in (found.value, found.lower, found.upper)
        )
        return (None if scale is None else cls(shape, scale)), lower, upper


@dataclass(frozen=True)
class Normal(Law):
    mu: float
    sigma: float

    name, label = "normal", gettext_noop("Normal")
    domains, in_usage = {"mu": REAL, "sigma": POSITIVE}, ("mu", "sigma")

    def _log_sf(self, age: Floats) -> Floats:
        return special.log_ndtr((self.mu - age) / self.sigma)

    def _log_pdf(self, age: Floats) -> Floats:
        return -0.5 * ((age - self.mu) / self.sigma) ** 2 - math.log(self.sigma) - LOG_ROOT_TAU

    def _age_at(self, cumulative_hazard: Floats) -> Floats:
        return self.mu - self.sigma * special.ndtri_exp(-cumulative_hazard)

    def _integral_sf(self, age: Floats) -> Floats:
        # Holds for the truncated law too, with its own R and f.
        born, alive = self.sf(0.0), self.sf(age)
        closed = self.mu * born + (age - self.mu) * alive
        closed += self.sigma**2 * (self.pdf(0.0) - self.pdf(age))
        # Near age 0 its terms cancel, and these limits are the more accurate.
        return np.clip(closed, age * alive, age * born)

    @property
    def mean(self) -> float:
        return self.mu

    @property
    def variance(self) -> float:
        return self.sigma * self.sigma

    def for_planning(self) -> Law:
        return TruncatedNormal(self.mu, self.sigma)


@dataclass(frozen=True)
class TruncatedNormal(Normal):
    """A normal law given that the life is positive: what planning uses in its place."""

    name = "truncated_normal"

    @property
    def _log_kept(self) -> float:
        return float(special.log_ndtr(self.mu / self.sigma))

    def _log_sf(self, age: Floats) -> Floats:
        return np.minimum(super()._log_sf(age) - self._log_kept, 0.0)

    def _log_pdf(self, age: Floats) -> Floats:
        return super()._log_pdf(age) - self._log_kept

    def _age_at(self, cumulative_hazard: Floats) -> Floats:
        return np.maximum(super()._age_at(cumulative_hazard - self._log_kept), 0.0)

    @property
    def mean(self) -> float:
        return self.mu + self.sigma**2 * float(self.pdf(0.0))

    @property
    def variance(self) -> float:
        return self.sigma**2 - self.mean * (self.mean - self.mu)


@dataclass(frozen=True)
class Lognormal(Law):
    """ln t is normal with mean mu and standard deviation sigma."""

    mu: float
    sigma: float

    name, label = "lognormal", gettext_noop("Lognormal")
    domains, in_usage = {"mu": REAL, "sigma": POSITIVE}, ()

    def _log_sf(self, age: Floats) -> Floats:
        return special.log_ndtr((self.mu - np.log(age)) / self.sigma)

    def _log_pdf(self, age: Floats) -> Floats:
        z = (np.log(age) - self.mu) / self.sigma
        return -z * (z / 2 + self.sigma) - self.mu - math.log(self.sigma) - LOG_ROOT_TAU

    def _age_at(self, cumulative_hazard: Floats) -> Floats:
        return np.exp(self.mu - self.sigma * special.ndtri_exp(-cumulative_hazard))

    def _integral_sf(self, age: Floats) -> Floats:
        z = (np.log(age) - self.mu) / self.sigma
        failed = np.exp(self.mu + self.sigma**2 / 2 + special.log_ndtr(z - self.sigma))
        return age * special.ndtr(-z) + failed

    @property
    def mean(self) -> float:
        return _exp(self.mu + self.sigma * self.sigma / 2)

    @property
    def variance(self) -> float:
        return self.mean * self.mean * (_exp(self.sigma * self.sigma) - 1)

    def scaled(self, factor: float) -> Self:
        return type(self)(self.mu + math.log(factor), self.sigma)


def gamma_log_sf(shape: float, x: Floats) -> Floats:
    """ln Q(shape, x), accurate in both tails."""
    flat = np.atleast_1d(x)
    failed = special.gammainc(shape, flat)
    result = np.log1p(-failed)
    if (tail := failed > 0.99).any():
        far = flat[tail]
        exact = np.log(special.gammaincc(shape, far))
        # Where Q underflows, the first term of its continued fraction takes over.
        limit = shape * np.log(far) - far - math.lgamma(shape) - np.log(far + 1 - shape)
        result[tail] = np.where((exact > -700) | np.isinf(far), exact, limit)
    return result.reshape(np.shape(x))[()]


@dataclass(frozen=True)
class Gamma(Law):
    shape: float
    scale: float

    name, label = "gamma", gettext_noop("Gamma")
    domains, in_usage = {"shape": POSITIVE, "scale": POSITIVE}, ("scale",)

    def _log_sf(self, age: Floats) -> Floats:
        return gamma_log_sf(self.shape, age / self.scale)

    def _log_pdf(self, age: Floats) -> Floats:
        x = age / self.scale
        return special.xlogy(self.shape - 1, x) - x - math.lgamma(self.shape) - math.log(self.scale)

    def _age_at(self, cumulative_hazard: Floats) -> Floats:
        flat = np.atleast_1d(cumulative_hazard)
        x = special.gammaincinv(self.shape, -np.expm1(-flat))
        if (tail := flat > 5).any():
            x[tail] = special.gammainccinv(self.shape, np.exp(-flat[tail]))
        return self.scale * x.reshape(np.shape(cumulative_hazard))

    def _integral_sf(self, age: Floats) -> Floats:
        failed = self.mean * special.gammainc(self.shape + 1, age / self.scale)
        return age * self.sf(age) + failed

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    @property
    def variance(self) -> float:
        return self.mean * self.scale


class _TwoExponentials(Law):
    """Their cumulative hazards are convex or concave, so Newton inverts them from one side."""

    @abstractmethod
    def _first_guess(self, cumulative_hazard: Floats) -> Floats: ...

    def _age_at(self, cumulative_hazard: Floats) -> Floats:
        age = self._first_guess(cumulative_hazard)
        for _ in range(100):
            log_sf = self._log_sf(age)
            step = (cumulative_hazard + log_sf) * np.exp(log_sf - self._log_pdf(age))
            step = np.where(np.isfinite(step), step, 0.0)
            age = age + step
            if not (np.abs(step) > 1e-8 * age).any():
                break
        return age


@dataclass(frozen=True)
class ExponentialSum(_TwoExponentials):
    """Two exponential stages in sequence. A fit gives the shorter stage first."""

    scale1: float
    scale2: float

    name, label = "exponential_sum", gettext_noop("Two exponentials in sequence")
    domains, in_usage = {"scale1": POSITIVE, "scale2": POSITIVE}, ("scale1", "scale2")

    def _stages(self, age: Floats) -> tuple[Floats, Floats]:
        """x = t / the longer scale, and x·(1 − e^−d) / d, which is exact for equal stages too."""
        x = age / max(self.scale1, self.scale2)
        return x, x * special.exprel(x - age / min(self.scale1, self.scale2))

    def _log_sf(self, age: Floats) -> Floats:
        x, second = self._stages(age)
        return np.where(np.isinf(x), -np.inf, np.log1p(second) - x)[()]

    def _log_pdf(self, age: Floats) -> Floats:
        x, second = self._stages(age)
        return np.log(second / min(self.scale1, self.scale2)) - x

    def _first_guess(self, cumulative_hazard: Floats) -> Floats:
        longer = max(self.scale1, self.scale2)
        return longer * (cumulative_hazard + np.sqrt(2 * cumulative_hazard))

    def _integral_sf(self, age: Floats) -> Floats:
        x, second = self._stages(age)
        return -self.mean * np.expm1(-x) - min(self.scale1, self.scale2) * second * np.exp(-x)

    @property
    def mean(self) -> float:
        return self.scale1 + self.scale2

    @property
    def variance(self) -> float:
        return self.scale1 * self.scale1 + self.scale2 * self.scale2


@dataclass(frozen=True)
class ExponentialMixture(_TwoExponentials):
    """A share `weight` of parts has mean life scale1, the rest scale2; the weak come first."""

    weight: float
    scale1: float
    scale2: float

    name, label = "exponential_mixture", gettext_noop("Two exponentials, mixed")
    domains = {"weight": SHARE, "scale1": POSITIVE, "scale2": POSITIVE}
    in_usage = ("scale1", "scale2")

    def _log_sf(self, age: Floats) -> Floats:
        x1, x2 = -age / self.scale1, -age / self.scale2
        lost = self.weight * np.expm1(x1) + (1 - self.weight) * np.expm1(x2)
        far = np.logaddexp(x1 + math.log(self.weight), x2 + math.log1p(-self.weight))
        return np.where(lost > -0.5, np.log1p(lost), far)[()]

    def _log_pdf(self, age: Floats) -> Floats:
        return np.logaddexp(
            np.log(self.weight / self.scale1) - age / self.scale1,
            np.log((1 - self.weight) / self.scale2) - age / self.scale2,
        )

    def _first_guess(self, cumulative_hazard: Floats) -> Floats:
        return cumulative_hazard * min(self.scale1, self.scale2)

    def _integral_sf(self, age: Floats) -> Floats:
        first = self.weight * self.scale1 * np.expm1(-age / self.scale1)
        return -first - (1 - self.weight) * self.scale2 * np.expm1(-age / self.scale2)

    @property
    def mean(self) -> float:
        return self.weight * self.scale1 + (1 - self.weight) * self.scale2

    @property
    def variance(self) -> float:
        gap = self.scale1 - self.scale2
        return self.mean * self.mean + 2 * self.weight * (1 - self.weight) * gap * gap


LAWS: dict[str, type[Law]] = {
    law.name: law
    for law in (Weibull, Exponential, Normal, Lognormal, Gamma, ExponentialSum, ExponentialMixture)
}


def law_from_dict(stored: dict[str, Any]) -> Law:
    """The reverse of `Law.to_dict`; other keys are ignored."""
    law = TruncatedNormal if stored["law"] == TruncatedNormal.name else LAWS[stored["law"]]
    return law(*[stored[name] for name in law.domains])
