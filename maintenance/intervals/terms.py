"""The terms on which each component is maintained: its strategy and its costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

from fleet.models.catalogue import Fitment, Parameter
from fleet.queries.frames import holds
from maintenance.forecast.consumption import Consumption, load_consumption, planned_replacements
from maintenance.models.strategies import BY_AGE, Criticality, Decision, Policy, Rule
from reliability.history import History

__all__ = ["DEFAULT_RELIABILITY", "Consumption", "Cost", "Terms", "load_consumption", "load_terms"]

DEFAULT_RELIABILITY = 0.9


@dataclass(frozen=True)
class Cost:
    """A typed cost, or else the mean over `records` cards or actions."""

    value: float | None
    typed: bool = False
    records: int = 0


@dataclass(frozen=True)
class Terms:
    strategy: str
    interval: float | None
    rule: str
    required_reliability: float
    critical: bool
    preventive: Cost
    repair: Cost
    damage: Cost
    measured: bool = False
    backlog: Sequence[Sequence[Any]] = ()

    @property
    def failure_cost(self) -> float | None:
        if self.repair.value is None:
            return None
        return self.repair.value + (self.damage.value or 0.0)

    @property
    def planned_age(self) -> float:
        return self.interval if self.strategy in BY_AGE and self.interval else np.inf


def load_terms(history: History, decided_by: datetime | None = None) -> dict[int, Terms]:
    """Each component's terms; with `decided_by`, under the strategy that was in force then."""
    model = history.model
    fitments = {f.component_id: f for f in Fitment.objects.filter(model=model)}
    policies = {p.component_id: p for p in Policy.objects.filter(model=model)}
    if decided_by is not None:
        decisions = Decision.objects.filter(policy__model=model, decided_at__lte=decided_by)
        in_force = {d.policy_id: (d.strategy, d.interval) for d in decisions}
        for each in policies.values():
            each.strategy, each.interval = in_force.get(each.pk, ("", None))
            each.backlog = []
    limited = Parameter.objects.filter(limit__isnull=False)
    measured = set(limited.values_list("component", flat=True))

    cards, costs = history.cards, history.cards[["component", "cost", "damage_cost"]]
    failures = costs[cards["counted"]]
    priced = failures[failures["cost"].notna() | failures["damage_cost"].notna()]
    repairs = _mean_costs(failures["component"], failures["cost"])
    # Most breakdowns need no tow, and their cards leave the damage blank.
    damages = _mean_costs(priced["component"], priced["damage_cost"].fillna(0.0))
    defects = costs[holds(cards["kind"], "defect") & holds(cards["remedy"], "replaced")]
    planned = planned_replacements(history)
    preventives = _mean_costs(defects["component"], defects["cost"])
    preventives |= _mean_costs(planned["component"], planned["cost"])

    terms = {}
    for component in history.components:
        fitment, policy = fitments.get(component, Fitment()), policies.get(component, Policy())
        terms[component] = Terms(
            strategy=policy.strategy,
            interval=policy.interval,
            rule=policy.rule or Rule.AGE.value,
            required_reliability=policy.required_reliability or DEFAULT_RELIABILITY,
            critical=fitment.safety_critical or policy.criticality == Criticality.HIGH,
            preventive=_typed_or(fitment.preventive_cost, preventives.get(component)),
            repair=_typed_or(fitment.failure_cost, repairs.get(component)),
            damage=_typed_or(policy.damage_cost, damages.get(component)),
            measured=component in measured,
            backlog=policy.backlog,
        )
    return terms


def _mean_costs(component: pd.Series, cost: pd.Series) -> dict[int, Cost]:
    groups = cost.groupby(component)
    means, counts = groups.mean(), groups.count()
    return {
        key: Cost(float(mean), records=int(count))
        for key, mean, count in zip(means.index, means, counts, strict=True)
        if mean > 0
    }


def _typed_or(typed: float | None, learnt: Cost | None) -> Cost:
    return Cost(typed, typed=True) if typed is not None else learnt or Cost(None)
