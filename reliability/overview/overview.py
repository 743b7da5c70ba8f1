"""Everything that the overview and the printed report say."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np
from django.utils import timezone

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.people import Actor
from fleet.models.vehicles import Vehicle
from fleet.usage import units
from fleet.usage.clock import first_day, month_numbers, to_days
from reliability.engine import read_all
from reliability.history.figures import NO_DATES
from reliability.overview.comparison import direction, worse_by_time
from reliability.overview.job import CAUSES, COMPONENT_MEASURES
from reliability.overview.scope import Scope
from reliability.overview.sums import (
    UNDATED_MONTH,
    Figures,
    ModelSums,
    Total,
    figures_of,
    with_arrays,
)
from reliability.stats import Estimate
from reliability.stats.surveillance import discovery_threshold

# A longer period's trend goes by quarters or years, to stay within this many points.
MOST_POINTS = 60


@dataclass(frozen=True)
class Point:
    date_from: date
    date_to: date
    figures: Figures


@dataclass(frozen=True)
class Burden:
    """What one component cost in the period. `component` is None for cards that name none."""

    component: Component | None
    failures: int
    downtime_hours: float
    cost: float
    # The part of `cost` that went on services and preventive work.
    planned_cost: float = 0.0

    @property
    def repair_cost(self) -> float:
        return self.cost - self.planned_cost


@dataclass(frozen=True)
class OddVehicle:
    vehicle: Vehicle
    failures: int
    expected: float
    usage: float
    p_value: float


def _month(day: date) -> int:
    return int(month_numbers([to_days(day)])[0])


class Overview:
    def __init__(self, scope: Scope, actor: Actor) -> None:
        self.scope, self.actor = scope, actor
        self.depot_id = scope.depot.pk if scope.depot else 0
        self._stored = read_all("overview", decode=with_arrays)
        records = VehicleModel.objects.all() if scope.model is None else [scope.model]
        chosen = {model: self._stored[model.pk] for model in records if model.pk in self._stored}
        self.stale = any(stored.stale for stored in chosen.values())
        self.models = [
            ModelSums(model, stored.data) for model, stored in chosen.items() if stored.data
        ]
        self.first, self.last = self._period()

    def _period(self) -> tuple[int, int]:
        scope, now = self.scope, _month(timezone.localdate())
        active = [month for sums in self.models for month in sums.active_months()]
        if not active and self.with_undated and not (scope.date_from or scope.date_to):
            return UNDATED_MONTH, UNDATED_MONTH
        active = active or [now]
        start = None if scope.date_from is None else _month(scope.date_from)
        last = _month(scope.date_to) if scope.date_to else max(*active, start or min(active))
        if start is None:
            whole = scope.date_to or scope.months is None
            start = min(active) if whole else last - (scope.months or 0) + 1
        return min(start, last), last

    @property
    def with_undated(self) -> list[VehicleModel]:
        """The models that have records with no date."""
        return [sums.model for sums in self.models if UNDATED_MONTH in sums.months]

    @property
    def undated(self) -> bool:
        """Whether it shows records with no date, in place of a period."""
        return self.last == UNDATED_MONTH

    @property
    def date_from(self) -> date:
        return first_day(self.first)

    @property
    def date_to(self) -> date:
        return first_day(self.last + 1) - timedelta(1)

    def _totals(self, first: int, last: int) -> list[Total]:
        return [sums.total(first, last, self.depot_id) for sums in self.models]

    @cached_property
    def totals(self) -> dict[VehicleModel, Total]:
        pairs = zip(self.models, self._totals(self.first, self.last), strict=True)
        return {sums.model: total for sums, total in pairs}

    @cached_property
    def by_model(self) -> dict[VehicleModel, Figures]:
        """The models that were in use in the period."""
        return {
            model: self._figures([total], model.unit)
            for model, total in self.totals.items()
            if total.in_use
        }

    @cached_property
    def unit(self) -> str:
        """That of most vehicle-days. Models that cannot be pooled with it are shown apart."""
        days: Counter[str] = Counter()
        for total in self.totals.values():
            days[total.unit] += round(total.sums["calendar_days"])
        return max(days, key=days.__getitem__, default="km")

    @property
    def apart(self) -> list[VehicleModel]:
        return [model for model in self.by_model if not units.factor(model.unit, self.unit)]

    def _figures(self, totals: list[Total], unit: str) -> Figures:
        found = figures_of(totals, unit)
        return replace(found, availability=Estimate.withheld(NO_DATES)) if self.undated else found

    @cached_property
    def figures(self) -> Figures:
        return self._figures(list(self.totals.values()), self.unit)

    @cached_property
    def previous(self) -> Figures:
        """Of the period of the same length just before."""
        return figures_of(self._totals(2 * self.first - self.last - 1, self.first - 1), self.unit)

    @cached_property
    def direction(self) -> str | None:
        return direction(self.models, self.first, self.last, self.depot_id, self.unit)

    @cached_property
    def worse_by_time(self) -> tuple[float, float] | None:
        """Only where the usage on record allows no comparison."""
        if self.direction or self.unit == "d":
            return None
        return worse_by_time(self.models, self.first, self.last, self.depot_id)

    @cached_property
    def trend(self) -> list[Point]:
        if self.undated:
            return []
        length = self.last - self.first + 1
        step = next((n for n in (1, 3, 12) if length <= n * MOST_POINTS), -(-length // MOST_POINTS))
        spans = ((m, min(m + step - 1, self.last)) for m in range(self.first, self.last + 1, step))
        return [
            Point(
                first_day(first),
                first_day(last + 1) - timedelta(days=1),
                figures_of(self._totals(first, last), self.unit),
            )
            for first, last in spans
        ]

    @cached_property
    def causes(self) -> dict[str, int]:
        totals = self.totals.values()
        return {cause: round(sum(total.sums[cause] for total in totals)) for cause in CAUSES}

    @cached_property
    def component_sums(self) -> dict[tuple[int, int], list[float]]:
        """Failures, downtime, cost and planned cost, by model and component."""
        found = {}
        key, models = f"depot/{self.depot_id}", [model.pk for model in self.by_model]
        stored = read_all("overview", key, models, decode=with_arrays)
        for model_id, result in stored.items():
            if result.data:
                month = result.data["month"]
                rows = np.flatnonzero((month >= self.first) & (month <= self.last))
                ids, place = np.unique(result.data["component"][rows], return_inverse=True)
                columns = (result.data.get(name, 0 * month) for name in COMPONENT_MEASURES)
                sums = [np.bincount(place, column[rows]) for column in columns]
                for pk, values in zip(ids.tolist(), np.transpose(sums).tolist(), strict=True):
                    found[model_id, pk] = values
        return found

    @cached_property
    def burdens(self) -> list[Burden]:
        """By component over all the models, the most failures first."""
        rows = defaultdict(list)
        for (_, pk), values in self.component_sums.items():
            rows[pk].append(values)
        sums = {pk: np.sum(values, axis=0) for pk, values in rows.items()}
        components = Component.objects.only("code", "name").in_bulk(list(sums))
        burdens = [
            Burden(components.get(pk), round(values[0]), *values[1:].tolist())
            for pk, values in sums.items()
            if values.any()
        ]
        return sorted(burdens, key=lambda burden: (-burden.failures, -burden.cost))

    @cached_property
    def odd_vehicles(self) -> list[OddVehicle]:
        """Over their whole records. The false-discovery rate is held over the whole fleet."""
        results = [stored.data for stored in self._stored.values() if stored.data]
        suspects = [suspect for result in results for suspect in result["suspects"]]
        tests = sum(result["vehicles_tested"] for result in results)
        threshold = discovery_threshold((suspect["p_value"] for suspect in suspects), tests)
        found = {s["vehicle"]: s for s in suspects if s["p_value"] <= threshold}
        vehicles = Vehicle.objects.restrict(self.actor).filter(pk__in=found)
        if self.scope.model:
            vehicles = vehicles.filter(model=self.scope.model)
        if self.scope.depot:
            vehicles = vehicles.filter(depot=self.scope.depot)
        odd = [
            OddVehicle(**found[vehicle.pk] | {"vehicle": vehicle})
            for vehicle in vehicles.select_related("model", "depot")
        ]
        return sorted(odd, key=lambda each: each.p_value)
