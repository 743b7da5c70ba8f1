"""Did a measure work? Lives before against lives after, and the failures that it avoided."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.special import chdtri

from reliability.stats import Estimate, Lives, NoFit, Weibull, renewal_function
from reliability.stats.arrays import Floats
from reliability.stats.homogeneity import ChiSquare, log_rank
from reliability.stats.regression import WeibullRegression, weibull_regression
from reliability.stats.text import gettext_noop

NOTHING_AFTER = gettext_noop("No part fitted since the measure has run yet.")
TOO_FEW_BEFORE = gettext_noop("Fewer than three parts failed before the measure.")
NONE_FAILED = gettext_noop("No part has failed since the measure, so there is only a lower bound.")
LEAST_FAILURES = 3
# A bound beyond a life this many times longer or shorter is no bound.
WIDEST_RATIO = 200.0

Verdict = Literal["worked", "worse", "not_shown", "unknown"]


@dataclass(frozen=True)
class BeforeAfter:
    """`ratio` is life after over life before. `compared` marks the lives that it rests on.

    `like_with_like` is false where factory-fitted parts had to be set against depot-fitted ones.
    """

    verdict: Verdict
    ratio: Estimate
    avoided: Estimate
    compared: NDArray[np.bool_]
    like_with_like: bool = True
    log_rank: ChiSquare | None = None

    @classmethod
    def withheld(cls, reason: str, compared: NDArray[np.bool_]) -> "BeforeAfter":
        return cls("unknown", Estimate.withheld(reason), Estimate.withheld(reason), compared)


def before_and_after(
    lives: Lives,
    after: NDArray[np.bool_],
    first: NDArray[np.bool_],
    runs: Floats,
    run_is_first: NDArray[np.bool_],
) -> BeforeAfter:
    """Compare first lives with first, and later with later, under one Weibull life ratio.

    A run is the usage of one position since the measure, up to a planned renewal or to the end
    of the records. The failures avoided are those that the old law gives over the runs, less
    those that the new one gives.
    """
    used = lives.age > lives.entry
    failures = lives.failed * lives.count
    alike = [
        stage
        for stage in (first, ~first)
        if failures[stage & ~after].sum() >= LEAST_FAILURES and (stage & after & used).any()
    ]
    compared = used & np.any(alike, axis=0) if alike else used
    if not (after & used).any():
        return BeforeAfter.withheld(NOTHING_AFTER, compared)
    if failures[compared & ~after].sum() < LEAST_FAILURES:
        return BeforeAfter.withheld(TOO_FEW_BEFORE, compared)
    stratified = len(alike) == 2
    if not first[compared].any():  # nothing is known of what factory-fitted parts would have done
        runs, run_is_first = runs[~run_is_first], run_is_first[~run_is_first]
    lives, after = lives.select(compared), after[compared]
    stage = (~first[compared] & stratified).astype(np.intp)
    strata = np.arange(stage.max() + 1)

    @cache
    def fit_at(log_ratio: float) -> WeibullRegression:
        """The best old laws if the ratio were this; with an endless one, the old lives' alone."""
        kept = ~after if np.isinf(log_ratio) else np.ones_like(after)
        return weibull_regression(
            lives.select(kept),
            np.eye(len(strata)),
            row=stage[kept],
            stratum=strata,
            offset=np.where(after, log_ratio, 0.0)[kept],
        )

    def avoided_at(log_ratio: float) -> float:
        fit = fit_at(log_ratio)
        laws = [
            Weibull(shape=float(shape), scale=float(np.exp(log_scale)))
            for shape, log_scale in zip(fit.shapes, fit.coefficients, strict=True)
        ]
        stretch = float(np.exp(-log_ratio))  # lives r times longer see the runs r times shorter
        old, new = (
            _expected_failures(laws, runs * factor, run_is_first) for factor in (1.0, stretch)
        )
        return old - new

    try:
        best, error = np.inf, 0.0
        if lives.failed[after].any():
            design = np.array([[*np.eye(len(strata))[s], a] for s in strata for a in (0, 1)])
            free = weibull_regression(
                lives, design, row=2 * stage + after, stratum=np.repeat(strata, 2)
            )
            best, error = float(free.coefficients[-1]), float(free.standard_errors[-1])
        # The χ² cut-off is a little tight on few failures; this is Bartlett's kind of correction.
        cutoff = chdtri(1, 0.05) / 2 * (1 + 2 * len(strata) / lives.failures)
        floor = fit_at(best).loglik - cutoff

        def margin(log_ratio: float) -> float:
            return fit_at(log_ratio).loglik - floor

        widest = float(np.log(WIDEST_RATIO))
        lower = _crossing(margin, min(best, widest), -max(2 * error, 0.5 * np.isinf(best)), widest)
        upper = _crossing(margin, best, 2 * error, widest) if np.isfinite(best) else None
        # The old law moves with the ratio, so on a few failures the ends can fall out of order.
        ends = (best, lower, np.inf if upper is None else upper)
        counts = [avoided_at(end) for end in ends if end is not None]
        avoided = Estimate(counts[0], None if lower is None else min(counts), max(counts))
    except NoFit as failure:
        return BeforeAfter.withheld(failure.reason, compared)

    verdict: Verdict = "not_shown"
    if lower is not None and lower > 0:
        verdict = "worked"
    elif upper is not None and upper < 0:
        verdict = "worse"
    ratio = Estimate(
        _ratio(best), _ratio(lower), _ratio(upper), None if np.isfinite(best) else NONE_FAILED
    )
    ranks = log_rank(lives, after, stage).test
    return BeforeAfter(verdict, ratio, avoided, compared, bool(alike), ranks)


def economic_effect(avoided: Estimate, cost_per_failure: float, cost: float) -> Estimate:
    """Failures avoided × the cost of one − the cost of the measure."""
    value, lower, upper = (
        None if count is None else count * cost_per_failure - cost
        for count in (avoided.value, avoided.lower, avoided.upper)
    )
    return Estimate(value, lower, upper, avoided.reason)


def _ratio(log_ratio: float | None) -> float | None:
    return None if log_ratio is None or np.isinf(log_ratio) else float(np.exp(log_ratio))


def _crossing(
    margin: Callable[[float], float], inside: float, step: float, widest: float
) -> float | None:
    """Walk from a point inside the bounds to where the margin runs out; None if it never does."""
    if margin(inside) <= 0:
        return inside
    while abs(outside := inside + step) <= widest:
        if margin(outside) < 0:
            return float(scipy.optimize.brentq(margin, inside, outside, xtol=1e-4))
        inside = outside
    return None


def _expected_failures(laws: list[Weibull], runs: Floats, run_is_first: NDArray[np.bool_]) -> float:
    """Σ H(run). `laws` is one law for all, or that of first lives and that of later ones."""
    horizon = float(runs.max(initial=0.0))
    if not horizon:
        return 0.0
    delayed = run_is_first & (len(laws) == 2)
    total = renewal_function(laws[-1], horizon)(runs[~delayed]).sum()
    if delayed.any():
        total += renewal_function(laws[-1], horizon, first=laws[0])(runs[delayed]).sum()
    return float(total)
