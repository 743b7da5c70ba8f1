"""Pinning a component's law."""

from django.db import transaction

from fleet.kinds.base import Row
from fleet.models.catalogue import Fitment
from fleet.models.people import Actor
from fleet.writes.base import Origin, Outcome, RowWriter, Status
from fleet.writes.store import correct, store
from reliability.models.laws import LawChoice


class LawWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        model, component = self.find.model(row["model"]), self.find.component(row["component"])
        self.find.fitment(model.pk, component)
        # A correction may move the choice to another model.
        outdated = {model.pk, self.target.model_id} if self.target else {model.pk}
        existing = LawChoice.objects.filter(model=model, component=component).first()
        outcome = self.upsert(existing, row, model=model, component=component)
        if outcome.status != Status.UNCHANGED:
            self.changed.update(outdated)
        return outcome


@transaction.atomic
def pin_law(*, fitment: Fitment, law: str, assumed_shape: float | None, actor: Actor) -> None:
    """A blank law leaves the choice to AICc again."""
    values = {"law": law or None, "assumed_shape": assumed_shape}
    choices = LawChoice.objects.filter(model=fitment.model_id, component=fitment.component_id)
    if choice := choices.first():
        correct(kind="laws", pk=choice.pk, changes=values, actor=actor)
    else:
        row = {"model": fitment.model.code, "component": fitment.component.code, **values}
        store(kind="laws", rows=[row], origin=Origin(actor=actor))
