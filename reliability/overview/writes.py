"""Norms are compared with stored results as those are read, so they put none out of date."""

from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.people import Actor
from fleet.writes.base import Origin, Outcome, RowWriter, refuse
from fleet.writes.store import correct, store
from reliability.models.norms import Norm


class NormWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        model = self.find.model(row["model"])
        component = self.target.component if self.target and "component" not in row else None
        if row.get("component"):
            component = self.find.component(row["component"])
            self.find.fitment(model.pk, component)
        for name in ("availability", "cost_per_1000"):
            if component and row.get(name) is not None:
                raise refuse(name, _("A component's norm is an MTBF. Leave this empty."))
        existing = Norm.objects.filter(model=model, component=component).first()
        return self.upsert(existing, row, model=model, component=component)


@transaction.atomic
def set_norms(*, model: VehicleModel, norms: Mapping[Component | None, Row], actor: Actor) -> None:
    """Set the norms of the whole vehicle (None) and of components. None clears a value."""
    stored: dict[int | None, int] = dict(
        Norm.objects.filter(model=model).values_list("component", "pk")
    )
    for component, values in norms.items():
        if pk := stored.get(component.pk if component else None):
            correct(kind="norms", pk=pk, changes=values, actor=actor)
        elif any(values.values()):
            row = {"model": model.code, "component": component and component.code, **values}
            store(kind="norms", rows=[row], origin=Origin(actor=actor))
