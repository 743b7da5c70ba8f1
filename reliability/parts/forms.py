"""The search for parts, what happens to them in the shop, and a change of a whole set."""

from collections import Counter
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.codes import key_of, tidy
from fleet.forms.filters import Search, choice, one_of
from fleet.forms.kinds import KindForm
from fleet.forms.records import RecordForm
from fleet.models.catalogue import Component, Fitment, Unit
from fleet.models.choices import ActionType
from fleet.models.depots import Depot
from fleet.models.parts import PartState
from fleet.models.vehicles import Vehicle
from fleet.queries.hours import has_two_meters
from fleet.writes.base import Refused
from reliability.parts.reading import from_supplier

SERIAL_LENGTH = 100


class PartSearch(Search):
    paths = {"component": "component", "state": "state", "vehicle": "vehicle"}
    hint = _("Serial number, batch or supplier")

    component = one_of(_("Component"), Component.objects.all())
    state = choice(_("State"), PartState.choices)
    depot = one_of(_("Depot"), Depot.objects.all())
    vehicle = forms.IntegerField(required=False, widget=forms.HiddenInput)
    lot = forms.CharField(required=False, widget=forms.HiddenInput)
    supplier = forms.CharField(required=False, widget=forms.HiddenInput)

    def by_q(self, text: str) -> Q:
        names = Q(supplier__icontains=text) | Q(overhauler__icontains=text)
        return Q(key__contains=key_of(text)) | Q(lot__icontains=text) | names

    def by_lot(self, lot: str) -> Q:
        return Q(lot__iexact=lot)

    def by_supplier(self, name: str) -> Q:
        return from_supplier(name)

    def by_depot(self, depot: Depot) -> Q:
        return Q(depot=depot) | Q(vehicle__depot=depot)


class PartEventForm(KindForm):
    kind_name = "part-events"
    names = (
        *("component", "serial", "event", "date", "depot"),
        *("supplier", "lot", "cost", "age", "unit", "notes"),
    )
    help_texts = {
        "supplier": _("Who supplied it or did the work. Empty for the depot’s own workshop."),
        "age": _("Of a part received used, since new or its last overhaul. Empty if unknown."),
    }

    component = forms.ChoiceField(label=_("Component"))
    depot = forms.ChoiceField(label=_("Depot"))

    def prepare(self) -> None:
        components = Component.objects.order_by("name", "key")
        for name, rows in (("component", components), ("depot", Depot.objects.restrict(self.user))):
            choices = [(row.code, str(row)) for row in rows]
            field: Any = self.fields[name]
            field.choices = choices if len(choices) == 1 else [("", "—"), *choices]
        unit: Any = self.fields["unit"]
        unit.choices = [("", _("As the component’s life")), *Unit.choices]

    def _add_conflict(self) -> None:
        self.add_error("event", _("It is stored already, with another value."))


class RotationForm(RecordForm):
    """One action for each position whose part changes, all stored together or not at all."""

    kind_name = "actions"
    names = ("vehicle", "date", "meter", "hours", "labour_hours", "cost", "supplier", "notes")
    help_texts = {"cost": _("Of the whole set. It is shared equally among the parts.")}

    def __init__(
        self, *args: Any, vehicle: Vehicle, fitment: Fitment, now: dict[str, str], **options: Any
    ) -> None:
        self.vehicle, self.fitment, self.now = vehicle, fitment, now
        self.positions = fitment.positions or [""]
        super().__init__(*args, **options)

    def prepare(self) -> None:
        super().prepare()
        self.fields["vehicle"].widget = forms.HiddenInput()
        self.fields["vehicle"].disabled, self.initial["vehicle"] = True, self.vehicle.code
        if self.vehicle.unit == Unit.DAYS:
            del self.fields["meter"]
        if not has_two_meters(self.vehicle):
            del self.fields["hours"]
        for place, position in enumerate(self.positions):
            for side, label in (("off", _("Was there")), ("on", _("Is there now"))):
                self.fields[f"{side}-{place}"] = forms.CharField(
                    label=f"{position}: {label}",
                    required=False,
                    max_length=SERIAL_LENGTH,
                    widget=forms.TextInput({"list": "serials", "autocomplete": "off"}),
                )
            self.initial[f"off-{place}"] = self.now.get(position, "")

    def essentials(self) -> list[forms.BoundField]:
        return [field for field in super().essentials() if field.name in self.names]

    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (position, [self[f"off-{place}"], self[f"on-{place}"]])
            for place, position in enumerate(self.positions)
        ]

    def _typed(self) -> list[tuple[str, str, str]]:
        """Each position, with the number that it had and the one that it is given."""
        values = self.cleaned_data
        return [
            (position, tidy(values.get(f"off-{place}", "")), tidy(values.get(f"on-{place}", "")))
            for place, position in enumerate(self.positions)
        ]

    def clean(self) -> None:
        typed = self._typed()
        before = Counter(key_of(off) for _position, off, _on in typed)
        after = Counter(key_of(on or off) for _position, off, on in typed)
        twice = _("This part would be in two positions.")
        for place, (_position, off, on) in enumerate(typed):
            if off and before[key_of(off)] > 1:
                self.add_error(f"off-{place}", twice)
            elif (on or off) and after[key_of(on or off)] > 1:
                self.add_error(f"on-{place}", twice)

    def write(self) -> Any:
        rows = []
        for position, off, on in self._typed():
            moves = bool(on) and key_of(on) != key_of(off)
            # A number that is given for the first time names the part without moving it.
            if moves or (off and not self.now.get(position)):
                work = ActionType.SERVICE if moves else ActionType.INSPECTION
                rows.append(
                    {"type": work.value, "position": position}
                    | {"part_off": off, "part_on": on or off}
                )
        if not rows:
            raise ValidationError(_("Give the number of at least one part that was fitted."))
        shared: dict[str, Any] = self.row() | {"component": self.fitment.component.code}
        for name in {"cost", "labour_hours"} & set(shared):
            shared[name] /= len(rows)
        try:
            return self.create([shared | row for row in rows])[0]
        except Refused as refusal:
            raise Refused([o for o in refusal.outcomes if o.errors] or refusal.outcomes) from None
