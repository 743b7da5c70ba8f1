"""The exchange pool of each component whose numbered parts are repaired and fitted again."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import pvariance
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext_noop

from fleet.models.catalogue import Component
from fleet.models.parts import PartState, TrackedPart
from maintenance.forecast.reading import Forecast, added, read_forecasts
from maintenance.plan.outlook import YEAR
from maintenance.stats.pool import pool_size, turnaround
from reliability.engine import read_all
from reliability.parts.job import PARTS, REPAIRS

FEWEST_REPAIRS = 3
FEW_REPAIRS = gettext_noop("Fewer than three of its repairs have ended, so their time is unknown.")
NO_FORECAST = gettext_noop("There is no forecast of its failures yet.")


@dataclass(frozen=True)
class Pool:
    """With `at_most`, the turnaround runs until the next fitting, and so includes the shelf."""

    component: Component
    shelf: int
    repair: int
    repairs: int
    at_most: bool
    turnaround: float | None = None
    removals: float | None = None
    needed: int | None = None
    reason: str | None = None

    @property
    def short(self) -> int | None:
        return None if self.needed is None else max(self.needed - self.shelf - self.repair, 0)


def read_pools(level: float, depot_ids: Sequence[int] | None = None) -> list[Pool]:
    """One pool a component, shared by these depots or by all. Repair times are the fleet's."""
    days: dict[int, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    counts: dict[str, Counter[int]] = {"planned": Counter(), "in_sets": Counter()}
    for stored in read_all(PARTS, REPAIRS).values():
        for key, repairs in (stored.data or {}).items():
            for kind in ("recorded", "bounded", "waiting"):
                days[int(key)][kind] += repairs[kind]
            for kind, sums in counts.items():
                for depot, count in repairs.get(kind, {}).items():
                    sums[int(key)] += count * (depot_ids is None or int(depot) in depot_ids)
    planned, in_sets = counts.values()
    repaired = Component.objects.filter(pk__in=[pk for pk in days if any(days[pk].values())])
    places: Sequence[int | None] = [None] if depot_ids is None else depot_ids
    forecasts = [each for place in places for each in read_forecasts(None, place).values()]
    units = TrackedPart.objects.once().filter(state__in=[PartState.SHELF, PartState.REPAIR])
    units = units if depot_ids is None else units.filter(depot__in=depot_ids)
    held = {(c, s): n for c, s, n in units.values_list("component", "state").annotate(Count("pk"))}
    return [
        Pool(
            component,
            shelf=held.get((component.pk, PartState.SHELF.value), 0) - in_sets[component.pk],
            repair=held.get((component.pk, PartState.REPAIR.value), 0),
            **_need(component.pk, days[component.pk], forecasts, planned[component.pk], level),
        )
        for component in repaired
    ]


def _need(
    component_id: int,
    days: dict[str, list[float]],
    forecasts: list[Forecast],
    planned: int,
    level: float,
) -> dict[str, Any]:
    at_most = len(days["recorded"]) < FEWEST_REPAIRS and bool(days["bounded"])
    done = days["recorded"] + days["bounded"] if at_most else days["recorded"]
    found: dict[str, Any] = {"repairs": len(done), "at_most": at_most}
    if len(done) < FEWEST_REPAIRS:
        return found | {"reason": FEW_REPAIRS}
    found["turnaround"] = mean_days = turnaround(done, days["waiting"])
    moments = added(each.moments("failures", 12, component_id) for each in forecasts)
    if moments is None:
        return found | {"reason": NO_FORECAST}
    removals = planned + sum(each.own_failures(component_id) or 0.0 for each in forecasts)
    mean, variance = moments
    # What the forecast's variance has beyond Poisson is the error of its rate.
    error = max(variance - mean, 0) / mean**2 if mean else 0.0
    error += pvariance(done) / len(done) / mean_days**2 if mean_days else 0.0
    needed = pool_size(removals / YEAR * mean_days, level, error)
    return found | {"removals": removals, "needed": needed}
