"""What people have noted on early warnings."""

from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, Type
from fleet.models.people import Actor
from reliability.models.warnings import Acknowledgement
from reliability.warnings.writes import AcknowledgementWriter


class AcknowledgementKind(Kind):
    def visible(self, actor: Actor) -> QuerySet[Any]:
        rows = super().visible(actor)
        if actor is None or actor.depot_ids is None:
            return rows
        return rows.filter(Q(depot=None) | Q(depot__in=actor.depot_ids))


def _required(name: str, label: Any, example: Any, attribute: str = "") -> Column:
    return Column.of(Acknowledgement, name, attribute, label=label, required=True, example=example)


register(
    AcknowledgementKind(
        "acknowledgements",
        _("Acknowledged warnings"),
        Acknowledgement,
        (
            _required("model", _("model"), "T1"),
            Column.of(Acknowledgement, "component", label=_("component"), example="PUMP"),
            Column.of(Acknowledgement, "depot", label=_("depot")),
            _required("date", _("date"), "2024-03-18 09:30", "created_at"),
            _required("failures", _("number of failures"), 5),
            Column.of(Acknowledgement, "note", type=Type.TEXT),
            Column.of(Acknowledgement, "author", label=_("entered by"), type=Type.TEXT),
        ),
        AcknowledgementWriter,
        files_only=True,
    )
)
