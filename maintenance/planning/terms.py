"""The terms on which each component is maintained: strategy, costs, labour and spares used."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pandas as pd

from fleet.models.catalogue import Fitment
from maintenance.models.strategies import BY_AGE, Criticality, Decision, Policy, Rule
from maintenance.planning.basis import FEWEST_FAILURES
from reliability.history import History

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

    @property
    def failure_cost(self) -> float | None:
        if self.repair.value is None:
            return None
        return self.repair.value + (self.damage.value or 0.0)

    @property
    def planned_age(self) -> float:
        return self.interval if self.strategy in BY_AGE and self.interval else np.inf


@dataclass(frozen=True)
class Consumption:
    """What the cards say a component takes. Hours are per job, and None where none are given."""

    failures: int = 0
    spare_share: float = 1.0
    other_spares: int = 0
    other_hours: float = 0.0
    failure_hours: float | None = None
    planned_hours: float | None = None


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

    cards = history.cards[["component", "cost", "damage_cost", "counted", "kind", "remedy"]]
    failures = cards[cards["counted"]]
    priced = failures[failures["cost"].notna() | failures["damage_cost"].notna()]
    repairs = _mean_costs(failures["component"], failures["cost"])
    # Most breakdowns need no tow, and their cards leave the damage blank.
    damages = _mean_costs(priced["component"], priced["damage_cost"].fillna(0.0))
    defects = cards[(cards["kind"] == "defect") & (cards["remedy"] == "replaced")]
    planned = history.actions[history.actions["type"] == "replacement"]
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
        )
    return terms


def load_consumption(history: History) -> dict[int, Consumption]:
    """By component; 0 stands for the cards that name none."""
    cards = history.cards[~history.cards["marks_window"]]
    counted, replaced = cards["counted"], cards["remedy"] == "replaced"
    hours = _labour(cards)
    by_component = pd.DataFrame(
        {
            "failures": counted,
            "replaced": counted & replaced,
            "other": ~counted & replaced,
            "other_hours": hours.where(~counted),
            "hours": hours.where(counted),
            "timed": counted & hours.notna(),
        }
    ).groupby(cards["component"])
    sums = by_component.sum().to_dict("index")
    planned = history.actions[history.actions["type"] == "replacement"]
    planned_hours = _labour(planned).groupby(planned["component"]).mean().dropna().to_dict()

    consumption = {}
    for component in (0, *history.components):
        row = sums.get(component)
        if row is None:
            consumption[component] = Consumption(planned_hours=planned_hours.get(component))
            continue
        failure_hours = row["hours"] / row["timed"] if row["timed"] else None
        consumption[component] = Consumption(
            failures=int(row["failures"]),
            spare_share=_spare_share(row["replaced"], row["failures"]),
            other_spares=int(row["other"]),
            other_hours=row["other_hours"],
            failure_hours=failure_hours,
            planned_hours=planned_hours.get(component, failure_hours),
        )
    return consumption


def _spare_share(replaced: float, failures: float) -> float:
    """One or two repairs in place do not show that no spare will be needed: add a replacement."""
    assumed = failures < FEWEST_FAILURES
    return (replaced + assumed) / (failures + assumed)


def _labour(work: pd.DataFrame) -> pd.Series:
    return work["labour_hours"].add(work["extra_labour_hours"], fill_value=0)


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
