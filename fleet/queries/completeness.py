"""How complete each depot's records are, over the last year."""

from dataclasses import astuple, dataclass
from datetime import timedelta
from statistics import fmean
from typing import Any

from django.db.models import Count, Q
from django.utils import timezone

from fleet.models.catalogue import Unit
from fleet.models.depots import Depot
from fleet.models.people import Actor
from fleet.models.records import Failure
from fleet.models.review import Finding, FindingKind
from fleet.models.vehicles import Vehicle

PERIOD = timedelta(days=365)


@dataclass(frozen=True)
class Shares:
    """Of the cards, or for `readings` the vehicles, that could have it. None where none could."""

    component: float | None
    meter: float | None
    repair_time: float | None
    cause: float | None
    readings: float | None


@dataclass(frozen=True)
class Completeness:
    depot: Depot
    cards: int
    shares: Shares

    @property
    def score(self) -> float | None:
        known = [share for share in astuple(self.shares) if share is not None]
        return fmean(known) if known else None


def _share(part: int, whole: int) -> float | None:
    return max(part, 0) / whole if whole else None


def completeness(actor: Actor) -> list[Completeness]:
    metered, closed = ~Q(vehicle__unit=Unit.DAYS), Q(open=False)
    timed = Q(fix_hours__isnull=False) | Q(restored_at__isnull=False)
    conditions = {
        "cards": Q(),
        "named": Q(component__isnull=False),
        "metered": metered,
        "read": metered & Q(meter__isnull=False),
        "closed": closed,
        "timed": closed & timed,
        "classed": closed & ~Q(cause=""),
    }
    recent = Failure.objects.restrict(actor).live().filter(date__gte=timezone.now() - PERIOD)
    counts = {name: Count("pk", filter=condition) for name, condition in conditions.items()}
    cards: dict[int, Any] = {row["depot"]: row for row in recent.values("depot").annotate(**counts)}
    in_service = Vehicle.objects.filter(retired_on=None).exclude(unit=Unit.DAYS)
    vehicles = dict(in_service.values_list("depot").annotate(Count("pk")))
    unread = Finding.objects.filter(kind=FindingKind.NO_RECENT_READING)
    silent = dict(unread.values_list("depot").annotate(Count("pk")))
    found = []
    for depot in Depot.objects.restrict(actor):
        n, fleet = cards.get(depot.pk, dict.fromkeys(conditions, 0)), vehicles.get(depot.pk, 0)
        shares = Shares(
            component=_share(n["named"], n["cards"]),
            meter=_share(n["read"], n["metered"]),
            repair_time=_share(n["timed"], n["closed"]),
            cause=_share(n["classed"], n["closed"]),
            readings=_share(fleet - silent.get(depot.pk, 0), fleet),
        )
        found.append(Completeness(depot, n["cards"], shares))
    return found
