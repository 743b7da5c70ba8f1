"""Reads vehicles' records from the database and works out their usage."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import QuerySet
from django.utils import timezone

from fleet.models.choices import MeterStatus, Precision
from fleet.models.depots import Depot
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among, read_frame
from fleet.usage import units
from fleet.usage.arrays import Floats, Ints
from fleet.usage.clock import SECONDS_A_DAY, month_numbers, to_days
from fleet.usage.curves import Curves
from fleet.usage.days import Calendar, trace_days
from fleet.usage.meters import Meter
from fleet.usage.trace import Records, Trace, Vehicles, trace_meters

VEHICLE_FIELDS = (
    *("code", "depot", "first_depot", "unit", "observed_from", "original_parts", "meter_rollover"),
    *("in_service_on", "retired_on", "records_from", "complete_to"),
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

    def rows_of(self, vehicle_ids: Any) -> Ints:
        return self.vehicles.index.get_indexer(pd.Index(vehicle_ids, dtype=np.int64))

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
        return self._trace_days() if self.unit == "d" else self._trace_meters()

    def _joined(self, column: str) -> Any:
        frames = self.readings, self.cards, self.actions
        return np.concatenate([frame[column].to_numpy() for frame in frames])

    def _trace_days(self) -> Trace:
        vehicles, time = self.vehicles, self._joined("time")
        offset = self.offsets(vehicles["depot"], np.full(len(vehicles), self.now))
        calendar = Calendar(
            observed_from=vehicles["observed_from"].to_numpy(),
            in_service=vehicles["in_service_on"].to_numpy(),
            records_from=vehicles["records_from"].to_numpy(),
            complete_to=np.minimum(
                vehicles["complete_to"].to_numpy() + 1, np.floor(self.now + offset) + 1
            ),
            retired=vehicles["retired_on"].to_numpy() + 1,
            offset=offset,
        )
        local = time + self.offsets(self._joined("depot"), time)
        local = np.round(local * SECONDS_A_DAY) / SECONDS_A_DAY
        return trace_days(calendar, self.rows_of(self._joined("vehicle")), local)

    def _trace_meters(self) -> Trace:
        vehicles = self.vehicles
        meters = [
            Meter(
                units.DAILY_LIMIT[unit], (size,) if size > 0 else units.ROLL_OVERS[unit], size > 0
            )
            for unit, size in zip(vehicles["unit"], vehicles["meter_rollover"], strict=True)
        ]
        status, precision = self._joined("meter_status"), self._joined("precision")
        meter = np.where(status == MeterStatus.REJECTED.value, np.nan, self._joined("meter"))
        others = np.full(len(self.cards) + len(self.actions), np.nan)
        records = Records(
            vehicle=self.rows_of(self._joined("vehicle")),
            time=self._joined("time"),
            slack=_slack(precision, self._joined("time")),
            meter=meter,
            new_meter=np.r_[self.readings["new_meter"].to_numpy(), others],
            plain=np.arange(len(meter)) < len(self.readings),
            confirmed=status == MeterStatus.CONFIRMED.value,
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
    slack = 1.0 * (precision == Precision.DAY.value)
    monthly = np.flatnonzero(precision == Precision.MONTH.value)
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
) -> Logbook:
    poolable = [other for other in units.DAILY_LIMIT if units.factor(other, unit)]
    frame = read_frame(vehicles.filter(unit__in=poolable), *VEHICLE_FIELDS)
    if as_of:
        frame = frame[~(frame["in_service_on"] > to_days(as_of))]
    wanted: dict[str, Any] = {"voided_at": None}
    if as_of:
        wanted["date__lte"] = as_of

    def read(model: Any, fields: tuple[str, ...]) -> pd.DataFrame:
        rows = model.objects.filter(among("vehicle", frame.index), **wanted)
        return read_frame(rows, *METERED_FIELDS, *fields, time="date")

    return Logbook(
        unit=unit,
        now=to_days(as_of or timezone.now()),
        vehicles=frame,
        readings=read(Reading, ("new_meter",)),
        cards=read(Failure, card_fields),
        actions=read(Action, action_fields),
        zones=dict(Depot.objects.values_list("pk", "time_zone")),
    )
