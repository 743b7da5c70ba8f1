"""Stores what happens to numbered parts away from vehicles."""

from datetime import timedelta

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.kinds.base import Row
from fleet.models.catalogue import Component, convertible
from fleet.models.parts import ARRIVALS, PartEvent, PartEventType
from fleet.models.people import Actor
from fleet.writes.base import Outcome, RowWriter, Status, refuse


class PartEventWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        row = self.kind.row_of(self.target) | row if self.target else row
        component = self.find.component(row["component"], create=self.origin.create_missing)
        depot = self.find.depot(row["depot"], create=self.origin.create_missing)
        if row["date"] > timezone.now().date() + timedelta(days=1):
            raise refuse("date", _("%(date)s is in the future."), date=row["date"].isoformat())
        events = PartEvent.objects.filter(component=component, serial__iexact=row["serial"])
        found = events.filter(date=row["date"], event=row["event"]).first()
        if found and not self.find.may_use(found.depot_id):
            raise refuse("serial", _("This code is in use."))
        if found and not self.target:
            row = row | {"serial": found.serial}
        if self.target:
            self.changed.update(_models_of(self.target.component))
        unit = _unit_of_age(row, component)
        outcome = self.upsert(found, row | unit, component=component, depot=depot)
        if events.filter(event__in=ARRIVALS).count() > 1:
            raise refuse("event", _("This part has been received before."))
        if outcome.status is not Status.UNCHANGED:
            self.changed.update(_models_of(component))
        return outcome


def _models_of(component: Component) -> list[int]:
    return list(component.fitments.values_list("model", flat=True))


def _unit_of_age(row: Row, component: Component) -> Row:
    """An age keeps its unit, so that it stays right whatever the part is fitted to."""
    if row.get("age") is None:
        return {}
    if row["event"] != PartEventType.USED:
        raise refuse("age", _("Only a part that is received used has an age."))
    models = component.fitments.values_list("model__unit", flat=True)
    units = {component.unit} if component.unit else set(models)
    if not row.get("unit") and len(units) != 1:
        raise refuse("unit", _("Say which unit the age is in."))
    unit = row.get("unit") or min(units)
    if units and not any(convertible(unit, each) for each in units):
        message = _("The life of this component is counted in %(unit)s.")
        raise refuse("unit", message, unit=", ".join(sorted(units)))
    return {"unit": unit}


@transaction.atomic
def remove_part_event(*, pk: int, actor: Actor) -> PartEvent:
    event = get_object_or_404(PartEvent.objects.restrict(actor), pk=pk)
    event.delete()
    mark_changed(_models_of(event.component))
    return event
