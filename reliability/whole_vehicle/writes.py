from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.people import Actor
from fleet.writes.base import Origin, Outcome, RowWriter, Status, refuse
from fleet.writes.store import correct, store
from reliability.history.tree import read_tree
from reliability.models.blocks import Block


class BlockWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        model, component = self.find.model(row["model"]), self.find.component(row["component"])
        self.find.fitment(model.pk, component)
        part = read_tree(model.pk, ())[component.pk]
        members = {"positions_needed": len(part.positions), "parts_needed": len(part.children)}
        for name, count in members.items():
            if (row.get(name) or 0) > count:
                raise refuse(name, _("This block has only %(count)s of them."), count=count)
        existing = Block.objects.filter(model=model, component=component).first()
        if row.get("shape") and not row.get("mean_life", existing and existing.mean_life):
            raise refuse("mean_life", _("A shape needs a mean life to make a law."))
        # A correction may move the block to another model.
        outdated = {model.pk, self.target.model_id} if self.target else {model.pk}
        outcome = self.upsert(existing, row, model=model, component=component)
        if outcome.status is not Status.UNCHANGED:
            self.changed.update(outdated)
        return outcome


def set_block(*, model: VehicleModel, component: Component, values: Row, actor: Actor) -> None:
    if block := Block.objects.filter(model=model, component=component).first():
        correct(kind="blocks", pk=block.pk, changes=values, actor=actor)
    else:
        row = {"model": model.code, "component": component.code, **values}
        store(kind="blocks", rows=[row], origin=Origin(actor=actor))
