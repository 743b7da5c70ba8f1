"""For each component: the interval that each rule advises, the strategy, and the suppliers."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from maintenance.intervals.reading import rounded
from maintenance.intervals.suppliers import supplier_offers
from maintenance.intervals.terms import Terms
from maintenance.models.strategies import ServiceLevel, SupplierOffer
from maintenance.stats.intervals import reliability_interval
from maintenance.stats.recommendation import Change, recommend, worth_of_change
from maintenance.stats.rules import compare_rules, has_moved
from maintenance.stats.schedule import interval_on_services
from maintenance.stats.strategy import BY_RELIABILITY
from reliability.engine import Context
from reliability.stats import best_fit, best_law

# Beyond this share of removals, parts taken off before they fail make the failure law too good.
MOST_CAUGHT = 0.2


def replacement_advice(
    context: Context, component: int, terms: Terms
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The component's one recommendation, and the LIFE that it rests on."""
    context = context.of(component)
    life = context.life(component)
    advice = _recommend(life, terms) | {"by_removal": False}
    if life["best"] and _often_caught(context.history.lives_of(component)):
        to_removal = context.life(component, "removal")
        sooner = _recommend(to_removal, terms)
        if _intervals(to_removal, sooner, terms) < _intervals(life, advice, terms):
            return sooner | {"by_removal": True}, to_removal
    return advice, life


def _recommend(life: dict[str, Any], terms: Terms) -> dict[str, Any]:
    advice = recommend(
        life,
        terms.preventive.value,
        terms.failure_cost,
        critical=terms.critical,
        measured=terms.measured,
        required=terms.required_reliability,
        rule=terms.rule,
    )
    return advice | {"preventive_cost": terms.preventive.value, "failure_cost": terms.failure_cost}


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
    advice, life = replacement_advice(context, component, replace(terms, measured=measured))
    adopted = terms.planned_age if np.isfinite(terms.planned_age) else None
    options = compare_rules(
        life,
        terms.preventive.value,
        terms.failure_cost,
        required=terms.required_reliability,
        cycle=cycle,
        adopted=adopted,
        service_period=service_period,
        critical=terms.critical,
    )
    advised = advice["age"]
    watched = adopted is not None and terms.strategy == BY_RELIABILITY and life["best"] is not None
    return {
        "id": component,
        "component": part.code,
        "name": part.name or part.code,
        "leaf": part.leaf,
        "unit": context.history.of(component).unit,
        "measured": measured,
        "terms": {**asdict(replace(terms, backlog=())), "failure_cost": terms.failure_cost},
        "replacement": advice,
        "options": options,
        "proposal": {"interval": advised}
        if watched and has_moved(terms.planned_age, advised)
        else None,
        "suggestion": {"strategy": advice["strategy"], "reason": advice["why"]},
        "change": _change(life, advice, terms, service_period, yearly_usage * len(part.positions)),
        "yearly_usage": yearly_usage * len(part.positions),
        "cycle": cycle,
        "service_period": service_period,
        "life": _without_curves(life),
        "suppliers": supplier_offers(context.of(component), component, terms, offers),
    }


def _change(
    life: dict[str, Any],
    advice: dict[str, Any],
    terms: Terms,
    service_period: float | None,
    yearly_usage: float,
) -> Change | None:
    """What the advised interval is worth against the present one, both as the plan keeps them."""
    fit, advised = best_fit(life), rounded(advice["age"])
    if not (fit and advised and advice["strategy"] == BY_RELIABILITY):
        return None
    if not has_moved(terms.planned_age, advised):
        return None
    now, then = (interval_on_services(age, service_period) for age in (terms.planned_age, advised))
    costs = terms.preventive.value, terms.failure_cost
    return worth_of_change(fit, now, then, *costs, yearly_usage)


def _intervals(life: dict[str, Any], advice: dict[str, Any], terms: Terms) -> tuple[float, float]:
    """The advised one, and that by reliability; inf where there is none."""
    law, by_reliability = best_law(life), np.inf
    if law and life["wears_out"]:
        by_reliability = reliability_interval(law.for_planning(), terms.required_reliability)
    return advice["age"] or np.inf, by_reliability


def _often_caught(lives: pd.DataFrame) -> bool:
    caught = int(lives["removed"].to_numpy().sum())
    return caught > MOST_CAUGHT * (caught + lives["failed"].to_numpy().sum())


def _without_curves(life: dict[str, Any]) -> dict[str, Any]:
    """As much of a LIFE as a page needs to try other costs."""
    fits = {name: fit for name, fit in life["fits"].items() if name in (life["best"], "weibull")}
    kept = ("failures", "suspensions", "best", "reason", "pinned", "weak", "wears_out", "level")
    return {**{key: life[key] for key in kept}, "fits": fits}
