from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.kinds.base import Row
from fleet.models.catalogue import Parameter
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from maintenance.models.condition import WearRule


@transaction.atomic
def set_wear_rule(*, parameter: Parameter, values: Mapping[str, Any]) -> WearRule:
    """Change how a parameter's wear is projected, and the risk that inspections may leave."""
    rule = WearRule.objects.select_for_update().get_or_create(parameter=parameter)[0]
    for name, value in values.items():
        setattr(rule, name, value)
    rule.full_clean()
    rule.save()
    mark_changed(parameter.component.fitments.values_list("model", flat=True))
    return rule


class WearRuleWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        component = self.find.component(row["component"])
        parameter = component.parameters.filter(code__iexact=row["parameter"]).first()
        if parameter is None:
            message = _("This component has no parameter “%(code)s”.")
            raise refuse("parameter", message, code=row["parameter"])
        values = {name: value for name, value in row.items() if name != "component"}
        found = WearRule.objects.filter(parameter=parameter).first()
        outcome = self.upsert(found, values, parameter=parameter)
        if outcome.status is not Status.UNCHANGED:
            self.changed.update(component.fitments.values_list("model", flat=True))
        return outcome
