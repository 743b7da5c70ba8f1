"""One model's stored sums, and the figures that sums give."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from django.utils.translation import gettext_noop

from fleet.models.catalogue import VehicleModel
from fleet.usage import units
from reliability.engine.store import unpack
from reliability.history import figures
from reliability.overview.job import MEASURES
from reliability.stats import Estimate, rates

NO_COSTS = gettext_noop("No card or action of this period gives its cost.")


@lru_cache(128)
def with_arrays(stored: bytes) -> dict[str, Any]:
    """A result of the overview job, to be read and never changed.

    Parsing every model's sums would be half of the page's time, and most have not changed since
    the last request. The stored bytes are the key, so nothing out of date can be found.
    """
    data = unpack(stored)
    columns = data.get("sums", data)
    columns.update({name: np.array(values) for name, values in columns.items()})
    return data


@dataclass(frozen=True)
class Total:
    """A model's measures, summed over some months and depots."""

    unit: str
    sums: dict[str, float]
    spread: float


class ModelSums:
    def __init__(self, model: VehicleModel, stored: dict[str, Any]) -> None:
        self.model, self.stored = model, stored
        self.month, self.depot = (
            np.array(stored["sums"][k], dtype=int) for k in ("month", "depot")
        )
        self.values = np.array([stored["sums"][name] for name in MEASURES], dtype=float)

    def total(self, first: int, last: int, depot_id: int) -> Total:
        rows = (self.month >= first) & (self.month <= last)
        if depot_id:
            rows &= self.depot == depot_id
        sums = dict(zip(MEASURES, (self.values @ rows).tolist(), strict=True))
        return Total(self.model.unit, sums, self.stored["spread"].get(str(depot_id), 0.0))

    def active_months(self) -> list[int]:
        """The first and the last month with usage or failures."""
        active = self.values[[MEASURES.index("exposure"), MEASURES.index("failures")]].any(axis=0)
        months = self.month[active]
        return [int(months.min()), int(months.max())] if len(months) else []


@dataclass(frozen=True)
class Figures:
    """Failures and availability are of all the models; the rest, of those that count in `unit`."""

    unit: str
    failures: int
    availability: Estimate
    downtime_days: float
    exposure: float
    mtbf: Estimate
    cost: float
    cost_per_1000: Estimate


def figures_of(totals: Sequence[Total], unit: str) -> Figures:
    def of_all(name: str) -> float:
        return sum(total.sums[name] for total in totals)

    pooled = [(total, by) for total in totals if (by := units.factor(total.unit, unit))]
    exposure = sum(total.sums["exposure"] * by for total, by in pooled)
    failures, cost, costed = (
        sum(total.sums[name] for total, _ in pooled) for name in ("failures", "cost", "costed")
    )
    excess = sum(total.spread * total.sums["failures"] ** 2 for total, _ in pooled)
    mtbf = rates.mtbf(exposure, failures, dispersion=1 + excess / max(failures, 1))
    if not exposure > 0:
        unit_cost = Estimate.withheld(rates.NO_USAGE)
    else:
        unit_cost = Estimate(1000 * cost / exposure) if costed else Estimate.withheld(NO_COSTS)
    spans = ("down_days", "calendar_days", "stops", "known_stops", "exact_stops")
    return Figures(
        unit=unit,
        failures=round(of_all("failures")),
        availability=figures.operational(*map(of_all, spans)),
        downtime_days=of_all("down_days"),
        exposure=exposure,
        mtbf=mtbf,
        cost=cost,
        cost_per_1000=unit_cost,
    )
