"""The rules that stand beside age replacement, and what an interval saves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from maintenance.stats.replacement import cost_rate, optimal_replacement
from reliability.stats import Law
from reliability.stats.arrays import Floats


@dataclass(frozen=True)
class Saving:
    """The share of the run-to-failure cost that an interval saves, and the chance that it does."""

    value: float
    lower: float | None
    upper: float | None
    chance: float | None


@dataclass(frozen=True)
class Offer:
    """A supplier's part: its life, a planned replacement's cost, an emergency repair's cost."""

    law: Law
    preventive_cost: float
    repair_cost: float
    wears_out: bool = True


def cycle_cost(
    law: Law, ages: ArrayLike, preventive_cost: float, failure_cost: float, cycle: float
) -> Floats:
    """Z(T) = (T_o / T)·[C_f·F(T) + C_p·R(T)]."""
    ages = np.asarray(ages, dtype=float)
    each = preventive_cost + (failure_cost - preventive_cost) * law.cdf(ages)
    return np.asarray(cycle / ages * each)


def cycle_optimum(law: Law, preventive_cost: float, failure_cost: float) -> float | None:
    """The first local minimum of Z, whatever the cycle; None where Z only falls."""
    if not 0 < preventive_cost < failure_cost:
        return None
    ratio = preventive_cost / (failure_cost - preventive_cost)

    # Z′ has the sign of T·f(T) − F(T) − C_p / (C_f − C_p).
    def slope(age: ArrayLike) -> Floats:
        return np.asarray(np.asarray(age) * law.pdf(age) - law.cdf(age) - ratio)

    # T·f − F peaks at the mode, so the quantiles in between cannot step over a minimum.
    shares = np.concatenate([np.geomspace(1e-12, 0.01, 60), np.linspace(0.012, 0.999, 500)])
    ages = law.quantile(shares)
    ages = ages[ages > 0]
    rising = np.flatnonzero(slope(ages) > 0)
    if not rising.size or rising[0] == 0:
        return None
    low, high = ages[rising[0] - 1], ages[rising[0]]
    return float(scipy.optimize.brentq(lambda age: float(slope(age)), low, high, xtol=low * 1e-10))


def reliability_interval(law: Law, required: float) -> float:
    """The age that a share `required` of the parts reach: R⁻¹(P)."""
    if not 0 < required < 1:
        raise ValueError(f"A required reliability lies between 0 and 1, not {required}.")
    return float(law.quantile(1 - required))


def saving_at(
    law: Law, draws: Sequence[Law], age: float, preventive_cost: float, failure_cost: float
) -> Saving:
    """What replacing at `age` saves under `law`, with 95% bounds over other likely laws."""

    def share(one: Law) -> float:
        rate = float(cost_rate(one, age, preventive_cost, failure_cost))
        return 1 - rate * one.mean / failure_cost

    shares = np.array([share(draw) for draw in draws])
    shares = shares[np.isfinite(shares)]
    if not shares.size:
        return Saving(share(law), None, None, None)
    lower, upper = np.quantile(shares, [0.025, 0.975])
    return Saving(share(law), float(lower), float(upper), float(np.mean(shares > 0)))


def best_cost(offer: Offer, damage: float) -> tuple[float | None, float]:
    """An offer's own best age (None: run to failure) and its cost per usage there."""
    best = optimal_replacement(offer.law, offer.preventive_cost, offer.repair_cost + damage)
    return (best.age, best.cost_rate) if offer.wears_out else (None, best.run_to_failure_cost_rate)
