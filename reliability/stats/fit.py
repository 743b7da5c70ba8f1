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

WEAK_BELOW = 10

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

    @np.errstate(all="ignore")
    def bounds(self, level: float = 0.95, *, wald: bool = False) -> Bounds:
        """Likelihood-ratio bounds on each parameter, B10 and the mean; an open side is None.

        Wald bounds are quicker, and are all that a fit without its lives can give.
        """
        z = z_score(level)
        terms = None if wald or self.lives is None else Terms.of(self.lives)
        unit = terms.unit if terms else getattr(self.law, "sigma", 1.0)
        law, shrink = self.law.scaled(1 / unit), stretch(self.law, 1 / unit)
        summit, covariance = law.free, self.covariance * np.outer(shrink, shrink)
        if terms:
            likelihood = LIKELIHOODS[type(law)](terms)
            peak = self.loglik + float(terms.exact.weight.sum()) * math.log(unit)
        found: Bounds = {}
        for name, (quantity, domain) in _quantities(type(law)).items():
            profile = Profile(
                quantity, summit, covariance, _detours(law) if quantity.measure else ()
            )
            ends = [
                profile.bound(likelihood, peak, deviate)
                if terms
                else profile.estimate + deviate * profile.error
                for deviate in (-z, z)
            ]
            lower, upper = (
                _in_usage(law, name, domain.from_free(end), unit)
                if abs(end) < (math.inf if domain is REAL else 600)
                else None
                for end in ends
            )
            found[name] = (lower, upper)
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
        b10 = self.law.b10
        return {
            **self.law.parameters,
            "loglik": self.loglik,
            "aicc": finite(self.aicc),
            "mean": finite(self.law.mean),
            "b10": finite(b10) if b10 > 0 else None,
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


def _quantities(law: type[Law]) -> dict[str, tuple[Quantity, Domain]]:
    axes = np.eye(len(law.domains))
    found = {name: (Quantity(axes[i]), d) for i, (name, d) in enumerate(law.domains.items())}
    # Raising these parameters together moves every age of the law alike.
    longer = np.array([float(name.startswith(("scale", "mu"))) for name in law.domains])
    domain = REAL if law is Normal else POSITIVE

    def measure(name: str) -> Quantity:
        def at(point: Floats) -> float:
            try:
                return domain.to_free(getattr(law.from_free(point), name))
            except (ValueError, OverflowError):
                return math.nan

        return Quantity(longer, at)

    return {**found, "b10": (measure("b10"), domain), "mean": (measure("mean"), domain)}


def _in_usage(law: Law, name: str, value: float, unit: float) -> float:
    """Take a bound from the working unit back to the user's."""
    if name in ("b10", "mean"):
        return max(value * unit, 0.0)
    if name in law.in_usage:
        return value * unit
    return value + math.log(unit) if name == "mu" else value
