"""Reads vehicles' records from the database and works out their usage."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from fleet.models.choices import MeterStatus, Precision
from fleet.models.depots import Depot
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among, read_frame
from fleet.queries.frames import holds, joined
from fleet.queries.recall import recall_frame
from fleet.usage import units
from fleet.usage.arrays import Flags, Floats, Ints
from fleet.usage.clock import SECONDS_A_DAY, is_undated, month_numbers, to_days
from fleet.usage.curves import Curves
from fleet.usage.days import Calendar, Presence, find_presence, trace_days
from fleet.usage.meters import Meter
from fleet.usage.spans import Span
from fleet.usage.trace import Records, Trace, Vehicles, trace_meters
from fleet.usage.undated import with_times

VEHICLE_FIELDS = (
    *("code", "depot", "first_depot", "unit", "observed_from", "original_parts", "meter_rollover"),
    *("in_service_on", "retired_on", "records_from", "complete_to"),
    *("file_from", "file_to", "still_in_service"),
    *("road_class", "climate", "load_factor"),
)
METERED_FIELDS = ("vehicle", "depot", "precision", "meter", "meter_status", "reviewed")


@dataclass(frozen=True)
class Logbook:
    """Vehicles of one model with their readings, cards and actions, each a frame indexed by id."""

    unit: str
    now: float
    vehicles: pd.DataFrame
    readings: pd.DataFrame
    cards: pd.DataFrame
    actions: pd.DataFrame
    zones: dict[int, str]
    # That of the whole model, where these are only some of its vehicles.
    span: Span | None = None

    def rows_of(self, vehicle_ids: Any) -> Ints:
        """-1 for a vehicle that is not here."""
        return self._row_of_id.take(np.asarray(vehicle_ids, dtype=np.int64), mode="clip")

    def named_in(self, records: pd.DataFrame) -> Flags:
        """Which vehicles have any of these records."""
        return np.bincount(self.rows_of(records["vehicle"]), minlength=len(self.vehicles)) > 0

    @cached_property
    def _row_of_id(self) -> Ints:
        ids = self.vehicles.index.to_numpy(np.int64)
        rows = np.full(ids.max(initial=0) + 2, -1)
        rows[ids] = np.arange(len(ids))
        return rows

    def offsets(self, depots: Any, times: Floats) -> Floats:
        """Local time less UTC, in days, at these depots and times."""
        offset, depots = np.zeros(len(times)), np.asarray(depots)
        for zone in set(self.zones.values()) - {"UTC"}:
            here = [depot for depot, name in self.zones.items() if name == zone]
            rows = np.isin(depots, here) & ~np.isnan(times)
            seconds = np.round(times[rows] * SECONDS_A_DAY).astype("datetime64[s]")
            local = pd.DatetimeIndex(seconds, tz="UTC").tz_convert(zone).tz_localize(None)
            offset[rows] = (local.to_numpy() - seconds) / np.timedelta64(1, "D")
        return offset

    def midnight(self, column: str, depot: str = "first_depot") -> Floats:
        """When a date of each vehicle began at its depot."""
        day = self.vehicles[column].to_numpy()
        return day - self.offsets(self.vehicles[depot], day)

    def trace(self) -> Trace:
        """Usage in `unit`, for the readings, the cards and the actions, in that order."""
        if self.unit != "d":
            return self._trace_meters()
        vehicle = self.rows_of(self._joined("vehicle"))
        return trace_days(self._calendar, vehicle, self.local_times, self.presence)

    def each_kind(self, values: Any) -> list[Any]:
        """Cut an array over all the records into those of the readings, cards and actions."""
        return np.split(values, np.cumsum([len(self.readings), len(self.cards)]))

    @cached_property
    def local_times(self) -> Floats:
        time = self._joined("time")
        local = time + self.offsets(self._joined("depot"), time)
        return np.round(local * SECONDS_A_DAY) / SECONDS_A_DAY

    @cached_property
    def presence(self) -> Presence:
        local = self.local_times
        days = np.maximum(_slack(self._joined("precision"), self._joined("time")), 1)
        today = np.floor(self.now + self._calendar.offset.max(initial=-1))
        # A reading long after the last card is just what shows that a vehicle ran on.
        firm = self._joined("reviewed") | (np.arange(len(local)) < len(self.readings))
        return find_presence(
            self._calendar,
            self.rows_of(self._joined("vehicle")),
            local,
            until=np.floor(local) + np.clip(today + 1 - np.floor(local), 1, days),
            firm=firm,
            fleet=self.span,
        )

    @cached_property
    def undated(self) -> bool:
        """Whether there are records, and none of them has a date."""
        time = self._joined("time")
        return bool(len(time) and is_undated(time).all())

    def stated(self, column: str, of_file: str) -> Flags:
        """Which vehicles have that date as their own, and not from a file as a whole."""
        vehicles = self.vehicles
        return (vehicles[column].notna() & (vehicles[column] != vehicles[of_file])).to_numpy()

    def _joined(self, column: str) -> Any:
        frames = self.readings, self.cards, self.actions
        return joined(*(frame[column].to_numpy() for frame in frames))

    @cached_property
    def _calendar(self) -> Calendar:
        vehicles = self.vehicles
        offset = self.offsets(vehicles["depot"], np.full(len(vehicles), self.now))
        since = vehicles["observed_from"].to_numpy()
        return Calendar(
            observed_from=since if self.unit == "d" else np.where(since == 0, 0, np.nan),
            in_service=vehicles["in_service_on"].to_numpy(),
            records_from=vehicles["records_from"].to_numpy(),
            complete_to=np.minimum(
                vehicles["complete_to"].to_numpy() + 1, np.floor(self.now + offset) + 1
            ),
            retired=vehicles["retired_on"].to_numpy() + 1,
            offset=offset,
            sure_start=self.stated("records_from", "file_from")
            | vehicles["in_service_on"].notna().to_numpy(),
            sure_end=self.stated("complete_to", "file_to")
            | (vehicles["retired_on"].notna() | vehicles["still_in_service"]).to_numpy(),
        )

    def _trace_meters(self) -> Trace:
        vehicles = self.vehicles
        meters = [
            Meter(
                units.DAILY_LIMIT[unit], (size,) if size > 0 else units.ROLL_OVERS[unit], size > 0
            )
            for unit, size in zip(vehicles["unit"], vehicles["meter_rollover"], strict=True)
        ]
        status, precision = self._joined("meter_status"), self._joined("precision")
        meter = np.where(holds(status, MeterStatus.REJECTED), np.nan, self._joined("meter"))
        time = self._joined("time")
        others = np.full(len(self.cards) + len(self.actions), np.nan)
        records = Records(
            vehicle=self.rows_of(self._joined("vehicle")),
            time=time,
            slack=_slack(precision, time),
            meter=meter,
            new_meter=np.r_[self.readings["new_meter"].to_numpy(), others],
            plain=np.arange(len(meter)) < len(self.readings),
            # With no date there is no pace to doubt a value by.
            confirmed=holds(status, MeterStatus.CONFIRMED) | is_undated(time),
        )
        observed_from = vehicles["observed_from"].to_numpy()
        own = trace_meters(Vehicles(meters, observed_from, self.midnight("in_service_on")), records)
        scale = np.array([units.factor(unit, self.unit) for unit in vehicles["unit"]], dtype=float)
        knots = own.curves
        return replace(
            own,
            usage=own.usage * scale[records.vehicle],
            start=own.start * scale,
            end=own.end * scale,
            curves=Curves(knots.vehicle, knots.time, knots.usage * scale[knots.vehicle]),
        )


def _slack(precision: Any, time: Floats) -> Floats:
    """The length of the day or the month that stands for each record's time."""
    slack = 1.0 * holds(precision, Precision.DAY)
    monthly = np.flatnonzero(holds(precision, Precision.MONTH))
    # A month's first instant at a depot may lie in the month before in UTC.
    month = month_numbers(time[monthly] + 1).astype("datetime64[M]")
    slack[monthly] = ((month + 1).astype("datetime64[D]") - month).astype(float)
    return slack


def read_logbook(
    vehicles: QuerySet[Vehicle],
    unit: str,
    *,
    as_of: datetime | None = None,
    card_fields: tuple[str, ...] = (),
    action_fields: tuple[str, ...] = (),
    keep_as: Hashable = None,
) -> Logbook:
    """With `keep_as`, this process keeps the records under that name, to read fewer next time."""
    poolable = [other for other in units.DAILY_LIMIT if units.factor(other, unit)]
    frame = read_frame(vehicles.filter(unit__in=poolable), *VEHICLE_FIELDS)
    if as_of:
        frame = _known_by(frame, as_of)
    wanted: dict[str, Any] = {"voided_at": None}
    if as_of:
        wanted["date__lte"] = as_of

    def read(model: Any, fields: tuple[str, ...]) -> pd.DataFrame:
        rows = model.objects.filter(**wanted)
        columns = {field: field for field in (*METERED_FIELDS, *fields)} | {"time": "date"}
        if keep_as and not as_of:
            return recall_frame(keep_as, rows, frame.index, columns)
        return read_frame(rows.filter(among("vehicle", frame.index)), **columns)

    readings, cards, actions = with_times(
        read(Reading, ("new_meter",)), read(Failure, card_fields), read(Action, action_fields)
    )
    return Logbook(
        unit=unit,
        now=to_days(as_of or timezone.now()),
        vehicles=frame,
        readings=readings,
        cards=cards,
        actions=actions,
        zones=dict(Depot.objects.values_list("pk", "time_zone")),
    )


def vehicle_logbook(
    vehicle: Vehicle,
    unit: str,
    *,
    card_fields: tuple[str, ...] = (),
    action_fields: tuple[str, ...] = (),
) -> Logbook:
    """One vehicle's. In days, its window depends on the records of its whole model."""
    one = Vehicle.objects.filter(pk=vehicle.pk)
    book = read_logbook(one, unit, card_fields=card_fields, action_fields=action_fields)
    if unit != "d":
        return book
    fleet = read_logbook(Vehicle.objects.filter(model=vehicle.model_id), unit)
    return replace(book, span=fleet.presence.span)


def _known_by(vehicles: pd.DataFrame, moment: datetime) -> pd.DataFrame:
    """The vehicles as they stood then: none that came, or was first named, or left, later."""
    now = to_days(moment)
    earlier: set[int] = set()
    named_later: set[int] = set()
    # A vehicle that came in with its records, and not from a list, exists only through them.
    together = Q(batch=F("vehicle__batch")) | Q(batch=None, vehicle__batch=None)
    for model in (Reading, Failure, Action):
        records = model.objects.filter(among("vehicle", vehicles.index), voided_at=None)
        owners = records.order_by().values_list("vehicle", flat=True).distinct()
        earlier.update(owners.filter(date__lte=moment))
        named_later.update(owners.filter(together, date__gt=moment))
    own_start = vehicles["records_from"].where(vehicles["records_from"] != vehicles["file_from"])
    since = vehicles["in_service_on"].fillna(own_start)
    unnamed = vehicles.index.isin(list(named_later - earlier)) & ~(since <= now)
    known = vehicles[~(vehicles["in_service_on"] > now) & ~unnamed]
    return known.assign(retired_on=known["retired_on"].where(known["retired_on"] <= now))
