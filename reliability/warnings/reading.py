"""The early warnings of the whole fleet, from each model's stored tests."""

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
# Records that end no longer ago than this are spoken of as the present.
CURRENT_DAYS = 7


@dataclass(frozen=True)
class Alarm:
    model: VehicleModel
    # None for all failures together.
    component: Component | None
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
    # The last day of the records, and the forecast's bounds.
    until: date | None = None
    usual: list[float] | None = None

    @property
    def days(self) -> int:
        return (self.until - self.since).days + 1 if self.until else RECENT_DAYS

    @property
    def days_old(self) -> int:
        """Since the end of the records that it rests on."""
        return (timezone.localdate() - self.until).days if self.until else 0

    @property
    def excess(self) -> Estimate:
        """The failures beyond those expected, in the `days` that the warning covers."""
        value = self.failures - self.expected
        if self.usual is None:
            return Estimate(value)
        fewest, most = self.usual
        return Estimate(value, max(self.failures - most, 0.0), self.failures - fewest)

    @property
    def subject(self) -> str:
        return str(self.component) if self.component else _("All failures")

    @property
    def unit(self) -> str:
        """Of the ages at failure."""
        return self.component.unit_on(self.model) if self.component else self.model.unit

    @property
    def key(self) -> str:
        return "-".join(str(x.pk if x else 0) for x in (self.model, self.component, self.depot))

    @property
    def place(self) -> str:
        return str(self.depot) if self.depot else _("all depots")

    @property
    def sentence(self) -> str:
        what = _("%(component)s on %(model)s") % vars(self) if self.component else self.model
        if self.days_old <= CURRENT_DAYS:
            sentence = _(
                "%(what)s, %(place)s: failures in the last %(days)s days: "
                "%(failures)s, against about %(expected)s expected."
            )
        else:
            sentence = _(
                "%(what)s, %(place)s: failures in the %(days)s days to %(date)s, where the "
                "records end: %(failures)s, against about %(expected)s expected."
            )
        return sentence % {
            "what": what,
            "place": self.place,
            "days": self.days,
            "date": formats.day(self.until),
            "failures": formats.integer(self.failures),
            "expected": formats.fixed(self.expected, 1 if self.expected < 10 else 0),
        }

    @property
    def cards_url(self) -> str:
        about = {"model": self.model, "component": self.component, "depot": self.depot}
        query = {name: record.pk for name, record in about.items() if record}
        return reverse("cards", query=query | {"counted": 1, "date_from": self.since.isoformat()})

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
        suspect | {"model_id": pk, **_dates(result | suspect)}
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


def _dates(stored: dict[str, Any]) -> dict[str, date]:
    return {key: date.fromisoformat(stored[key]) for key in ("since", "until") if key in stored}


def _explained(suspect: dict[str, Any], found: list[dict[str, Any]]) -> bool:
    """A wide warning adds nothing if those about single depots or components hold most of it."""

    def within(other: dict[str, Any], wide: dict[str, Any]) -> bool:
        keys = ("model_id", "component_id", "depot_id")
        return other is not wide and all(wide[key] in (None, other[key]) for key in keys)

    inner = [other for other in found if within(other, suspect)]
    narrowest = [one for one in inner if not any(within(other, one) for other in inner)]
    excess = sum(other["failures"] - other["expected"] for other in narrowest)
    return bool(2 * excess > suspect["failures"] - suspect["expected"])


def _alarms(found: list[dict[str, Any]]) -> list[Alarm]:
    if not found:
        return []
    models, depots = VehicleModel.objects.in_bulk(), Depot.objects.in_bulk()
    components = Component.objects.in_bulk({suspect["component_id"] for suspect in found})
    notes = Acknowledgement.objects.filter(model__in={suspect["model_id"] for suspect in found})
    seen = {(a.model_id, a.component_id, a.depot_id): a for a in notes.order_by("created_at")}
    alarms = []
    for suspect in found:
        evidence = dict(suspect)
        model, component, depot = (evidence.pop(f"{n}_id") for n in ("model", "component", "depot"))
        note = seen.get((model, component, depot))
        lapsed = suspect.get("until", timezone.localdate()) - timedelta(RECENT_DAYS)
        if note and (
            note.created_at.date() <= lapsed or suspect["failures"] >= REOPEN_GROWTH * note.failures
        ):
            note = None
        # A component may have been merged into another since the job ran.
        if component is None or component in components:
            place = models[model], components.get(component), depots.get(depot)
            alarms.append(Alarm(*place, acknowledgement=note, **evidence))
    return alarms
