"""What the meters last showed, and what is wrong with a value, as forms need to know it."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, QuerySet, Subquery, When
from django.db.models.functions import Coalesce, Greatest

from fleet.models.catalogue import Unit
from fleet.models.choices import MeterStatus
from fleet.models.records import Action, Failure, Reading
from fleet.models.review import Finding, FindingKind
from fleet.models.vehicles import Vehicle
from fleet.queries.hours import hour_usage
from fleet.usage.clock import to_datetime
from fleet.usage.logbook import read_logbook
from fleet.usage.vehicle import VehicleUsage, last_values, vehicle_usage

KINDS: dict[Any, str] = {Reading: "readings", Failure: "failures", Action: "actions"}


def _usage(vehicle: Vehicle | None, field: str) -> VehicleUsage | None:
    if vehicle is None or vehicle.unit == Unit.DAYS:
        return None
    usage = vehicle_usage(vehicle)
    return usage if field == "meter" else hour_usage(usage.logbook)


def last_value(vehicle: Vehicle | None, field: str = "meter") -> float | None:
    """The last trusted value of its `meter` or its `hours`."""
    usage = _usage(vehicle, field)
    return usage.last_meter if usage else None


def doubts_of(record: Any) -> dict[str, str]:
    """Why a stored record's `meter` or `hours` is in doubt, in English, by field."""
    if type(record) not in KINDS:
        return {}
    given = (field for field in ("meter", "hours") if getattr(record, field) is not None)
    usages = {field: _usage(record.vehicle, field) for field in given}
    kind = KINDS[type(record)]
    doubts = {field: usage and usage.doubt_of(kind, record.pk) for field, usage in usages.items()}
    return {field: doubt for field, doubt in doubts.items() if doubt}


def with_last_meter(vehicles: QuerySet[Vehicle]) -> QuerySet[Any]:
    """Adds `last_meter` and `last_date`, leaving out what the review queue has set aside.

    Cards and actions give meter values too, and an imported history may have no others.
    """
    aside = Finding.objects.filter(
        kind=FindingKind.METER_SET_ASIDE, vehicle=OuterRef("vehicle"), record_id=OuterRef("pk")
    )
    dates, meters = {}, []
    for table, kind in KINDS.items():
        value = Coalesce("new_meter", "meter") if table is Reading else F("meter")
        records = table.objects.live().exclude(meter_status=MeterStatus.REJECTED)
        trusted = records.filter(~Exists(aside.filter(record_kind=kind)), meter__isnull=False)
        last = trusted.filter(vehicle=OuterRef("pk")).order_by("-date", "-pk")[:1]
        name = f"last_{kind}"
        dates[name] = Subquery(last.values("date"))
        meters.append(When(last_date=F(name), then=Subquery(last.values(shown=value))))
    dated = vehicles.alias(**dates).annotate(last_date=Greatest(*dates))
    return dated.annotate(last_meter=Case(*meters))


def last_trusted(vehicles: Iterable[Vehicle]) -> dict[int, tuple[datetime | None, float]]:
    """The same judged now, for vehicles whose newest records the queue has not seen yet."""
    by_unit = defaultdict(list)
    for vehicle in vehicles:
        by_unit[vehicle.unit].append(vehicle.pk)
    books = (
        read_logbook(Vehicle.objects.filter(pk__in=ids), unit) for unit, ids in by_unit.items()
    )
    return {
        pk: (to_datetime(time), meter)
        for book in books
        for pk, (time, meter) in last_values(book, book.trace()).items()
    }
