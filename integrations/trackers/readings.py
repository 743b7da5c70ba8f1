"""Keeps the readings of a vehicle's samples in step with its dashboard."""

from collections import defaultdict
from datetime import timedelta
from operator import itemgetter
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext_noop

from fleet.models.catalogue import Unit
from fleet.models.choices import MeterStatus, Precision
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.queries.statements import rows_of
from fleet.usage.units import factor
from fleet.writes.base import Origin
from fleet.writes.store import correct, store
from integrations.common import journal
from integrations.models.trackers import Sample, Track
from integrations.trackers.counters import Counter, Pace
from integrations.trackers.offsets import Shown, meters
from integrations.trackers.positions import DISTANCE, HOURS

DAY = 86_400
PACES = {DISTANCE: Pace(daily=3600, leap=500, slip=1), HOURS: Pace(daily=24, leap=12, slip=0.1)}
# About the most that a vehicle runs day after day.
LONG_DAY = {DISTANCE: 1000, HOURS: 24}
DAYS_OF = {Precision.DAY.value: 1, Precision.MONTH.value: 31}
# A reading that is off by no more than this, in km, miles or hours, is left as it is.
TOLERANCE = 1
# A few rounds of the schedule. What they miss is put right with the vehicle's next sample.
RECENT = timedelta(minutes=3)

SHOWN = " UNION ALL ".join(
    f"SELECT {pk}, date, precision, meter, meter_status, {new_meter}, hours, hours_status,"
    f" {new_hours} FROM fleet_{table} WHERE vehicle_id = %s AND voided_at IS NULL"
    for table, pk, new_meter, new_hours in (
        ("reading", "id", "new_meter", "new_hours"),
        ("failure", 0, "NULL", "NULL"),
        ("action", 0, "NULL", "NULL"),
    )
)


def columns_of(vehicle: Vehicle) -> dict[str, str]:
    """The counter behind each column of its readings."""
    if vehicle.unit == Unit.DAYS:
        return {}
    return {"meter": HOURS} if vehicle.unit == Unit.HOURS else {"meter": DISTANCE, "hours": HOURS}


def counters_from(state: dict[str, Any]) -> dict[str, Counter]:
    return {name: Counter(pace, state.get(name)) for name, pace in PACES.items()}


def write_readings(
    vehicle: Vehicle, counters: dict[str, Counter], new: list[Sample], origin: Origin
) -> None:
    """Store the `new` samples with their readings, and correct the others, under the lock."""
    samples = Sample.objects.filter(vehicle=vehicle)
    stored = samples.values(
        "pk", "at", DISTANCE, HOURS, "written", "reading", "reading__meter", "reading__hours"
    )
    rows: list[Any] = sorted([*stored, *map(vars, new)], key=itemgetter("at"))
    # One that a person has corrected is a dashboard value like any other.
    ours = {
        row["reading"]: row
        for row in stored
        if row["written"] and all(row[f"reading__{c}"] == v for c, v in row["written"].items())
    }
    records = rows_of(SHOWN, [vehicle.pk] * 3)
    wanted = _values(vehicle, counters, rows, [each for each in records if each[0] not in ours])
    for pk in ours.keys() & {each[0] for each in records}:
        old, values = ours[pk]["written"], wanted[ours[pk]["at"]]
        if any(abs(value - old.get(name, value)) > TOLERANCE for name, value in values.items()):
            correct(kind="readings", pk=pk, changes=values, actor=None)
            samples.filter(pk=ours[pk]["pk"]).update(written=values)
    for sample in new:
        _store(vehicle, sample, wanted[sample.at], origin)


def follow_dashboards() -> None:
    """A value that has just been entered may show that the tracker's offset is another."""
    tracked = Track.objects.values("vehicle")
    if not tracked.exists():
        return
    own = Exists(Sample.objects.filter(reading=OuterRef("pk")))
    vehicles: set[int] = set()
    for records in (Reading.objects.exclude(own), Failure.objects, Action.objects):
        lately = records.filter(vehicle__in=tracked, updated_at__gt=timezone.now() - RECENT)
        vehicles.update(lately.exclude(meter=None, hours=None).values_list("vehicle", flat=True))
    for pk in vehicles:
        with transaction.atomic():
            track = Track.objects.select_for_update().get(pk=pk)
            write_readings(track.vehicle, counters_from(track.counters), [], Origin())


def _values(
    vehicle: Vehicle, counters: dict[str, Counter], rows: list[dict[str, Any]], records: list[Any]
) -> dict[Any, dict[str, float]]:
    """By each sample's time, the columns of its reading."""
    wanted: dict[Any, dict[str, float]] = defaultdict(dict)
    for column, name in columns_of(vehicle).items():
        if not (counted := [row for row in rows if row[name] is not None]):
            continue
        scale = (factor(Unit.KM, vehicle.unit) or 1) if name == DISTANCE else 1
        points = [(row["at"].timestamp() / DAY, row[name]) for row in counted]
        times, totals = np.array([*points, counters[name].latest]).T
        found = meters(times, totals * scale, _shown(records, column), LONG_DAY[name] * scale)
        for row, value in zip(counted, found.tolist(), strict=False):
            wanted[row["at"]][column] = round(value, 1)
    return wanted


def _shown(records: list[Any], column: str) -> list[Shown]:
    found = []
    for _pk, date, precision, *values in records:
        value, status, new = values[:3] if column == "meter" else values[3:]
        if value is not None and status != MeterStatus.REJECTED:
            start = date.timestamp() / DAY
            found.append(Shown(start, start + DAYS_OF.get(precision, 0), value, new))
    return sorted(found, key=lambda each: each[:3])


def _store(vehicle: Vehicle, sample: Sample, values: dict[str, float], origin: Origin) -> None:
    row = {"vehicle": vehicle.code, "date": sample.at, **values}
    try:
        [outcome] = store(kind="readings", rows=[row], origin=origin)
    except ValidationError as error:
        text = gettext_noop("The reading was refused.")
        journal.note(journal.TRACKERS, vehicle.code, text, " ".join(error.messages), ok=False)
    else:
        sample.reading_id, sample.written = outcome.id, values
        journal.note(journal.TRACKERS, vehicle.code, gettext_noop("A reading was kept."), ok=True)
    sample.save()
