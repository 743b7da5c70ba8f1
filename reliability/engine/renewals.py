"""The law by which each component fails, and its renewal function."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fleet.models.catalogue import VehicleModel
from fleet.usage.arrays import Floats
from reliability.engine import Context
from reliability.history import History, figures
from reliability.models.blocks import Block
from reliability.stats import Law, Weibull, renewal_function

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
        if self.law is None or not ages.any():
            return self.rate * ages
        return renewal_function(self.law, float(ages.max()), self.first)(ages)

    def survival(self, ages: Floats) -> Floats:
        """Of the part fitted at the factory."""
        law = self.first or self.law
        return np.exp(-self.rate * ages) if law is None else law.sf(ages)


def entered_laws(model: VehicleModel) -> dict[int, Law]:
    """The Weibull laws that an engineer has given, by their mean life and shape."""
    blocks = Block.objects.filter(model=model).exclude(mean_life=None)
    standard = {block: Weibull(shape=block.shape or 1.0, scale=1.0) for block in blocks}
    return {
        block.component_id: law.scaled((block.mean_life or 0) / law.mean)
        for block, law in standard.items()
    }


def horizon_of(history: History) -> float:
    """The normative life, or else the greatest usage that a vehicle has reached."""
    return history.model.normative_life or float(history.vehicles["end"].to_numpy().max(initial=0))


def ages_to(horizon: float) -> Floats:
    return np.linspace(0, horizon, POINTS if horizon else 1)


def at_horizon(horizon: float, expected: float) -> dict[str, Any]:
    """H, and L₀ = l / H(l)."""
    return {
        "expected_failures": expected,
        "usage_per_failure": horizon / expected if expected else None,
    }


def as_operated(context: Context, component_id: int, failures: int, entered: Law | None) -> Process:
    """First and later lives each follow their own law, once both have enough failures."""
    first, later = (context.life(component_id, which) for which in ("first", "later"))
    if all(life["best"] and not life["weak"] for life in (first, later)):
        return Process(
            "fitted", context.law(component_id, "later"), context.law(component_id, "first")
        )
    law = context.law(component_id)
    if entered and (law is None or context.life(component_id)["weak"]):
        return Process("entered", entered)
    if law:
        return Process("fitted", law)
    history = context.history
    if not failures or not history.exposure or history.only_failed:
        return Process("none")
    positions = len(history.components[component_id].positions)
    return Process("rate", rate=failures / history.exposure / positions)


def as_designed(context: Context, component_id: int) -> Process | None:
    """Every life as good as the first; None where first lives have too few failures to say."""
    first = context.life(component_id, "first")
    if first["weak"] or not first["best"]:
        return None
    return Process("fitted", context.law(component_id, "first"))


def unassigned_rate(history: History) -> float:
    return float(figures.unassigned(history).sum() / history.exposure) if history.exposure else 0.0
