"""Depots' monthly temperatures, and the register of measures."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of
from reliability.models.conditions import MonthlyTemperature
from reliability.models.measures import Measure
from reliability.writes.conditions import TemperatureWriter
from reliability.writes.measures import MeasureWriter

register(
    Kind(
        "temperatures",
        _("Monthly temperatures"),
        MonthlyTemperature,
        (
            Column.of(MonthlyTemperature, "depot", required=True, example="North"),
            Column.of(MonthlyTemperature, "month", required=True, example="2024-01"),
            Column.of(MonthlyTemperature, "temperature", required=True, example=-14.5),
        ),
        TemperatureWriter,
    )
)
register(
    Kind(
        "measures",
        _("Measures"),
        Measure,
        (
            Column.of(Measure, "name", required=True, example="Reinforced bracket"),
            Column.of(Measure, "model", required=True, example="T1"),
            Column.of(Measure, "component", required=True, example="pump"),
            Column.of(Measure, "started_on", required=True, example="2024-03-01"),
            *columns_of(Measure, "kind", "depot", "only_modified", "supplier"),
            *columns_of(Measure, "cost", "cost_per_failure", "notes"),
        ),
        MeasureWriter,
    )
)
