"""For each component: the interval that each rule advises, the strategy, and the suppliers."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from maintenance.intervals.suppliers import supplier_offers
from maintenance.intervals.terms import Terms
from maintenance.models.strategies import Rule, ServiceLevel, SupplierOffer
from maintenance.stats.intervals import reliability_interval
from maintenance.stats.replacement import advise_replacement
from maintenance.stats.rules import compare_rules, has_moved
from maintenance.stats.strategy import BY_RELIABILITY, suggest_strategy
from reliability.engine import Context
from reliability.stats import best_law

# Beyond this share of removals, parts taken off before they fail make the failure law too good.
MOST_CAUGHT = 0.2


def replacement_advice(
    context: Context, component: int, terms: Terms
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The advice on age replacement, and the LIFE that it rests on."""
    costs = (terms.preventive.value, terms.failure_cost)
    life = context.life(component)
    used = {"preventive_cost": costs[0], "failure_cost": costs[1]}
    advice = {**advise_replacement(life, *costs), **used, "by_removal": False}
    lives = context.history.lives_of(component)
    if life["best"] and _often_caught(lives):
        to_removal = context.life(component, "removal")
        sooner = advise_replacement(to_removal, *costs)
        if _intervals(to_removal, sooner, terms) < _intervals(life, advice, terms):
            return {**sooner, **used, "by_removal": True}, to_removal
    return advice, life


def advise_component(
    context: Context,
    component: int,
    terms: Terms,
    *,
    yearly_usage: float,
    levels: list[ServiceLevel],
    measured: bool,
    offers: list[SupplierOffer],
) -> dict[str, Any]:
    """`yearly_usage` is that of the model's vehicles in service."""
    cycle = next((level.period for level in levels if level.overhaul), None)
    service_period = levels[0].period if levels else None
    part = context.history.components[component]
    advice, life = replacement_advice(context, component, terms)
    adopted = terms.planned_age if np.isfinite(terms.planned_age) else None
    options = compare_rules(
        life,
        terms.preventive.value,
        terms.failure_cost,
        required=terms.required_reliability,
        cycle=cycle,
        adopted=adopted,
        service_period=service_period,
    )
    advised = options[terms.rule].age
    watched = adopted is not None and terms.strategy == BY_RELIABILITY and life["best"] is not None
    return {
        "id": component,
        "component": part.code,
        "name": part.name or part.code,
        "leaf": part.leaf,
        "measured": measured,
        "terms": {**asdict(terms), "failure_cost": terms.failure_cost},
        "replacement": advice,
        "options": options,
        "proposal": {"interval": advised}
        if watched and has_moved(terms.planned_age, advised)
        else None,
        "suggestion": suggest_strategy(
            measured=measured,
            critical=terms.critical,
            wears_out=life["wears_out"],
            verdict=advice["verdict"],
            preventive_cost=terms.preventive.value,
            failure_cost=terms.failure_cost,
        ),
        "yearly_usage": yearly_usage * len(part.positions),
        "cycle": cycle,
        "service_period": service_period,
        "life": _without_curves(life),
        "suppliers": supplier_offers(context, component, terms, offers),
    }


def _intervals(life: dict[str, Any], advice: dict[str, Any], terms: Terms) -> tuple[float, float]:
    """Those by cost and by reliability, the component's own rule first; inf where there is none."""
    law, by_cost = best_law(life), advice["age"] or np.inf
    by_reliability = np.inf
    if law and life["wears_out"]:
        by_reliability = reliability_interval(law.for_planning(), terms.required_reliability)
    own_first = terms.rule == Rule.RELIABILITY
    return (by_reliability, by_cost) if own_first else (by_cost, by_reliability)


def _often_caught(lives: pd.DataFrame) -> bool:
    caught = int(lives["removed"].to_numpy().sum())
    return caught > MOST_CAUGHT * (caught + lives["failed"].to_numpy().sum())


def _without_curves(life: dict[str, Any]) -> dict[str, Any]:
    """As much of a LIFE as a page needs to try other costs."""
    fits = {name: fit for name, fit in life["fits"].items() if name in (life["best"], "weibull")}
    kept = ("failures", "suspensions", "best", "reason", "pinned", "weak", "wears_out", "level")
    return {**{key: life[key] for key in kept}, "fits": fits}
