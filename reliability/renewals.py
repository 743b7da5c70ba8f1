"""The law by which each component fails, and its renewal function."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fleet.usage.arrays import Floats
from reliability.engine import Context
from reliability.history import History
from reliability.stats import Law, law_from_dict, renewal_function

POINTS = 51


@dataclass(frozen=True)
class Process:
    """The failures of one position.

    `basis` is "fitted" to its lives, "entered" by an engineer, the observed "rate", or "none".
    """

    basis: str
    law: Law | None = None
    first: Law | None = None
    rate: float = 0.0

    def renewal(self, ages: Floats) -> Floats:
        if self.law is None or not ages[-1]:
            return self.rate * ages
        return renewal_function(self.law, float(ages[-1]), self.first)(ages)

    def lasting(self, factor: float) -> "Process":
        """The same, were every life `factor` times as long."""
        law, first = (law and law.scaled(factor) for law in (self.law, self.first))
        return Process(self.basis, law, first, self.rate / factor)


def horizon_of(history: History) -> float:
    """The normative life, or else the greatest usage that a vehicle has reached."""
    return history.model.normative_life or float(history.vehicles["end"].to_numpy().max(initial=0))


def ages_to(horizon: float) -> Floats:
    return np.linspace(0, horizon, POINTS if horizon else 1)


def as_operated(
    context: Context, component_id: int, failures: int, entered: dict[str, Any] | None
) -> Process:
    """First and later lives each follow their own law, once both have enough failures."""
    first, later = (context.life(component_id, which) for which in ("first", "later"))
    if all(life["best"] and not life["weak"] for life in (first, later)):
        return Process(
            "fitted", context.law(component_id, "later"), context.law(component_id, "first")
        )
    law = context.law(component_id)
    if entered and (law is None or context.life(component_id)["weak"]):
        return Process("entered", law_from_dict(entered).for_planning())
    if law:
        return Process("fitted", law)
    history = context.history
    if not failures or not history.exposure:
        return Process("none")
    positions = len(history.components[component_id].positions)
    return Process("rate", rate=failures / history.exposure / positions)


def as_designed(context: Context, component_id: int, operated: Process) -> Process:
    """Every life as good as the first; where first lives give no law of their own, as operated."""
    return Process("fitted", operated.first) if operated.first else operated


def unassigned_rate(history: History) -> float:
    """Failures a unit of usage among stops that name no component."""
    cards = history.cards
    named = cards["stop_number"][cards["component_failure"]]
    unassigned = cards["vehicle_failure"] & ~cards["stop_number"].isin(named)
    return float(unassigned.sum() / history.exposure) if history.exposure else 0.0
