"""Pinning a component's law."""

from django.db import transaction

from fleet.changes import mark_changed
from fleet.history import acting
from fleet.models.catalogue import Fitment
from fleet.models.people import User
from reliability.models.laws import LawChoice


@transaction.atomic
def pin_law(*, fitment: Fitment, law: str, assumed_shape: float | None, actor: User | None) -> None:
    """A blank law leaves the choice to AICc again."""
    values = {"law": law, "assumed_shape": assumed_shape}
    LawChoice(**values).clean_fields(exclude=["model", "component"])
    with acting(actor):
        LawChoice.objects.update_or_create(
            model_id=fitment.model_id, component_id=fitment.component_id, defaults=values
        )
    mark_changed([fitment.model_id])
