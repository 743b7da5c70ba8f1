"""The one recommendation for a part: safety first, then cost. And what following it is worth."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from maintenance.stats.demand import first_failures
from maintenance.stats.intervals import cycle_optimum, reliability_interval, saving_at
from maintenance.stats.replacement import advise_replacement, cost_rate
from maintenance.stats.rules import likely_laws
from maintenance.stats.strategy import BY_RELIABILITY, suggest_strategy
from reliability.stats import Fit, Law, best_fit
from reliability.stats.arrays import Floats
from reliability.stats.text import gettext_noop

LEAST_CHANCE = 0.9
# A saving of this many standard errors needs no draws to be sure of.
SURE = 4.0

MAY_BE_NIL = gettext_noop(
    "Run to failure for now: an early replacement may well save nothing. "
    "More failures will settle it."
)
REQUIRED = gettext_noop("That is the age that keeps the reliability required of it.")


@dataclass(frozen=True)
class Change:
    """What another interval saves in a year: money with its bounds, and failures."""

    failures: float
    value: float | None = None
    lower: float | None = None
    upper: float | None = None
    chance: float | None = None


def recommend(
    life: dict[str, Any],
    preventive_cost: float | None,
    failure_cost: float | None,
    *,
    critical: bool,
    measured: bool,
    required: float,
    rule: str = "age",
) -> dict[str, Any]:
    """What `advise_replacement` gives, corrected for safety and for doubt.

    It adds the `strategy`, `why` that one, and the `basis` of the age, which is a rule's name. For
    a measured part the age is that at which to replace one that nobody has measured.
    """
    advice = advise_replacement(life, preventive_cost, failure_cost)
    advice["basis"] = "age"
    fit = best_fit(life)
    costs = None if advice["law"] is None else (advice["preventive_cost"], advice["failure_cost"])
    if fit and life["wears_out"]:
        law = fit.law.for_planning()
        if rule == "cycle" and costs and (age := cycle_optimum(law, *costs)):
            advice = _at(advice, law, age, "cycle")
        if critical or rule == "reliability":
            age = reliability_interval(law, required)
            if rule == "reliability" or age < (advice["age"] or math.inf):
                advice = _at(advice, law, age, "reliability")
        elif advice["age"] and costs and not _pays(fit, advice["age"], *costs):
            advice = _at(advice, law, None, "age") | {"verdict": "not_shown", "reason": MAY_BE_NIL}
    suggestion = suggest_strategy(
        measured=measured,
        critical=critical,
        wears_out=bool(fit and life["wears_out"]),
        verdict=advice["verdict"],
        preventive_cost=preventive_cost,
        failure_cost=failure_cost,
    )
    why = MAY_BE_NIL if advice["reason"] == MAY_BE_NIL and not measured else suggestion.reason
    if suggestion.strategy == BY_RELIABILITY and advice["basis"] == "reliability" and not critical:
        why = REQUIRED
    if not advice["age"] and (measured or critical):
        advice |= {"verdict": "on_condition" if measured else "inspect", "reason": why}
    return advice | {"strategy": suggestion.strategy, "why": why}


def _at(advice: dict[str, Any], law: Law, age: float | None, basis: str) -> dict[str, Any]:
    """The advice with another age than the cheapest."""
    other = {"age": age, "basis": basis, "near_best": None, "age_bounds": None}
    if waiting := advice["run_to_failure_cost_rate"]:
        rate = _rate(law, age or math.inf, advice["preventive_cost"], advice["failure_cost"])
        other |= {"cost_rate": rate, "saving": 1 - rate / waiting}
    return advice | other | {"verdict": "replace", "reason": None}


def _pays(fit: Fit[Law], age: float, preventive_cost: float, failure_cost: float) -> bool:
    def share(law: Law) -> float:
        return saving_at(law.for_planning(), [], age, preventive_cost, failure_cost).value

    slopes = np.array([(share(up) - share(down)) / width for down, up, width in fit.neighbours()])
    if share(fit.law) > SURE * math.sqrt(abs(slopes @ fit.covariance @ slopes)):
        return True
    saving = saving_at(fit.law.for_planning(), likely_laws(fit), age, preventive_cost, failure_cost)
    return (saving.chance or 0) >= LEAST_CHANCE


def _rate(law: Law, age: float, preventive: float, failure: float) -> float:
    """Per unit of usage; an infinite age is running to failure."""
    return (
        failure / law.mean if math.isinf(age) else float(cost_rate(law, age, preventive, failure))
    )


def gain(law: Law, now: float, then: float, preventive: float, failure: float) -> float:
    """How much less a unit of usage takes at the interval `then`: of money, hours or failures."""
    return _rate(law, now, preventive, failure) - _rate(law, then, preventive, failure)


def cost_of_waiting(
    law: Law, interval: float, age: Floats, usage: Floats, preventive: float, failure: float
) -> Floats:
    """What it costs to run each part for `usage` more, against replacing it now.

    A failure in that time costs C_f − C_p more. What the part runs first is worth the cost rate.
    """
    law = law.for_planning()
    fails = first_failures(law, age, usage)
    # Far in the tail the difference of integrals is lost in rounding, and little is left to run.
    alive = np.maximum(law.sf(age), 1e-9)
    runs = np.clip((law.integral_sf(age + usage) - law.integral_sf(age)) / alive, 0, usage)
    return fails * (failure - preventive) - runs * _rate(law, interval, preventive, failure)


def worth_of_change(
    fit: Fit[Law],
    now: float,
    then: float,
    preventive_cost: float | None,
    failure_cost: float | None,
    yearly_usage: float,
) -> Change:
    law = fit.law.for_planning()
    failures = gain(law, now, then, 0.0, 1.0) * yearly_usage
    if not preventive_cost or failure_cost is None:
        return Change(failures)
    value, *likely = (
        gain(each, now, then, preventive_cost, failure_cost) * yearly_usage
        for each in (law, *likely_laws(fit))
    )
    known = np.array([each for each in likely if math.isfinite(each)] or [value])
    lower, upper = np.quantile(known, [0.025, 0.975]).tolist()
    return Change(failures, value, min(lower, value), max(upper, value), float(np.mean(known > 0)))
