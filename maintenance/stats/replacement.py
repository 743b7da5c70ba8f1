"""Age replacement: replace a part at age T, or when it fails, whichever comes first."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability.stats import Fit, Law, best_fit
from reliability.stats.arrays import Floats
from reliability.stats.contour import bent
from reliability.stats.curves import finite
from reliability.stats.text import gettext_noop

SMALLEST_SAVING = 0.01
NEAR_BEST = 1.05

NO_COSTS = gettext_noop("Enter the costs of a preventive replacement and of a failure.")
NOT_DEARER = gettext_noop(
    "Run to failure: a failure costs no more than a preventive replacement does."
)
NO_WEAR = gettext_noop("Run to failure: the risk of failure does not rise with age.")
SMALL_SAVING = gettext_noop("Run to failure: replacing early would save under 1%.")
NOT_SHOWN = gettext_noop(
    "Not yet shown to wear out: the bounds on the Weibull shape include 1. "
    "More failures will settle it."
)
FEW_OF_MANY = gettext_noop(
    "Not yet shown to wear out: most failures were of parts of unknown age, and the law rests on "
    "the few others."
)
LAWS_DISAGREE = gettext_noop(
    "Not yet shown to wear out: a law with no wear fits as well. More failures will settle it."
)

_SEARCH = np.linspace(0, 1, 128)
_ZOOM = np.linspace(0, 1, 24)


@dataclass(frozen=True)
class Replacement:
    """`age` is None for running to failure, and `reason` then says why."""

    age: float | None
    cost_rate: float
    run_to_failure_cost_rate: float
    # The ages that cost within 5% of the best; no upper end if running to failure does too.
    near_best: tuple[float, float | None] | None = None
    reason: str | None = None

    @property
    def saving(self) -> float:
        """As a share of the cost of running to failure."""
        return 0.0 if self.age is None else 1 - self.cost_rate / self.run_to_failure_cost_rate


@np.errstate(divide="ignore")
def cost_rate(law: Law, ages: ArrayLike, preventive_cost: float, failure_cost: float) -> Floats:
    """[C_f·F(T) + C_p·R(T)] / ∫R: the long-run cost per unit of usage."""
    law = law.for_planning()
    cost = preventive_cost + (failure_cost - preventive_cost) * law.cdf(ages)
    return cost / np.maximum(law.integral_sf(ages), 0.0)


def optimal_replacement(law: Law, preventive_cost: float, failure_cost: float) -> Replacement:
    if not (0 < preventive_cost < math.inf and 0 <= failure_cost < math.inf):
        raise ValueError("The preventive cost must be positive, and the failure cost not negative.")
    law, preventive_cost, failure_cost = (
        law.for_planning(),
        float(preventive_cost),
        float(failure_cost),
    )
    waiting = failure_cost / law.mean
    run_to_failure = Replacement(None, waiting, waiting)
    if failure_cost <= preventive_cost:
        return replace(run_to_failure, reason=NOT_DEARER)
    # The rate exceeds C_p / T, so no age below C_p / waiting can pay. Beyond the age at which
    # R = 0.005 the saving, which is under R, is too small.
    last = float(law.quantile(1 - SMALLEST_SAVING / 2))
    first = preventive_cost / waiting / (1.1 * NEAR_BEST) if waiting else math.inf
    if first < last:
        # A narrow law does everything within a small part of that range, so search there too.
        early = max(float(law.quantile(min(1e-3, 1e-3 * preventive_cost / failure_cost))), first)
        ages = np.concatenate([[first], early * (last / early) ** _SEARCH])
        rates = cost_rate(law, ages, preventive_cost, failure_cost)
        if rates.min() < waiting * (1 - SMALLEST_SAVING / 2):
            found = _zoom(law, ages, rates, preventive_cost, failure_cost)
            if found.saving >= SMALLEST_SAVING:
                return found
    young, old = law.hazard(law.quantile([0.01, 0.5]))
    return replace(run_to_failure, reason=SMALL_SAVING if old > young * 1.000001 else NO_WEAR)


def _zoom(law: Law, ages: Floats, rates: Floats, preventive: float, failure: float) -> Replacement:
    """Refine the grid's minimum, and the two ages at which the rate is 5% above it."""
    best, waiting = int(rates.argmin()), failure / law.mean
    # The rate is least where it equals the marginal cost, (C_f − C_p)·hazard.
    around = _between(ages[max(best - 1, 0)], ages[min(best + 1, len(ages) - 1)])
    for _ in range(2):
        costs = cost_rate(law, around, preventive, failure)
        excess = (failure - preventive) * law.hazard(around) - costs
        age, rate = float(np.interp(0, excess, around)), float(costs.min())
        cell = min(max(int(np.searchsorted(around, age)), 1), len(around) - 1)
        around = _between(around[cell - 1], around[cell])
    limit = NEAR_BEST * rate
    # Past the grid's end the rate is within 0.5% of running to failure.
    near = np.flatnonzero(rates <= max(limit, rates[best]))
    low, high = max(near[0], 1), min(near[-1], len(ages) - 2)
    sides = np.array([_between(ages[low - 1], ages[low]), _between(ages[high], ages[high + 1])])
    falling, rising = np.log(cost_rate(law, sides, preventive, failure) / limit)
    lower = math.exp(np.interp(0, -falling, np.log(sides[0])))
    upper = float(np.interp(0, rising, sides[1])) if rising[-1] > 0 else None
    return Replacement(age, rate, waiting, (lower, upper))


def _between(low: float, high: float) -> Floats:
    return low * (high / low) ** _ZOOM


@np.errstate(all="ignore")
def age_bounds(
    fit: Fit[Law], age: float, preventive_cost: float, failure_cost: float, level: float = 0.95
) -> tuple[float | None, float | None]:
    """The optimum at the two ends of the fit's confidence region that move it most.

    No upper end means that running to failure may be as good.
    """

    def pressure(law: Law) -> float:  # h·∫R − F, which is C_p / (C_f − C_p) at the optimum
        law = law.for_planning()
        return float(law.hazard(age) * law.integral_sf(age) - law.cdf(age))

    slopes = np.array([(pressure(up) - pressure(down)) / h for down, up, h in fit.neighbours()])
    if not 0 < np.abs(slopes).max() < math.inf:
        return None, None
    slopes /= np.abs(slopes).max()
    shift = fit.covariance @ slopes
    # With few failures the optimum is far from linear in the parameters, and the two ends miss a
    # part of its range. Simulation puts that at one more failure's worth of the correction.
    shift *= fit.critical_root(level) * math.sqrt((1 + 1 / fit.failures) / (slopes @ shift))
    sooner, later = (
        optimal_replacement(bent(fit, move), preventive_cost, failure_cost).age
        for move in (shift, -shift)
    )
    if sooner is None or later is None:
        return min(age, sooner or later or age), None
    return min(sooner, later, age), max(sooner, later, age)


def advise_replacement(
    life: dict[str, Any], preventive_cost: float | None, failure_cost: float | None
) -> dict[str, Any]:
    """The advice for a result of `analyse_lives`. An age is given only once wear-out is shown."""
    advice: dict[str, Any] = {
        **dict.fromkeys(["age", "cost_rate", "run_to_failure_cost_rate", "reason", "saving"]),
        **{"near_best": None, "age_bounds": None, "verdict": "unknown"},
        **{"preventive_cost": None, "failure_cost": None, "law": None},
    }
    fit = best_fit(life)
    if fit is None:
        return {**advice, "reason": life["reason"]}
    if not preventive_cost or preventive_cost < 0 or failure_cost is None or failure_cost < 0:
        return {**advice, "reason": NO_COSTS}
    preventive_cost, failure_cost = float(preventive_cost), float(failure_cost)
    found = optimal_replacement(fit.law, preventive_cost, failure_cost)
    waiting = finite(found.run_to_failure_cost_rate)
    advice.update(preventive_cost=preventive_cost, failure_cost=failure_cost, law=fit.law.to_dict())
    advice.update(cost_rate=waiting, run_to_failure_cost_rate=waiting, saving=0.0)
    shape = life["fits"].get("weibull", {}).get("shape", math.inf)
    if found.reason == NOT_DEARER or (found.reason == NO_WEAR and life["pinned"]):
        return {**advice, "reason": found.reason, "verdict": "run_to_failure"}
    if life.get("unrepresentative"):
        return {**advice, "reason": FEW_OF_MANY, "verdict": "not_shown"}
    if shape <= 1:
        return {**advice, "reason": NO_WEAR, "verdict": "run_to_failure"}
    if not life["wears_out"]:
        return {**advice, "reason": NOT_SHOWN, "verdict": "not_shown"}
    if found.reason == NO_WEAR:  # the Weibull shape shows wear, and the chosen law none
        return {**advice, "reason": LAWS_DISAGREE, "verdict": "not_shown"}
    if found.age is None or found.near_best is None:
        return {**advice, "reason": found.reason, "verdict": "run_to_failure"}
    return {
        **advice,
        "age": found.age,
        "cost_rate": found.cost_rate,
        "saving": found.saving,
        "near_best": list(found.near_best),
        "age_bounds": list(
            age_bounds(fit, found.age, preventive_cost, failure_cost, life["level"])
        ),
        "verdict": "replace",
    }
