"""Records that name a component: failure cards, actions and measurements."""

from datetime import date
from typing import Any

from django.db.models import Exists, Min, OuterRef
from django.utils.translation import gettext as _

from fleet.kinds.base import Kind, Row
from fleet.models.catalogue import FailureMode, Fitment, Parameter, Unit
from fleet.models.choices import ComponentStatus
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among
from fleet.queries.parts import SERIAL_COLUMNS, carriers
from fleet.writes.base import Origin, refuse
from fleet.writes.cleaning import MAX_ITEMS
from fleet.writes.records import Draft, RecordWriter


class ComponentRecordWriter(RecordWriter):
    def resolve(self, values: Row, vehicle: Vehicle) -> None:
        if "component" not in values:
            return
        create = self.origin.create_missing
        component = self.find.component(values.pop("component"), create=create)
        values["component_id"] = component.pk
        # A record stays correctable after its position has left the catalogue.
        place = (vehicle.pk, component.pk, values.get("position", ""))
        if (old := self.target) and place == (old.vehicle_id, old.component_id, old.position):
            return
        fitment = self.find.fitment(vehicle.model_id, component)
        if "position" in values:
            values["position"] = self._position(values["position"], fitment)

    def _position(self, position: str, fitment: Fitment) -> str:
        for known in fitment.positions:
            if known.casefold() == position.casefold():
                return known
        if self.origin.create_missing and len(fitment.positions) < MAX_ITEMS:
            fitment.positions = [*fitment.positions, position]
            fitment.save()
            return position
        if not fitment.positions:
            raise refuse("position", _("This component has no positions; leave it blank."))
        message = _("“%(value)s” is not one of: %(choices)s.")
        raise refuse("position", message, value=position, choices=", ".join(fitment.positions))


class ActionWriter(ComponentRecordWriter):
    may_repeat = True

    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.serials: set[str] = set()

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        if self.serials and self.changed:
            self.changed.update(carriers(self.serials))
        super().finish(records_from, complete_to)

    def resolve(self, values: Row, vehicle: Vehicle) -> None:
        super().resolve(values, vehicle)
        if "part_off" in values or "part_on" in values:
            self.serials.update(values[name] for name in SERIAL_COLUMNS if name in values)
        if "parts" in values and "supplier" not in values:
            suppliers = (part["supplier"] for part in values["parts"] if "supplier" in part)
            values["supplier"] = next(suppliers, "")


class FailureWriter(ActionWriter):
    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.modes: dict[int, dict[str, str]] = {}

    def correct(self, instance: Any, changes: Row) -> None:
        if instance.component_status and "component" in changes:
            named = bool(changes["component"])
            status = ComponentStatus.CONFIRMED if named else ComponentStatus.NO_COMPONENT
            changes = {"component_status": status.value} | changes
        super().correct(instance, changes)

    def _draft(self, row: Row) -> Draft:
        draft, remedy, old = super()._draft(row), row.get("remedy"), self.target
        given = old.remedy_given or remedy != old.remedy if old else remedy is not None
        draft.values["remedy_given"] = given
        return draft

    def resolve(self, values: Row, vehicle: Vehicle) -> None:
        status = values.get("component_status")
        if status and (status == ComponentStatus.NO_COMPONENT) == ("component" in values):
            del values["component_status"]
        if "restored_at" in values:
            values.pop("open", None)
        if "primary" in values:
            values["primary_id"] = self._primary(values.pop("primary"), vehicle)
            values["secondary"] = True
        super().resolve(values, vehicle)
        if "mode" in values and "component_id" in values:
            values["mode"] = self._mode(values["mode"], values["component_id"])

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        if records_from or complete_to:
            self.vehicle_ids |= self._survivors()
        super().finish(records_from, complete_to)

    def carry_over(self, drafts: dict[int, Draft]) -> None:
        linked = Failure.objects.filter(among("pk", drafts)).exclude(primary=None)
        for pk, vehicle_id, primary_id in linked.values_list("pk", "vehicle", "primary"):
            if drafts[pk].vehicle.pk == vehicle_id and drafts[pk].values.get("secondary"):
                drafts[pk].values.setdefault("primary_id", primary_id)
        answered = Failure.objects.filter(
            among("pk", drafts),
            component_status__in=[ComponentStatus.CONFIRMED, ComponentStatus.NO_COMPONENT],
        )
        kept = ("component_id", "component_status", "position", "remedy")
        for card in answered.values("pk", "vehicle__model", "remedy_given", *kept):
            draft = drafts[card["pk"]]
            if "component_id" in draft.values or draft.vehicle.model_id != card["vehicle__model"]:
                continue
            stated = draft.values["remedy_given"] or card["remedy_given"]
            for name in kept[:-1] if stated else kept:
                draft.values.setdefault(name, card[name])

    def _survivors(self) -> set[int]:
        """Vehicles in days that stood beside those named, and are absent for not having failed.

        Without the file's dates they would add no exposure, and the MTBF would be too low.
        """
        named = Vehicle.objects.filter(pk__in=self.vehicle_ids)
        beside = named.filter(model=OuterRef("model"), depot=OuterRef("depot"))
        # One with cards from this file's time gets its records some other way.
        cards = Failure.objects.live()
        if batch := self.origin.batch:
            since = cards.filter(batch=batch).aggregate(first=Min("date"))["first"]
            cards = cards.filter(date__gte=since) if since else cards
        failed = cards.filter(vehicle=OuterRef("pk"))
        survivors = Vehicle.objects.filter(Exists(beside), ~Exists(failed), unit=Unit.DAYS)
        return set(survivors.values_list("pk", flat=True))

    def _primary(self, pk: int, vehicle: Vehicle) -> int | None:
        if self.target and self.target.primary_id == pk:
            # A card that goes to another vehicle leaves its cause behind.
            return pk if self.target.vehicle_id == vehicle.pk else None
        cards = Failure.objects.restrict(self.origin.actor).live().filter(vehicle=vehicle)
        if (self.target and self.target.pk == pk) or not cards.filter(pk=pk).exists():
            raise refuse("primary", _("The primary failure must be another card of this vehicle."))
        return pk

    def _mode(self, name: str, component_id: int) -> str:
        """Spell the mode as the catalogue does; a new one joins the catalogue."""
        if component_id not in self.modes:
            known = FailureMode.objects.filter(component=component_id)
            self.modes[component_id] = {mode.name.casefold(): mode.name for mode in known}
        modes = self.modes[component_id]
        if name.casefold() not in modes:
            new = FailureMode(component_id=component_id, name=name)
            FailureMode.objects.bulk_create([new], ignore_conflicts=True)
        return modes.setdefault(name.casefold(), name)


class MeasurementWriter(ComponentRecordWriter):
    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.parameters: dict[tuple[int, str], int] = {}

    def resolve(self, values: Row, vehicle: Vehicle) -> None:
        """A parameter that is new gets no limit: its page asks an engineer for one."""
        super().resolve(values, vehicle)
        component_id, code = values["component_id"], values.pop("parameter")
        key = (component_id, code.casefold())
        if key not in self.parameters:
            self.parameters[key] = Parameter.objects.get_or_create(
                component_id=component_id, code__iexact=code, defaults={"code": code}
            )[0].pk
        values["parameter_id"] = self.parameters[key]
