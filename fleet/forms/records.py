"""Forms for dated records other than the failure card, and what they share with it."""

from copy import deepcopy
from datetime import UTC, datetime, tzinfo
from functools import partial
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse_lazy
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.access import Request
from fleet.forms.kinds import KindForm
from fleet.forms.rows import RowsField
from fleet.kinds.base import Row
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.models.vehicles import Vehicle
from fleet.queries.meters import last_value
from fleet.queries.search import component_labels, find_vehicle
from fleet.ui.fields import MeterField, NumberField


def lookup(what: str, *, within: str = "", strict: bool = False, eager: bool = False) -> Any:
    """A text input with type-ahead; static/js/lookup.js reads these attributes."""
    return forms.TextInput(
        {
            "role": "combobox",
            "aria-expanded": "false",
            "aria-autocomplete": "list",
            "autocomplete": "off",
            "autocapitalize": "off",
            "data-lookup": reverse_lazy(f"lookup-{what}"),
            "data-with": within or False,
            "data-strict": strict,
            "data-eager": eager,
        }
    )


LOOKUPS = {
    "vehicle": lookup("vehicles", strict=True),
    "component": lookup("components", within="vehicle", strict=True, eager=True),
    "position": lookup("positions", within="vehicle component", strict=True, eager=True),
    "mode": lookup("modes", within="vehicle component", eager=True),
    "supplier": lookup("suppliers"),
}


def home_zone(user: User) -> tzinfo:
    """The clock to show before a vehicle, and with it a depot, is chosen."""
    depot = Depot.objects.restrict(user).first()
    return depot.zone if depot else timezone.get_default_timezone()


class _Asked(forms.Form):
    vehicle = forms.IntegerField(required=False)
    component = forms.IntegerField(required=False)
    # A printed label names its vehicle by code, which outlives a move to another installation.
    code = forms.CharField(required=False)
    position = forms.CharField(required=False)
    type = forms.CharField(required=False)
    part_off = forms.CharField(required=False)


def asked_for(request: Request) -> Row:
    """What a link has filled in for a new record."""
    form = _Asked(request.GET)
    form.full_clean()
    asked = form.cleaned_data
    vehicle = Vehicle.objects.restrict(request.user).filter(pk=asked.get("vehicle") or 0).first()
    initial = {
        "vehicle": vehicle.code if vehicle else asked.get("code"),
        "component": asked.get("component") and component_labels().get(asked["component"]),
        "position": asked.get("position"),
        "type": asked.get("type"),
        "part_off": asked.get("part_off"),
    }
    if vehicle:
        initial["date"] = timezone.localtime(timezone=vehicle.depot.zone)
    return {name: value for name, value in initial.items() if value}


def read_beside_last(form: forms.Form, user: User) -> None:
    """Have a form's meters read beside the last values of the vehicle that is typed in it."""

    def last(name: str) -> float | None:
        code = form.data.get("vehicle", "").replace("\0", "")
        return last_value(find_vehicle(user, code), name)

    for name, field in form.fields.items():
        if isinstance(field, MeterField):
            field.last = partial(last, name)


class PartForm(forms.Form):
    name = forms.CharField(label=_("Part"), max_length=200, required=False)
    number = forms.CharField(label=_("Part number"), max_length=200, required=False)
    supplier = forms.CharField(
        label=_("Supplier"), max_length=200, required=False, widget=LOOKUPS["supplier"]
    )
    quantity = NumberField(label=_("Quantity"), min_value=0, required=False)
    cost = NumberField(label=_("Cost"), required=False)


class RecordForm(KindForm):
    # The fields under which static/js/hints.js writes.
    hinted = ("vehicle", "date", "meter", "hours", "component")

    # The device's time, for as long as nobody has typed over the date that the form offered.
    clock = forms.CharField(required=False, widget=forms.HiddenInput)

    def stored_values(self) -> Row:
        values = super().stored_values()
        if values.get("component"):
            values["component"] = component_labels()[self.instance.component_id]
        return values

    def prepare(self) -> None:
        for name, widget in LOOKUPS.items():
            if name in self.fields:
                self.fields[name].widget = deepcopy(widget)
        read_beside_last(self, self.user)
        self.zone = self.instance.depot.zone if self.instance else home_zone(self.user)
        if self.instance:
            del self.fields["clock"]
        else:
            self.initial.update(date=timezone.localtime(timezone=self.zone), clock="now")

    def row(self) -> Row:
        row = super().row()
        try:
            written = datetime.fromisoformat(self.cleaned_data.get("clock", "")).astimezone(UTC)
        except (ValueError, OverflowError):
            return row
        # To the minute, as it was shown, so that a time typed later cannot fall just before it.
        return row | {"date": written.replace(second=0, microsecond=0)}


class WorkForm(RecordForm):
    component_advice = _("Choose one from the list, or have an engineer add it to the model.")

    parts = RowsField(PartForm, label=_("Parts"), add_label=_("Add a part"))

    help_texts = {
        "cost": _("Of the whole job, parts included."),
        "supplier": _("Of the part that was fitted. If empty, the first one among the parts."),
        "part_on": _("A number that is not on record yet is taken to be a new part."),
        "extra_labour_hours": _("Spent on getting at the part and putting things back."),
    }

    def add_refusal(self, error: ValidationError) -> None:
        super().add_refusal(error)
        if "component" in self.errors and self.data.get("component", "").strip():
            self.add_error("component", self.component_advice)


class ActionForm(WorkForm):
    kind_name = "actions"
    names = (
        *("vehicle", "date", "type", "meter", "hours", "component", "position"),
        *("part_off", "part_on", "level", "restored_at"),
        *("labour_hours", "extra_labour_hours", "cost", "supplier", "prevented", "parts", "notes"),
    )
    help_texts = WorkForm.help_texts | {
        "type": _("A replacement, overhaul or modification starts the component’s life anew."),
    }


class ReadingForm(RecordForm):
    kind_name = "readings"
    names = ("vehicle", "date", "meter", "hours", "notes")
    help_texts = {"hours": _("If it has one beside its odometer.")}


class MeterReplacementForm(RecordForm):
    kind_name = "readings"
    names = ("vehicle", "date", "meter", "new_meter", "hours", "new_hours", "notes")
    labels = {
        "meter": _("Old meter’s last value"),
        "new_meter": _("New meter shows"),
        "hours": _("Old hour meter’s last value"),
        "new_hours": _("New hour meter shows"),
    }
    help_texts = {"new_meter": _("Leave it empty if only the hour meter was replaced.")}

    def prepare(self) -> None:
        super().prepare()
        self.fields["new_meter"].required = not (self.instance or self.data.get("new_hours"))


class TransferForm(RecordForm):
    kind_name = "transfers"
    names = ("vehicle", "date", "depot", "notes")

    depot = forms.ChoiceField(label=_("To depot"))

    def prepare(self) -> None:
        super().prepare()
        depots = [(depot.code, str(depot)) for depot in Depot.objects.all()]
        self.fields["depot"].choices = [("", "—"), *depots]  # type: ignore[attr-defined]


class MeasurementCorrectionForm(RecordForm):
    kind_name = "measurements"
    names = ("vehicle", "date", "meter", "component", "position", "parameter", "value", "notes")
