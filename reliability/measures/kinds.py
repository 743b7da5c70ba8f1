"""The register of measures."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, columns_of
from reliability.measures.writes import MeasureWriter
from reliability.models.measures import Measure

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
