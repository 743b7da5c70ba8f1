"""A fitted law, and how sure it is."""

import math
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats.arrays import Floats, floats
from reliability.stats.curves import finite, z_score
from reliability.stats.law import POSITIVE, REAL, Domain, Law
from reliability.stats.laws import LAWS, ExponentialSum, Normal, law_from_dict
from reliability.stats.likelihood import LIKELIHOODS, Terms
from reliability.stats.lives import Lives
from reliability.stats.profile import Profile, Quantity
from reliability.stats.text import gettext_noop

WEAK_BELOW = 10
# Bartlett: from r failures the likelihood ratio is about (1 + b / r) times a chi-square. b is 1/6
# for the exponential law, and 11/6 for the normal law's sigma, which simulation bears out for the
# other laws, censored or not.
BARTLETT_ONE_PARAMETER, BARTLETT = 1 / 6, 11 / 6

NO_B10 = gettext_noop("This law puts over a tenth of lives at age 0 or below, so it has no B10.")
NO_MEAN = gettext_noop("This law's mean life is too large to give.")
NO_AICC = gettext_noop("There are too few lives to compare this law with others by AICc.")

Bounds = dict[str, tuple[float | None, float | None]]
LawT = TypeVar("LawT", bound=Law, covariant=True)


class NoFit(ValueError):
    """The lives do not support this law's fit; `reason` says why."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


def stretch(law: Law, factor: float) -> Floats:
    """What each free parameter's error is multiplied by when lives are `factor` times as long."""
    return np.array(
        [factor if d is REAL and name in law.in_usage else 1.0 for name, d in law.domains.items()]
    )


@dataclass(frozen=True, eq=False)
class Fit(Generic[LawT]):
    law: LawT
    loglik: float
    # Of `law.free`: the inverse of the observed information.
    covariance: Floats
    failures: int
    size: int
    # None in a fit rebuilt from storage.
    lives: Lives | None = field(default=None, repr=False)

    @property
    def weak(self) -> bool:
        return self.failures < WEAK_BELOW

    @property
    def aicc(self) -> float:
        """Infinite where there are too few lives for the correction."""
        k = len(self.law.domains)
        spare = self.size - k - 1
        return 2 * k - 2 * self.loglik + 2 * k * (k + 1) / spare if spare > 0 else math.inf

    def critical_root(self, level: float = 0.95) -> float:
        """The root of the likelihood ratio at which bounds lie: 1.96, and more for few failures."""
        excess = BARTLETT if len(self.law.domains) > 1 else BARTLETT_ONE_PARAMETER
        return z_score(level) * math.sqrt(1 + excess / self.failures)

    @np.errstate(all="ignore")
    def bounds(self, level: float = 0.95, *, wald: bool = False, corrected: bool = True) -> Bounds:
        """Likelihood-ratio bounds on each parameter, B10 and the mean; an open side is None.

        Unless `corrected` for a small sample, they are the plain ones of the textbooks. Wald
        bounds are quicker, never corrected, and all that a fit without its lives can give.
        """
        if wald or self.lives is None:
            return self._wald(z_score(level))
        return self._profiled(
            self.lives, self.critical_root(level) if corrected else z_score(level)
        )

    def _wald(self, z: float) -> Bounds:
        law, found, neighbours = self.law, {}, self.neighbours()
        variances = self.covariance.diagonal().tolist()
        for name, domain in _domains(type(law)).items():
            if name in law.domains:
                variance = variances.pop(0)
            else:
                slopes = [
                    (_measure(above, name, domain) - _measure(below, name, domain)) / width
                    for below, above, width in neighbours
                ]
                variance = float(slopes @ self.covariance @ slopes)
            centre, half = _measure(law, name, domain), z * math.sqrt(abs(variance))
            found[name] = _in_usage(law, name, domain, (centre - half, centre + half), 1.0)
        return found

    def _profiled(self, lives: Lives, z: float) -> Bounds:
        terms, found = Terms.of(lives), {}
        law, shrink = self.law.scaled(1 / terms.unit), stretch(self.law, 1 / terms.unit)
        summit, covariance = law.free, self.covariance * np.outer(shrink, shrink)
        likelihood = LIKELIHOODS[type(law)](terms)
        peak = self.loglik + float(terms.exact.weight.sum()) * math.log(terms.unit)
        for name, domain in _domains(type(law)).items():
            detours = [] if name in law.domains else _detours(law)
            profile = Profile(_quantity(type(law), name, domain), summit, covariance, detours)
            ends = profile.bound(likelihood, peak, -z), profile.bound(likelihood, peak, z)
            found[name] = _in_usage(law, name, domain, ends, terms.unit)
        return found

    @np.errstate(all="ignore")
    def survival_bounds(self, ages: ArrayLike, level: float = 0.95) -> tuple[Floats, Floats]:
        """Pointwise bounds on R, by the delta method on ln(−ln R)."""
        centre = np.log(-self.law.log_sf(ages))
        slopes = [
            np.log(above.log_sf(ages) / below.log_sf(ages)) / width
            for below, above, width in self.neighbours()
        ]
        error = np.sqrt(np.einsum("i...,ij,j...->...", slopes, self.covariance, slopes))
        spread = z_score(level) * np.where(np.isfinite(error), error, 0.0)
        return np.exp(-np.exp(centre + spread)), np.exp(-np.exp(centre - spread))

    def neighbours(self) -> list[tuple[Law, Law, float]]:
        """For central differences: the laws just below and above in each free parameter."""
        law, free = type(self.law), self.law.free
        steps = 1e-4 * np.sqrt(self.covariance.diagonal())
        return [
            (law.from_free(free - shift), law.from_free(free + shift), 2 * float(shift.sum()))
            for shift in np.diag(steps)
        ]

    def draw(self, rng: np.random.Generator, size: int) -> list[Law]:
        """Laws that the lives could as well have come from, ready for planning."""
        errors = np.sqrt(self.covariance.diagonal())
        correlation = self.covariance / np.outer(errors, errors)
        shifts = rng.multivariate_normal(np.zeros(len(errors)), correlation, size, method="eigh")
        points = self.law.free + shifts * errors
        return [type(self.law).from_free(point).for_planning() for point in points]

    def to_dict(self, level: float = 0.95, *, wald: bool = False) -> dict[str, Any]:
        b10, mean, aicc = self.law.b10, finite(self.law.mean), finite(self.aicc)
        gaps = {NO_B10: not 0 < b10 < math.inf, NO_MEAN: mean is None, NO_AICC: aicc is None}
        return {
            **self.law.parameters,
            "loglik": self.loglik,
            "aicc": aicc,
            "mean": mean,
            "b10": finite(b10) if b10 > 0 else None,
            "reason": next((reason for reason, applies in gaps.items() if applies), None),
            "bounds": {name: list(ends) for name, ends in self.bounds(level, wald=wald).items()},
            "bounds_method": "wald" if wald or self.lives is None else "likelihood_ratio",
            "covariance": self.covariance.tolist(),
            "failures": self.failures,
            "size": self.size,
        }

    @staticmethod
    def from_dict(name: str, stored: dict[str, Any]) -> "Fit[Law]":
        law = law_from_dict({**stored, "law": LAWS[name].name})
        covariance = floats(stored["covariance"])
        return Fit(law, stored["loglik"], covariance, stored["failures"], stored["size"])


def _detours(law: Law) -> list[Floats]:
    """Two stages are symmetric, so a climb that starts from equal ones never leaves them."""
    if not isinstance(law, ExponentialSum):
        return []
    return [np.array([0.0, math.log(ratio * law.scale1 / law.scale2)]) for ratio in (3, 100)]


def _domains(law: type[Law]) -> dict[str, Domain]:
    """Everything that gets bounds."""
    ages = REAL if law is Normal else POSITIVE
    return {**law.domains, "b10": ages, "mean": ages}


def _measure(law: Law, name: str, domain: Domain) -> float:
    try:
        return domain.to_free(getattr(law, name))
    except (ValueError, OverflowError):
        return math.nan


def _quantity(law: type[Law], name: str, domain: Domain) -> Quantity:
    if name in law.domains:
        return Quantity(floats([other == name for other in law.domains]))
    # Raising these parameters together moves every age of the law alike.
    longer = floats([other.startswith(("scale", "mu")) for other in law.domains])

    def at(point: Floats) -> float:
        return (
            _measure(law.from_free(point), name, domain)
            if math.isfinite(sum(point.tolist()))
            else math.nan
        )

    return Quantity(longer, at)


def _in_usage(
    law: Law, name: str, domain: Domain, ends: tuple[float, float], unit: float
) -> tuple[float | None, float | None]:
    """Take bounds from the whole line and the working unit back to the user's."""

    def back(end: float) -> float | None:
        if not abs(end) < (math.inf if domain is REAL else 600):
            return None
        value = domain.from_free(end)
        if name in ("b10", "mean"):
            return max(value * unit, 0.0)
        if name in law.in_usage:
            return value * unit
        return value + math.log(unit) if name == "mu" else value

    return back(ends[0]), back(ends[1])
