"""The laws that a forecast runs on, with their uncertainty."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reliability.stats import Exponential, Fit, Law

# First and later lives get a law each only where both are well fitted and clearly differ.
FAILURES_APART = 10
AICC_APART = 4.0


@dataclass(frozen=True)
class Lifetimes:
    """The laws of factory-fitted and of later parts, and how far the data leave them open.

    Each pair in `doubts` lies one standard error either way along an axis of the uncertainty.
    """

    first: Law
    later: Law
    doubts: tuple[tuple["Lifetimes", "Lifetimes"], ...] = ()

    @classmethod
    def known(cls, law: Law) -> Self:
        return cls(law.for_planning(), law.for_planning())

    @classmethod
    def fitted(cls, fit: Fit) -> Self:
        doubts = tuple((cls.known(a), cls.known(b)) for a, b in _either_side(fit))
        return replace(cls.known(fit.law), doubts=doubts)

    @classmethod
    def fitted_apart(cls, first: Fit, later: Fit) -> Self:
        one, rest = first.law.for_planning(), later.law.for_planning()
        doubts = [(cls(a, rest), cls(b, rest)) for a, b in _either_side(first)]
        doubts += [(cls(one, a), cls(one, b)) for a, b in _either_side(later)]
        return cls(one, rest, tuple(doubts))

    @classmethod
    def at_observed_rate(cls, failures: int, exposure: float) -> Self:
        """A steady rate, whose logarithm has the standard error 1 / √failures."""
        scale, error = exposure / failures, float(np.exp(failures**-0.5))
        doubt = (cls.known(Exponential(scale / error)), cls.known(Exponential(scale * error)))
        return replace(cls.known(Exponential(scale)), doubts=(doubt,))


def _either_side(fit: Fit) -> list[tuple[Law, Law]]:
    variances, axes = np.linalg.eigh(np.atleast_2d(fit.covariance))
    steps = (axes * np.sqrt(np.maximum(variances, 0.0))).T
    free = np.asarray(fit.law.free)
    return [
        (fit.law.from_free(free - s).for_planning(), fit.law.from_free(free + s).for_planning())
        for s in steps
    ]


def differ(pooled: Fit, first: Fit, later: Fit) -> bool:
    """Whether a law each for first and later lives describes them better than one for all."""
    enough = min(first.failures, later.failures) >= FAILURES_APART
    return enough and first.aicc + later.aicc < pooled.aicc - AICC_APART
