"""When each strategy was chosen. The back-test plans with what was in force at the time."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, Type
from fleet.models.people import Actor
from maintenance.intervals.history_writes import DecisionWriter
from maintenance.models.strategies import Decision, Policy


class DecisionKind(Kind):
    def visible(self, actor: Actor) -> QuerySet[Any]:
        return super().visible(actor).select_related("policy__model", "policy__component")

    def value_of(self, instance: Any, column: Column) -> Any:
        of_policy = column.name in ("model", "component")
        return super().value_of(instance.policy if of_policy else instance, column)


register(
    DecisionKind(
        "decisions",
        _("History of strategies"),
        Decision,
        (
            Column.of(Policy, "model", required=True, example="T1"),
            Column.of(Policy, "component", required=True, example="PUMP"),
            Column(
                "date", Type.MOMENT, _("date"), True, example="2024-03-18", attribute="decided_at"
            ),
            Column.of(Policy, "strategy", example="scheduled"),
            Column.of(Policy, "interval", example=120000.0),
            Column.of(Decision, "author", label=_("entered by"), type=Type.TEXT),
        ),
        DecisionWriter,
        order=110,
        files_only=True,
    )
)
