"""The laws that a forecast runs on, with their uncertainty."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from reliability.stats import Exponential, Fit, Law, Weibull, best_fit

# First and later lives get a law each only where both are well fitted and clearly differ.
FAILURES_APART = 10
AICC_APART = 4.0
# Within this much AICc of the chosen law, Weibull may well be the true one.
AICC_RIVAL = 10.0


@dataclass(frozen=True)
class Lifetimes:
    """The laws of factory-fitted and of later parts, and how far the data leave them open.

    Each pair in `doubts` lies one standard error either way along an axis of the uncertainty.
    `rival` holds other laws that fit the past nearly as well, but may extend it differently.
    """

    first: Law
    later: Law
    doubts: tuple[tuple["Lifetimes", "Lifetimes"], ...] = ()
    rival: "Lifetimes | None" = None

    @classmethod
    def known(cls, law: Law) -> Self:
        return cls(law.for_planning(), law.for_planning())

    @classmethod
    def fitted(cls, fit: Fit[Law]) -> Self:
        doubts = tuple((cls.known(a), cls.known(b)) for a, b in _either_side(fit))
        return replace(cls.known(fit.law), doubts=doubts)

    @classmethod
    def of(cls, life: dict[str, Any]) -> Self | None:
        """From the chosen law of a LIFE, if it has one."""
        if (fit := best_fit(life)) is None:
            return None
        rival = _rival(life, fit)
        return replace(cls.fitted(fit), rival=cls.known(rival) if rival else None)

    @classmethod
    def apart(cls, lives: dict[str, dict[str, Any]]) -> Self | None:
        """A law each for the `first` and `later` lives, if that beats one for `all` of them."""
        pooled, first, later = (best_fit(lives[which]) for which in ("all", "first", "later"))
        if not (pooled and first and later) or first.aicc + later.aicc > pooled.aicc - AICC_APART:
            return None
        one, rest = first.law.for_planning(), later.law.for_planning()
        doubts = [(cls(a, rest), cls(b, rest)) for a, b in _either_side(first)]
        doubts += [(cls(one, a), cls(one, b)) for a, b in _either_side(later)]
        rivals = _rival(lives["first"], first), _rival(lives["later"], later)
        rival = cls(rivals[0] or one, rivals[1] or rest) if any(rivals) else None
        return cls(one, rest, tuple(doubts), rival)

    @classmethod
    def at_observed_rate(cls, failures: int, exposure: float) -> Self:
        """A steady rate, whose logarithm has the standard error 1 / √failures."""
        scale, error = exposure / failures, float(np.exp(failures**-0.5))
        doubt = (cls.known(Exponential(scale / error)), cls.known(Exponential(scale * error)))
        return replace(cls.known(Exponential(scale)), doubts=(doubt,))


def _either_side(fit: Fit[Law]) -> list[tuple[Law, Law]]:
    # The axes are those of the correlation, so that they do not depend on the unit of usage.
    errors = np.sqrt(fit.covariance.diagonal())
    variances, axes = np.linalg.eigh(fit.covariance / np.outer(errors, errors))
    steps = (axes * np.sqrt(np.maximum(variances, 0.0))).T * errors
    law, free = type(fit.law), fit.law.free
    return [
        (law.from_free(free - step).for_planning(), law.from_free(free + step).for_planning())
        for step in steps
    ]


def _rival(life: dict[str, Any], chosen: Fit[Law]) -> Law | None:
    if life["pinned"] or life["best"] == Weibull.name:
        return None
    weibull = Fit.from_dict(Weibull.name, life["fits"][Weibull.name])
    return weibull.law if weibull.aicc - chosen.aicc < AICC_RIVAL else None
