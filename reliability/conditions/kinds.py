"""Depots' monthly temperatures, and the engineer's life factors."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column
from reliability.conditions.writes import FactorWriter, TemperatureWriter
from reliability.models.conditions import ConditionFactor, MonthlyTemperature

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
