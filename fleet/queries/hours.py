"""The second meter: the same logbook with its hour values in place of the vehicles' own."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Exists, OuterRef, Q

from fleet.models.catalogue import Fitment, Unit
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among, read_frame
from fleet.usage.logbook import Logbook
from fleet.usage.vehicle import VehicleUsage


def has_hours(vehicle_ids: Iterable[int] | None = None) -> bool:
    """Whether any record of these vehicles, or of any at all, gives the hour meter."""
    own = Q() if vehicle_ids is None else among("vehicle", vehicle_ids)
    readings, *work = (
        table.objects.live().filter(own, hours__isnull=False).order_by().values("pk")[:1]
        for table in (Reading, Failure, Action)
    )
    return readings.union(*work, all=True).exists()


def two_meters() -> Q:
    """The vehicles that have shown an hour meter beside their own, or whose parts age by one."""
    shown = Q(Exists(Fitment.objects.filter(model=OuterRef("model"), component__unit=Unit.HOURS)))
    for table in (Reading, Failure, Action):
        records = table.objects.live().filter(vehicle=OuterRef("pk"), hours__isnull=False)
        shown |= Q(Exists(records))
    return shown & ~Q(unit=Unit.HOURS)


def has_two_meters(vehicle: Vehicle) -> bool:
    return Vehicle.objects.filter(two_meters(), pk=vehicle.pk).exists()


def hour_usage(book: Logbook) -> VehicleUsage | None:
    """The second meter of the logbook's one vehicle, if it has one."""
    hours = None if book.unit == Unit.HOURS else hour_logbook(book)
    return None if hours is None else VehicleUsage(hours)


def hour_logbook(book: Logbook) -> Logbook | None:
    """None if no record gives hours. Whatever judges a meter then judges this one alike."""
    if not has_hours(book.vehicles.index):
        return None

    def read(model: Any, *more: str) -> pd.DataFrame:
        rows = model.objects.live().filter(among("vehicle", book.vehicles.index))
        return read_frame(
            rows.filter(hours__isnull=False), *more, meter="hours", meter_status="hours_status"
        )

    readings = read(Reading, "new_hours").rename(columns={"new_hours": "new_meter"})
    return with_values(book, readings=readings, cards=read(Failure), actions=read(Action))


def with_values(book: Logbook, **given: pd.DataFrame) -> Logbook:
    """The logbook in hours, from each table's `meter` and `meter_status` by id."""
    frames = {}
    for name, values in given.items():
        frame: pd.DataFrame = getattr(book, name)
        if name == "readings":
            frame = frame[frame.index.isin(values.index)]
        values = values.reindex(frame.index).fillna({"meter_status": ""})
        frames[name] = frame.assign(**{column: values[column] for column in values.columns})
    # Only "from new" means the same on both meters.
    from_new = book.vehicles["observed_from"] == 0
    vehicles = book.vehicles.assign(
        unit=Unit.HOURS.value, meter_rollover=np.nan, observed_from=np.where(from_new, 0.0, np.nan)
    )
    return replace(book, unit=Unit.HOURS.value, vehicles=vehicles, **frames)  # type: ignore[arg-type]
