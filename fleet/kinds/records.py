"""Kinds of dated records."""

from collections.abc import Collection, Iterator
from datetime import date
from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, Row, register
from fleet.kinds.columns import Column, Type, columns_of
from fleet.models.people import Actor
from fleet.models.records import Action, Failure, Measurement, Reading, Transfer
from fleet.models.vehicles import Vehicle
from fleet.queries.prepared import fetch
from fleet.tables.values import Moment
from fleet.writes.records import RecordWriter
from fleet.writes.transfers import TransferWriter
from fleet.writes.work import ActionWriter, FailureWriter, MeasurementWriter

VERDICTS = ("meter_status", "hours_status", "reviewed")


class RecordKind(Kind):
    is_record = True

    @property
    def export_columns(self) -> tuple[Column, ...]:
        """A card's `primary` is an id, which would mean nothing in another installation."""
        kept = (column for column in self.columns if column.name != "primary")
        return (*kept, Column.of(self.model, "source"))

    @property
    def file_columns(self) -> tuple[Column, ...]:
        """A file may also say how to create the vehicles that it names."""
        names = {column.name for column in self.columns}
        missing = (name for name in ("model", "depot", "unit") if name not in names)
        return (*self.export_columns, *columns_of(Vehicle, *missing))

    def by_ids(self, actor: Actor, ids: Collection[int]) -> dict[int, Any]:
        if ids and actor is not None and actor.depot_ids is not None:
            ids = self.model.objects.restrict(actor).filter(pk__in=ids).values_list("pk", flat=True)
        return {record.pk: record for record in fetch(self.model, *self._related, id=ids)}

    def row_of(self, instance: Any) -> Row:
        row = {name: getattr(instance, attribute) for name, attribute in self._attributes}
        return row | {column.name: self.value_of(instance, column) for column in self._worked_out}

    @cached_property
    def _attributes(self) -> list[tuple[str, str]]:
        return [(column.name, column.attribute or column.name) for column in self.columns]

    @cached_property
    def _worked_out(self) -> list[Column]:
        """The few columns that are not given just as they are stored."""
        return [c for c in self.columns if c.type is Type.MOMENT or c.name in self._related]

    def value_of(self, instance: Any, column: Column) -> Any:
        value = super().value_of(instance, column)
        if column.type is not Type.MOMENT or value is None:
            return value
        local = value.astimezone(instance.depot.zone)
        precision: Any = instance.precision if column.name == "date" else "time"
        return Moment(local if precision == "time" else local.replace(tzinfo=None), precision)

    def export_rows(self, actor: Actor) -> Iterator[Row]:
        for record in self.visible(actor).filter(voided_at=None).order_by("pk").iterator(2000):
            yield {column.name: self.value_of(record, column) for column in self.export_columns}


def record_kind(name: str, label: Any, model: Any, writer: Any, order: int, *own: Column) -> None:
    columns = (
        Column.of(model, "vehicle", required=True, example="V1"),
        Column.of(model, "date", required=True, example=date(2024, 3, 18)),
        *own,
        Column.of(model, "external_id"),
        Column.of(model, "notes"),
        *columns_of(model, *(name for name in VERDICTS if hasattr(model, name))),
    )
    register(RecordKind(name, label, model, columns, writer, order))


def work_columns(model: Any) -> tuple[Column, ...]:
    return (
        Column.of(model, "meter", example=30_000),
        Column.of(model, "component", example="PUMP"),
        *columns_of(model, "position", "restored_at", "labour_hours", "extra_labour_hours"),
        *columns_of(model, "cost", "supplier", "parts", "hours", "part_off", "part_on"),
    )


record_kind(
    "transfers",
    _("Transfers"),
    Transfer,
    TransferWriter,
    50,
    Column.of(Transfer, "depot", required=True, example="North"),
)
record_kind(
    "readings",
    _("Readings"),
    Reading,
    RecordWriter,
    60,
    Column.of(Reading, "meter", required=True, example=30_000),
    *columns_of(Reading, "new_meter", "hours", "new_hours"),
)
record_kind(
    "failures",
    _("Failure cards"),
    Failure,
    FailureWriter,
    70,
    *work_columns(Failure),
    *columns_of(Failure, "stop", "mode", "kind", "cause", "secondary"),
    Column.of(Failure, "primary", "primary_id", type=Type.INTEGER, minimum=1, maximum=2**53),
    *columns_of(Failure, "remedy", "open", "find_hours", "fix_hours", "damage_cost", "warranty"),
    *columns_of(Failure, "temperature", "load"),
    Column.of(Failure, "symptom", type=Type.TEXT),
    Column.of(Failure, "component_status"),
)
record_kind(
    "actions",
    _("Maintenance actions"),
    Action,
    ActionWriter,
    80,
    Column.of(Action, "type", required=True, example="service"),
    *work_columns(Action),
    *columns_of(Action, "level", "prevented"),
)
record_kind(
    "measurements",
    _("Measurements"),
    Measurement,
    MeasurementWriter,
    90,
    Column.of(Measurement, "component", required=True, example="PUMP"),
    Column.of(Measurement, "parameter", required=True, example="play"),
    Column.of(Measurement, "value", required=True, example=0.2),
    *columns_of(Measurement, "meter", "position"),
)
