"""One model's stored sums, and the figures that sums give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from django.utils.translation import gettext_noop

from fleet.models.catalogue import VehicleModel
from fleet.usage import units
from fleet.usage.arrays import Flags, Floats, Ints
from fleet.usage.clock import UNDATED, month_numbers, to_days
from reliability.engine.store import unpack
from reliability.history import figures
from reliability.overview.job import MEASURES
from reliability.stats import Estimate, rates

NO_COSTS = gettext_noop("No card or action of this period gives its cost.")
SOME_COSTS = gettext_noop("Many records give no cost, so the true figure may be higher.")
SOME_MODELS = gettext_noop("Models whose records do not give their downtime are left out.")
# A period is partial with less than this share of its time in service on record.
ON_RECORD = 0.8
# Or with more than this share of it in months whose records seem to be missing.
MOST_SILENT = 0.05
MOSTLY_COSTED = 0.8
UNDATED_MONTH = int(month_numbers([to_days(UNDATED)])[0])


@lru_cache(128)
def with_arrays(stored: bytes) -> dict[str, Any]:
    """A result of the overview job, `shared` between requests, with its columns as arrays."""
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
    # Over all its records: those of unfailed vehicles are missing; most give no downtime;
    # they are all meter readings.
    only_failed: bool = False
    untimed: bool = False
    no_work: bool = False

    @property
    def in_use(self) -> bool:
        return any(value for name, value in self.sums.items() if name != "present_days")

    @property
    def timed(self) -> bool:
        """A period with no stops is all uptime only where stops would have been timed."""
        if not self.sums["stops"]:
            return not self.untimed
        return not figures.mostly_unknown(self.sums["stops"], self.sums["known_stops"])


class ModelSums:
    def __init__(self, model: VehicleModel, stored: dict[str, Any]) -> None:
        self.model, self.stored = model, stored
        self.month, self.depot = (
            np.asarray(stored["sums"][k], dtype=int) for k in ("month", "depot")
        )
        # A result stored by an earlier release lacks some measures, and the coverage.
        none = np.zeros(len(self.month))
        self.values = np.array([stored["sums"].get(name, none) for name in MEASURES], dtype=float)
        self.coverage: dict[str, Any] = stored.get("coverage", {})

    def _rows(self, first: int, last: int, depot_id: int) -> Flags:
        rows = (self.month >= first) & (self.month <= last)
        return rows & (self.depot == depot_id) if depot_id else rows

    def by_month(self, measure: str, first: int, last: int, depot_id: int) -> Floats:
        rows = self._rows(first, last, depot_id)
        values = self.values[MEASURES.index(measure), rows]
        return np.bincount(self.month[rows] - first, values, last - first + 1).astype(float)

    def total(self, first: int, last: int, depot_id: int) -> Total:
        rows = self._rows(first, last, depot_id)
        sums = dict(zip(MEASURES, (self.values @ rows).tolist(), strict=True))
        spread = self.stored["spread"].get(str(depot_id), 0.0)
        flags = (self.stored.get(name, False) for name in ("untimed", "no_work"))
        return Total(self.model.unit, sums, spread, self.coverage.get("only_failed", False), *flags)

    @cached_property
    def months(self) -> Ints:
        """Those with usage or failures. A stray date makes none."""
        active = self.values[[MEASURES.index("exposure"), MEASURES.index("failures")]].any(axis=0)
        if self.coverage.get("strays"):
            active &= self.values[MEASURES.index("present_days")] > 0
        return np.unique(self.month[active])

    @property
    def has_stops(self) -> bool:
        return bool(self.values[[MEASURES.index("stops"), MEASURES.index("down_days")]].any())

    def months_at(self, depot_id: int) -> Ints:
        here = self.month[self.depot == depot_id] if depot_id else self.month
        return np.intersect1d(self.months, here)

    def active_months(self) -> list[int]:
        """The first and the last dated month with usage or failures."""
        months = self.months[self.months != UNDATED_MONTH]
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
    # The failures behind the MTBF.
    rated_failures: int = 0
    # Shares of the vehicles' time in service: with usage on record, and in months gone missing.
    on_record: float = 1.0
    silent: float = 0.0
    # The variance of `rated_failures` over Poisson's.
    dispersion: float = 1.0

    @property
    def partial(self) -> bool:
        return self.on_record < ON_RECORD or self.silent > MOST_SILENT


def _sum(totals: Sequence[Total], name: str) -> float:
    return sum(total.sums[name] for total in totals)


def dispersion_of(totals: Sequence[Total], count: str) -> float:
    excess = sum(total.spread * total.sums[count] ** 2 for total in totals)
    return 1 + excess / max(_sum(totals, count), 1)


def figures_of(totals: Sequence[Total], unit: str) -> Figures:
    in_unit = [total for total in totals if units.factor(total.unit, unit)]
    # Models that list only their failed vehicles would spoil the others' rates.
    pooled = [total for total in in_unit if not total.only_failed]
    if not any(total.in_use for total in pooled):
        pooled = in_unit
    exposure = sum(t.sums["exposure"] * (units.factor(t.unit, unit) or 0) for t in pooled)
    failures, cost, costed = (_sum(pooled, name) for name in ("failures", "cost", "costed"))
    dispersion = dispersion_of(pooled, "failures")
    mtbf = rates.mtbf(exposure, failures, dispersion=dispersion)
    if any(total.only_failed for total in pooled):
        mtbf = unit_cost = Estimate.withheld(figures.ONLY_FAILED)
    elif not exposure > 0:
        unit_cost = Estimate.withheld(rates.NO_USAGE)
    elif not costed:
        unit_cost = Estimate.withheld(NO_COSTS)
    else:
        sparse = costed < MOSTLY_COSTED * _sum(pooled, "works")
        unit_cost = Estimate(1000 * cost / exposure, note=SOME_COSTS if sparse else None)
    present = _sum(pooled, "present_days")
    return Figures(
        unit=unit,
        failures=round(_sum(totals, "failures")),
        availability=_availability([total for total in totals if total.in_use]),
        downtime_days=_sum(totals, "down_days"),
        exposure=exposure,
        mtbf=mtbf,
        cost=cost,
        cost_per_1000=unit_cost,
        rated_failures=round(failures),
        dispersion=dispersion,
        on_record=_sum(pooled, "recorded_days") / present if present else 1.0,
        silent=_sum(pooled, "silent_days") / present if present else 0.0,
    )


def _availability(totals: Sequence[Total]) -> Estimate:
    """Of the models that can tell: the others' days would all count as uptime."""
    if totals and all(total.no_work for total in totals):
        return Estimate.withheld(figures.NO_WORK)
    timed = [total for total in totals if total.timed and not total.only_failed]
    # With no stop of their own on record, they would put 100% above the others' repairs.
    if len(timed) < len(totals) and not _sum(timed, "stops"):
        whole = any(not total.timed for total in totals)
        return Estimate.withheld(figures.NO_DOWNTIME if whole else figures.ONLY_FAILED)
    spans = ("down_days", "calendar_days", "stops", "known_stops", "exact_stops")
    estimate = figures.operational(*(_sum(timed, name) for name in spans))
    return replace(estimate, note=SOME_MODELS) if len(timed) < len(totals) else estimate
