"""Pinned laws and assumed shapes."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column
from reliability.models.laws import LawChoice
from reliability.report.writes import LawWriter

register(
    Kind(
        "laws",
        _("Pinned laws"),
        LawChoice,
        (
            Column.of(LawChoice, "model", required=True, example="T1"),
            Column.of(LawChoice, "component", required=True, example="pump"),
            Column.of(LawChoice, "law", example="weibull"),
            Column.of(LawChoice, "assumed_shape"),
        ),
        LawWriter,
    )
)
