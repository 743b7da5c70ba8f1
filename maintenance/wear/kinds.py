"""How the wear of each parameter is projected."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column
from fleet.models.catalogue import Parameter
from fleet.models.people import Actor
from maintenance.models.condition import WearRule
from maintenance.wear.writes import WearRuleWriter


class WearRuleKind(Kind):
    def visible(self, actor: Actor) -> QuerySet[Any]:
        return super().visible(actor).select_related("parameter__component")

    def value_of(self, instance: Any, column: Column) -> Any:
        owner = instance.parameter if column.name == "component" else instance
        return super().value_of(owner, column)


register(
    WearRuleKind(
        "wear-rules",
        _("Rules of wear"),
        WearRule,
        (
            Column.of(Parameter, "component", required=True, example="PUMP"),
            Column.of(WearRule, "parameter", label=_("parameter"), required=True, example="play"),
            Column.of(WearRule, "method", example="least_squares"),
            Column.of(WearRule, "risk", label=_("accepted risk"), example=0.05),
            Column.of(WearRule, "warning_zone", label=_("warning zone"), example=0.25),
        ),
        WearRuleWriter,
        files_only=True,
    )
)
