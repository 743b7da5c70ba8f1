"""Stored advice as pages and REST read it, beside what people have decided."""

import math
from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from fleet.models.catalogue import VehicleModel
from maintenance.models.strategies import Policy, ServiceLevel, Strategy
from maintenance.stats.intervals import Offer, best_cost
from maintenance.stats.recommendation import LEAST_CHANCE
from maintenance.stats.replacement import NO_COSTS
from maintenance.stats.schedule import interval_on_services
from reliability.engine import read
from reliability.stats import law_from_dict


@dataclass(frozen=True)
class Bid:
    """A supplier's stored row, at its own best interval for some damage."""

    row: dict[str, Any]
    offer: Offer | None = None
    age: float | None = None
    cost_rate: float | None = None


def advice_rows(model: VehicleModel, data: Any = None) -> list[dict[str, Any]]:
    """The parts' stored advice, each with its present `policy`; bare assemblies are left out."""
    data = data or read(model.pk, "intervals").data or {"components": {}}
    policies = {policy.component_id: policy for policy in Policy.objects.filter(model=model)}
    rows = []
    for row in data["components"].values():
        policy = policies.get(row.get("id"))
        if not row.get("failed") and (row["leaf"] or row["life"]["failures"] or policy):
            rows.append({"unit": model.unit, **row, "policy": policy or Policy()})
    return rows


def advice_row(model: VehicleModel, component_id: int) -> dict[str, Any] | None:
    stored = (read(model.pk, "intervals").data or {}).get("components", {}).get(str(component_id))
    rows = advice_rows(model, {"components": {"": {**stored, "leaf": True}}}) if stored else []
    return rows[0] if rows else None


def failed_components(model: VehicleModel, data: Any) -> list[str]:
    failed = [key for key, row in (data or {}).get("components", {}).items() if row.get("failed")]
    return [str(f.component) for f in model.fitments.filter(component__in=failed)] if failed else []


def advised_age(row: dict[str, Any]) -> float | None:
    """The recommended interval, rounded as a person would adopt it."""
    return rounded(row["replacement"]["age"])


def advised_option(row: dict[str, Any]) -> dict[str, Any] | None:
    advice = row["replacement"]
    return row["options"][advice.get("basis", "age")] if advice["age"] else None


def change_of(row: dict[str, Any]) -> dict[str, Any] | None:
    """What adopting the recommended interval is worth, if that is still to do and is advised.

    It is `for_safety`, at whatever `price` a year, or else is likely to pay.
    """
    change, policy, terms = row.get("change"), row["policy"], row["terms"]
    if not change or policy.interval != terms["interval"]:
        return None
    later = (policy.interval or math.inf) > row["replacement"]["age"]
    for_safety = terms["critical"] and later and change["failures"] > 0
    pays = policy.strategy != Strategy.ON_CONDITION and (change["chance"] or 0) >= LEAST_CHANCE
    if not (for_safety or (pays and change["value"] > 0)):
        return None
    return change | {"for_safety": for_safety, "price": -(change["value"] or 0)}


def lacks_costs(row: dict[str, Any]) -> bool:
    return row["replacement"]["reason"] == NO_COSTS


def adoption_url(model_id: int, component_id: int, **values: Any) -> str:
    return reverse("interval-adopt", args=[model_id, component_id], query=values)


def proposes(row: dict[str, Any]) -> bool:
    """A proposal made against an interval that has since been changed no longer stands."""
    return bool(row["proposal"]) and row["policy"].interval == row["terms"]["interval"]


def rounded(age: float | None) -> float | None:
    return None if age is None else float(f"{age:.3g}")


def yearly_saving(row: dict[str, Any], option: dict[str, Any]) -> dict[str, Any]:
    """An option's saving against running to failure, in money a year, as an ESTIMATE."""
    saving, rate = option["saving"], option["cost_rate"]
    if not saving or not row["yearly_usage"]:
        return {"value": None, "lower": None, "upper": None}
    waiting = rate / (1 - saving["value"]) * row["yearly_usage"]
    ends = ("value", "lower", "upper")
    return {end: None if saving[end] is None else saving[end] * waiting for end in ends}


def rank_suppliers(row: dict[str, Any], damage: float) -> list[Bid]:
    """The cheapest per usage first; those that cannot be priced last."""
    bids = []
    for supplier in row["suppliers"]:
        if supplier["reason"]:
            bids.append(Bid(supplier))
            continue
        costs = supplier["preventive_cost"], supplier["repair_cost"]
        offer = Offer(law_from_dict(supplier["law"]), *costs, supplier["wears_out"])
        bids.append(Bid(supplier, offer, *best_cost(offer, damage)))
    return sorted(bids, key=lambda bid: (bid.cost_rate is None, bid.cost_rate))


def level_contents(model: VehicleModel, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each service level, with the components that it should take in and how often.

    `every` is None for a part that is only measured there.
    """
    levels = list(ServiceLevel.objects.filter(model=model))
    contents: dict[int, list[dict[str, Any]]] = {level.pk: [] for level in levels}
    for row in rows if levels else ():
        policy = row["policy"]
        strategy = policy.strategy or row["suggestion"]["strategy"]
        content = {"component": row["component"], "name": row["name"]}
        content["adopted"] = bool(policy.strategy)
        interval = policy.interval or advised_age(row)
        # The stored period is in the component's own unit.
        if interval and row["unit"] != model.unit:
            interval *= levels[0].period / (row["service_period"] or math.inf)
        if strategy == Strategy.ON_CONDITION:
            contents[levels[0].pk].append({**content, "every": None})
        elif strategy != Strategy.RUN_TO_FAILURE and interval and interval >= levels[0].period:
            # The plan moves it to the service before; its level is the longest that falls there.
            kept = interval_on_services(interval, levels[0].period)
            fitting = (lv for lv in reversed(levels) if _divides(lv.period, kept))
            level = next(fitting, levels[0])
            contents[level.pk].append({**content, "every": round(kept / level.period)})
    return [{"level": level, "contents": contents[level.pk]} for level in levels]


def _divides(period: float, interval: float) -> bool:
    return abs(interval / period - round(interval / period)) < 1e-6 and period <= interval * 1.001
