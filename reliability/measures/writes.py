"""The register of measures. A measure is known by its model, component and name."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.kinds.base import Row
from fleet.writes.base import Outcome, RowWriter, refuse
from reliability.models.measures import Measure

JOB = "measures"


class MeasureWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        model, component = self.find.model(row["model"]), self.find.component(row["component"])
        if not model.fitments.filter(component=component).exists():
            message = _("Model %(model)s does not carry “%(component)s”.")
            raise refuse("component", message, model=model.code, component=component.code)
        resolved: Row = {"model": model, "component": component}
        if row.get("depot"):
            resolved["depot"] = self.find.depot(row["depot"])
        existing = Measure.objects.filter(model=model, component=component)
        named = existing.filter(name__iexact=row["name"]).first()
        if current := self.target or named:
            if current.depot_id and not self.find.may_use(current.depot_id):
                raise refuse("depot", _("This measure belongs to another depot."))
            self.changed.add(current.model_id)
        if self.target and named and named != self.target:
            raise refuse("name", _("This component already has a measure of that name."))
        self.changed.add(model.pk)
        return self.upsert(named, row, **resolved)

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        mark_changed(self.changed, job=JOB)


@transaction.atomic
def delete_measure(*, measure: Measure) -> None:
    mark_changed([measure.model_id], job=JOB)
    measure.delete()
