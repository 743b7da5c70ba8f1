from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Fitment, VehicleModel, convertible
from fleet.models.records import Action, Failure, Measurement, Transfer
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from fleet.writes.inserting import insert_coded
from fleet.writes.lookup import FITTING
from fleet.writes.transfers import relocate
from fleet.writes.typed_usage import convert_typed, converted_figures


class ModelWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        model = VehicleModel.objects.filter(key=row["model"].casefold()).first()
        before = self.target or model
        old_unit, was = (before.unit, converted_figures(before, row)) if before else ("", {})
        outcome = self.upsert(model, was | row)
        if outcome.status is not Status.UNCHANGED:
            model = VehicleModel.objects.get(pk=outcome.id)
            for unit in model.vehicles.order_by().values_list("unit", flat=True).distinct():
                if not convertible(unit, model.unit):
                    raise refuse("unit", _("Its vehicles count in %(unit)s."), unit=unit)
            convert_typed(model.pk, old_unit, model.unit)
            self.changed.add(model.pk)
        return outcome


class VehicleWriter(RowWriter):
    def store(self, rows: Iterable[Row]) -> list[Outcome]:
        rows = list(rows)
        self.lock("")
        self.find.preload(Vehicle, self.clean.codes(rows, "vehicle"))
        return super().store(rows)

    def store_row(self, row: Row) -> Outcome:
        found = self.find.existing(Vehicle, row["vehicle"])
        if found and not self.find.may_use(found.depot_id):
            raise refuse("vehicle", _("This code is in use."))
        current = self.target or found
        old_model, old_depot = (current.model_id, current.first_depot_id) if current else (0, 0)
        unit = row.get("unit") or (current.unit if current else None)
        model = self.find.model_for(row["model"], unit)
        resolved = {"model": model, "unit": unit or model.unit, **self._depots(row, current)}
        vehicle = self.assign(found, row, **resolved)
        if vehicle is None:
            self.vehicle_ids.add(current.pk)
            return Outcome(Status.UNCHANGED, current.pk)
        _check_dates(vehicle)
        if current is None:
            vehicle.batch = self.origin.batch
            insert_coded(vehicle)
        else:
            vehicle.save()
        self.find.remember(vehicle)
        if current and vehicle.first_depot_id != old_depot:
            relocate([vehicle.pk])
        if current and model.pk != old_model:
            _fit_recorded_components(vehicle, old_model)
        self.changed.update({model.pk, old_model} - {0})
        self.vehicle_ids.add(vehicle.pk)
        return Outcome(Status.UPDATED if current else Status.CREATED, vehicle.pk)

    def _depots(self, row: Row, vehicle: Vehicle | None) -> Row:
        """With no transfers its depot can be corrected; after one, only a transfer moves it."""
        depot = self.find.depot(row["depot"], create=True)
        first = depot
        if row.get("first_depot"):
            kept = self.find.existing(type(depot), row["first_depot"])
            same = vehicle is not None and kept is not None and kept.pk == vehicle.first_depot_id
            first = self.find.depot(row["first_depot"], "first_depot", create=True, any_depot=same)
        if vehicle is None:
            return {"depot": first, "first_depot": first}
        if not row.get("first_depot") and depot.pk == vehicle.depot_id:
            return {"depot": depot, "first_depot": self.find.depot_by_id(vehicle.first_depot_id)}
        if not Transfer.objects.live().filter(vehicle=vehicle).exists():
            first = depot if depot.pk != vehicle.depot_id else first
            return {"depot": first, "first_depot": first}
        if depot.pk not in (vehicle.depot_id, vehicle.first_depot_id):
            raise refuse("depot", _("This vehicle has transfers. Record one more to move it."))
        if first.pk != vehicle.first_depot_id and not self.find.may_use(vehicle.first_depot_id):
            raise refuse("first_depot", _("Its first records belong to another depot."))
        return {"depot": vehicle.depot, "first_depot": first}


def _check_dates(vehicle: Vehicle) -> None:
    tomorrow = timezone.now().date() + timedelta(days=1)
    for first, last in (("in_service_on", "retired_on"), ("records_from", "complete_to")):
        start, end = getattr(vehicle, first), getattr(vehicle, last)
        if end and end > tomorrow:
            raise refuse(last, _("%(date)s is in the future."), date=end.isoformat())
        if start and end and end < start:
            raise refuse(last, _("It cannot be before %(date)s."), date=start.isoformat())


def _fit_recorded_components(vehicle: Vehicle, old_model_id: int) -> None:
    """A vehicle put under another model takes along the components that its records name."""
    named: set[int | None] = set()
    for records in (Failure, Action, Measurement):
        named.update(records.objects.filter(vehicle=vehicle).values_list("component", flat=True))
    for old in Fitment.objects.filter(model=old_model_id, component__in=named - {None}):
        fitting = {name: getattr(old, name) for name in FITTING}
        Fitment.objects.get_or_create(
            model=vehicle.model, component=old.component, defaults=fitting
        )
