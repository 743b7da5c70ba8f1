"""Waybills: the distance or hours of each trip add up to a meter, which needs a first value."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.imports.converting import Line
from fleet.imports.fields import TRIPS
from fleet.imports.shapes import Shaper
from fleet.kinds.base import Row
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.tables.values import Moment


class Trip(NamedTuple):
    moment: Moment
    place: tuple[str, int]
    usage: float | None
    start: float | None

    @property
    def day(self) -> date:
        return self.moment.value.date()


class Trips:
    """Reads the sheets ahead of the loading, since a file need not be in the order of its dates."""

    def __init__(self, shapers: Iterable[Shaper]) -> None:
        # The readings with which the vehicles set out.
        self.openings: list[Row] = []
        self._meters: dict[tuple[str, int], float | None] = {}
        trips = defaultdict(list)
        for shaper in shapers:
            converter, sheet = shaper.converter, shaper.converter.binding.sheet
            if converter.binding.columns.keys().isdisjoint(TRIPS):
                continue
            for number, cells in sheet.rows():
                [line] = shaper([converter.convert(number, cells)])
                row = line.row
                if not line.errors and "vehicle" in row and row.get("date"):
                    usage = None if "meter" in row else _amount(row.get("trip"))
                    trip = Trip(row["date"], (sheet.name, number), usage, row.get("meter_start"))
                    trips[key_of(row["vehicle"])].append(trip)
        for key, own in trips.items():
            own.sort(key=lambda trip: (trip.moment.value.replace(tzinfo=None), trip.start or 0))
            self._add_up(key, own)
        self._any = bool(trips)

    def _add_up(self, key: str, trips: list[Trip]) -> None:
        first = trips[0]
        if first.start is not None:
            self.openings.append({"vehicle": key, "date": first.moment, "meter": first.start})
        counted = [trip for trip in trips if trip.usage is not None and trip.usage >= 0]
        if not counted:
            return
        meter = first.start if first.start is not None else self._setting_out(key, counted)
        for trip in counted:
            meter = None if meter is None else round(meter + (trip.usage or 0), 6)
            self._meters[trip.place] = meter

    def _setting_out(self, key: str, trips: list[Trip]) -> float | None:
        """Go on from the last stored value, or count back from the next. None if that fails."""
        first = trips[0]
        stored = _stored(key)
        if earlier := [meter for day, meter in stored if day < first.day]:
            return earlier[-1]
        meter = 0.0
        if stored:
            day, meter = stored[0]
            meter -= sum(trip.usage or 0 for trip in trips if trip.day <= day)
            if meter < 0:
                return None
        eve = (first.moment.value - timedelta(days=1)).replace(hour=0, minute=0, second=0)
        monthly = first.moment.precision == "month"
        moment = Moment(eve.replace(day=1), "month") if monthly else Moment(eve, "day")
        self.openings.append({"vehicle": key, "date": moment, "meter": meter})
        return meter

    def fill(self, sheet: str, lines: list[Line]) -> None:
        for line in lines if self._any else ():
            usage = _amount(line.row.pop("trip", None))
            line.row.pop("meter_start", None)
            if usage is None or "meter" in line.row:
                continue
            if usage < 0:
                line.errors["trip"] = _("%(value).15g is negative; it must be 0 or more.") % {
                    "value": usage
                }
            elif (meter := self._meters.get((sheet, line.number), 0.0)) is not None:
                line.row["meter"] = meter
            else:
                line.errors["trip"] = _(
                    "These trips add up to more than the vehicle's next stored meter value. "
                    "Undo the import of the later trips, and import the files oldest first."
                )


def _amount(usage: timedelta | float | None) -> float | None:
    return usage / timedelta(hours=1) if isinstance(usage, timedelta) else usage


def _stored(key: str) -> list[tuple[date, float]]:
    """A vehicle's meter values by their local day, the earliest first."""
    vehicle = Vehicle.objects.select_related("depot").filter(key=key).first()
    if vehicle is None:
        return []
    return sorted(
        (moment.astimezone(vehicle.depot.zone).date(), meter)
        for model in (Reading, Failure, Action)
        for moment, meter in model.objects.live()
        .filter(vehicle=vehicle)
        .exclude(meter_status="rejected")
        .values_list("date", "meter")
        if meter is not None
    )
