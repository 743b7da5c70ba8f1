"""Which card caused which. An id means nothing in another installation, so rows describe both."""

from typing import Any

from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import KINDS, Kind, register
from fleet.kinds.columns import Column
from fleet.models.people import Actor
from fleet.models.records import Failure
from fleet.writes.links import PRIMARY, LinkWriter


class LinkKind(Kind):
    def visible(self, actor: Actor) -> QuerySet[Any]:
        cards = Failure.objects.restrict(actor).live()
        linked = cards.filter(primary__in=cards, primary__vehicle=F("vehicle"))
        return linked.select_related(*self._related, "primary__component", "primary__depot")

    def value_of(self, instance: Any, column: Column) -> Any:
        card = instance.primary if column.name.startswith(PRIMARY) else instance
        return KINDS["failures"].value_of(card, Column.of(Failure, column.attribute or column.name))


register(
    LinkKind(
        "primary-failures",
        _("Links to primary failures"),
        Failure,
        (
            Column.of(Failure, "vehicle", required=True, example="V1"),
            Column.of(Failure, "date", required=True, example="2024-03-18"),
            Column.of(Failure, "component", example="BRAKE"),
            Column.of(Failure, "position"),
            Column.of(
                Failure,
                "primary_date",
                "date",
                label=_("date of the primary failure"),
                required=True,
                example="2024-03-18",
            ),
            Column.of(
                Failure,
                "primary_component",
                "component",
                label=_("component of the primary failure"),
                example="PUMP",
            ),
            Column.of(
                Failure, "primary_position", "position", label=_("position of the primary failure")
            ),
        ),
        LinkWriter,
        files_only=True,
    )
)
