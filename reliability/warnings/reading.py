"""The early warnings of the whole fleet, from each model's stored tests."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import Actor
from fleet.ui import formats
from reliability.engine import read_all
from reliability.models.warnings import Acknowledgement
from reliability.stats import Estimate
from reliability.stats.surveillance import discovery_threshold
from reliability.warnings.job import RECENT_DAYS

# An acknowledged warning comes back once its failures have grown by this factor.
REOPEN_GROWTH = 2


@dataclass(frozen=True)
class Alarm:
    model: VehicleModel
    component: Component
    # None for all depots together.
    depot: Depot | None
    since: date
    failures: int
    expected: float
    p_value: float
    basis: str
    vehicles: int
    median_age: float | None
    earlier_median_age: float | None
    mode: str
    supplier: str
    acknowledgement: Acknowledgement | None

    @property
    def excess(self) -> Estimate:
        """The failures beyond those expected, in the `days` that the warning covers."""
        excess, spread = self.failures - self.expected, 2 * math.sqrt(self.expected)
        return Estimate(excess, max(excess - spread, 0.0), min(excess + spread, self.failures))

    @property
    def days(self) -> int:
        return RECENT_DAYS

    @property
    def subject(self) -> str:
        return str(self.component)

    @property
    def key(self) -> str:
        return f"{self.model.pk}-{self.component.pk}-{self.depot.pk if self.depot else 0}"

    @property
    def place(self) -> str:
        return str(self.depot) if self.depot else _("all depots")

    @property
    def sentence(self) -> str:
        return _(
            "%(component)s on %(model)s, %(place)s: failures in the last %(days)s days: "
            "%(failures)s, against about %(expected)s expected."
        ) % {
            "component": self.component,
            "model": self.model,
            "place": self.place,
            "days": RECENT_DAYS,
            "failures": formats.integer(self.failures),
            "expected": formats.fixed(self.expected, 1),
        }

    @property
    def cards_url(self) -> str:
        query = {"model": self.model.pk, "component": self.component.pk, "counted": 1}
        where = {"depot": self.depot.pk} if self.depot else {}
        return reverse("cards", query=query | where | {"date_from": self.since.isoformat()})

    def concerns(self, actor: Actor) -> bool:
        allowed = None if actor is None else actor.depot_ids
        return allowed is None or self.depot is None or self.depot.pk in allowed

    def may_acknowledge(self, actor: Actor) -> bool:
        """It falls silent for everyone, so one about all depots takes a person of all depots."""
        everywhere = actor is None or actor.depot_ids is None
        return everywhere or (self.depot is not None and self.concerns(actor))


@dataclass(frozen=True)
class Watchlist:
    alarms: list[Alarm]
    tests: int
    # Components whose analysis raised an error, and which therefore go unwatched.
    failed: int
    stale: bool

    def within(self, model: VehicleModel | None, depot: Depot | None) -> list[Alarm]:
        return [
            alarm
            for alarm in self.alarms
            if model in (None, alarm.model) and (depot is None or alarm.depot in (None, depot))
        ]

    def find(self, key: str) -> Alarm | None:
        return next((alarm for alarm in self.alarms if alarm.key == key), None)


def watchlist() -> Watchlist:
    stored = read_all("warnings")
    results = {pk: result.data for pk, result in stored.items() if result.data}
    tests = sum(result["tests"] for result in results.values())
    suspects = [
        suspect | {"model_id": pk, "since": date.fromisoformat(result["since"])}
        for pk, result in results.items()
        for suspect in result["suspects"]
    ]
    threshold = discovery_threshold((suspect["p_value"] for suspect in suspects), tests)
    found = [suspect for suspect in suspects if suspect["p_value"] <= threshold]
    found = [suspect for suspect in found if not _explained(suspect, found)]
    return Watchlist(
        _alarms(sorted(found, key=lambda suspect: suspect["p_value"])),
        tests,
        sum(result["failed"] for result in results.values()),
        any(result.stale for result in stored.values()),
    )


def _explained(suspect: dict[str, Any], found: list[dict[str, Any]]) -> bool:
    """A warning about all depots adds nothing if those about single depots hold most of it."""
    local = sum(
        other["failures"] - other["expected"]
        for other in found
        if other["depot_id"] is not None
        and (other["model_id"], other["component_id"])
        == (suspect["model_id"], suspect["component_id"])
    )
    return suspect["depot_id"] is None and 2 * local > suspect["failures"] - suspect["expected"]


def _alarms(found: list[dict[str, Any]]) -> list[Alarm]:
    if not found:
        return []
    models, depots = VehicleModel.objects.in_bulk(), Depot.objects.in_bulk()
    components = Component.objects.in_bulk({suspect["component_id"] for suspect in found})
    recent = Acknowledgement.objects.filter(created_at__gt=timezone.now() - timedelta(RECENT_DAYS))
    seen = {(a.model_id, a.component_id, a.depot_id): a for a in recent.order_by("pk")}
    alarms = []
    for suspect in found:
        evidence = dict(suspect)
        model, component, depot = (evidence.pop(f"{n}_id") for n in ("model", "component", "depot"))
        note = seen.get((model, component, depot))
        if note and suspect["failures"] >= REOPEN_GROWTH * note.failures:
            note = None
        # A component may have been merged into another since the job ran.
        if component in components:
            place = models[model], components[component], depots.get(depot)
            alarms.append(Alarm(*place, acknowledgement=note, **evidence))
    return alarms
