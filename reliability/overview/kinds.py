"""Norms."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column
from reliability.models.norms import Norm
from reliability.overview.writes import NormWriter

register(
    Kind(
        "norms",
        _("Norms"),
        Norm,
        (
            Column.of(Norm, "model", required=True, example="T1"),
            Column.of(Norm, "component"),
            Column.of(Norm, "mtbf", example=25_000),
            Column.of(Norm, "availability", example=0.97),
            Column.of(Norm, "cost_per_1000"),
        ),
        NormWriter,
    )
)
