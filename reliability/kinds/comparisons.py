"""Depots' monthly temperatures, the engineer's life factors, and the register of measures."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of
from reliability.models.conditions import ConditionFactor, MonthlyTemperature
from reliability.models.measures import Measure
from reliability.writes.conditions import FactorWriter, TemperatureWriter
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
register(
    Kind(
        "factors",
        _("Life factors of conditions"),
        ConditionFactor,
        (
            *(
                Column.of(ConditionFactor, name, label=label, required=True, example=example)
                for name, label, example in (
                    ("model", _("model"), "T1"),
                    ("condition", _("operating condition"), "season"),
                    ("level", _("level of the condition"), "winter"),
                    ("factor", _("life factor"), 0.8),
                )
            ),
            Column.of(ConditionFactor, "reference", label=_("reference level")),
        ),
        FactorWriter,
        files_only=True,
    )
)
