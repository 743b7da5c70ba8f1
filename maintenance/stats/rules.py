"""The three rules for an interval, side by side, for one fitted life."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from maintenance.stats.intervals import (
    Saving,
    cycle_cost,
    cycle_optimum,
    reliability_interval,
    saving_at,
)
from maintenance.stats.replacement import (
    NO_COSTS,
    NO_WEAR,
    NOT_DEARER,
    NOT_SHOWN,
    SMALL_SAVING,
    advise_replacement,
    cost_rate,
)
from maintenance.stats.schedule import interval_on_services
from reliability.stats import Fit, Law, best_fit
from reliability.stats.text import gettext_noop

DRAWS = 200
# An adopted interval stands while the advice stays within this share of it.
TOLERANCE = 0.1

NO_AGE = gettext_noop("This rule gives no age, but a safety-critical part is not left to fail.")
NO_MINIMUM = gettext_noop("The cost per cycle only falls as the interval grows: it has no optimum.")


@dataclass(frozen=True)
class Option:
    """An interval, or the reason for none, and what following it would bring."""

    age: float | None
    reason: str | None = None
    reliability: float | None = None
    cost_rate: float | None = None
    saving: Saving | None = None
    cycle_cost: float | None = None
    per_cycle: float | None = None


def compare_rules(
    life: dict[str, Any],
    preventive_cost: float | None,
    failure_cost: float | None,
    *,
    required: float,
    cycle: float | None,
    adopted: float | None = None,
    service_period: float | None = None,
    critical: bool = False,
) -> dict[str, Option]:
    """Options named age, cycle and reliability; `life` is a LIFE.

    An `adopted` interval is one more, and so is `planned`, if services cut it short in the plan.
    """
    fit = best_fit(life)
    if fit is None:
        options = dict.fromkeys(("age", "cycle", "reliability"), Option(None, life["reason"]))
        return {**options, "adopted": Option(adopted)} if adopted else options
    law = fit.law.for_planning()
    costs = (
        (preventive_cost, failure_cost) if preventive_cost and failure_cost is not None else None
    )
    draws = likely_laws(fit) if costs else []

    def option(age: float | None, reason: str | None) -> Option:
        if age:
            return _assess(law, draws, age, costs, cycle)
        waits = reason in (NOT_DEARER, NO_WEAR, SMALL_SAVING)
        return Option(None, NO_AGE if critical and waits else reason)

    advice = advise_replacement(life, preventive_cost, failure_cost)
    options = {"age": option(advice["age"], advice["reason"])}
    if life["wears_out"]:
        by_cycle = cycle_optimum(law, *costs) if costs else None
        options["cycle"] = option(by_cycle, NO_MINIMUM if costs else NO_COSTS)
        options["reliability"] = option(reliability_interval(law, required), NOT_SHOWN)
    else:
        reason = NO_WEAR if life["fits"].get("weibull", {}).get("shape", 2) <= 1 else NOT_SHOWN
        options["cycle"] = options["reliability"] = option(None, reason)
    if adopted:
        options["adopted"] = option(adopted, None)
        if (planned := interval_on_services(adopted, service_period)) < adopted * 0.999:
            options["planned"] = option(planned, None)
    return options


def likely_laws(fit: Fit[Law]) -> list[Law]:
    """The same draws each time, so that a chance or a bound is the same wherever it is shown."""
    return fit.draw(np.random.default_rng(0), DRAWS)


def has_moved(adopted: float, advised: float | None) -> bool:
    """Whether the records now support another interval than the adopted one, or none."""
    return advised is None or abs(advised / adopted - 1) > TOLERANCE


def _assess(
    law: Law, draws: list[Law], age: float, costs: tuple[float, float] | None, cycle: float | None
) -> Option:
    return Option(
        age,
        reliability=float(law.sf(age)),
        cost_rate=float(cost_rate(law, age, *costs)) if costs else None,
        saving=saving_at(law, draws, age, *costs) if costs and costs[1] else None,
        cycle_cost=float(cycle_cost(law, age, *costs, cycle)) if costs and cycle else None,
        per_cycle=cycle / age if cycle else None,
    )
