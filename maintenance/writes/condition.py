from collections.abc import Mapping
from typing import Any

from django.db import transaction

from fleet.changes import mark_changed
from fleet.models.catalogue import Parameter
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
