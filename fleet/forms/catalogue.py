"""Forms for what records refer to: depots, vehicles, models and components."""

from typing import Any, ClassVar, cast

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from fleet.forms.kinds import KindForm
from fleet.kinds.base import Row
from fleet.models.catalogue import Component, Fitment, VehicleModel
from fleet.models.depots import Depot, default_time_zone
from fleet.models.records import Transfer
from fleet.writes.depots import time_zones
from fleet.writes.lookup import FITTING
from fleet.writes.starter_trees import CATALOGUES
from fleet.writes.tree import fit_component, keep_models, keep_modes

REGIONS = (
    *("Africa/", "America/", "Antarctica/", "Arctic/", "Asia/"),
    *("Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/"),
)
UNCONVERTED = _(
    "A change between km and miles converts its records, intervals, service periods, norms and "
    "study plans. Its vehicles’ meters and its maintainability sheets keep their own units."
)


def _choose(form: forms.Form, name: str, rows: Any, *, required: bool = True) -> None:
    """Turn a field that takes a code into a list of the rows it may name."""
    choices = [(row.code, str(row)) for row in rows]
    blank = [] if required and len(choices) == 1 else [("", "—")]
    field = form.fields[name]
    form.fields[name] = forms.ChoiceField(
        label=field.label, help_text=field.help_text, required=required, choices=blank + choices
    )


class DepotForm(KindForm):
    kind_name = "depots"
    names = ("depot", "name", "time_zone")
    labels = {"depot": _("Code")}
    help_texts = {"time_zone": _("Its records are entered and shown in this time.")}

    time_zone = forms.ChoiceField(label=_("Time zone"), initial=default_time_zone)

    def prepare(self) -> None:
        # Old names such as W-SU, and Etc/GMT+3 with its inverted sign, only where already in use.
        kept = {"UTC", default_time_zone(), self.initial.get("time_zone")}
        zones = [zone for zone in time_zones().values() if zone in kept or zone.startswith(REGIONS)]
        field = cast(forms.ChoiceField, self.fields["time_zone"])
        field.choices = [(zone, zone.replace("_", " ")) for zone in zones]


class VehicleModelForm(KindForm):
    kind_name = "models"
    names = (
        *("model", "name", "unit", "normative_life", "mean_speed", "hours_per_day"),
        *("warranty_usage", "warranty_months"),
        *("price", "resale_loss", "interest_rate", "downtime_cost"),
    )
    labels = {"model": _("Code")}
    help_texts = {
        "unit": _("What its meters count. Choose days where they are not recorded."),
        "normative_life": _("The usage that it is built to last, in its unit."),
        "mean_speed": _("Distance per working hour. Availability needs it for km and miles."),
        "hours_per_day": _("For models counted in days; 24 if empty."),
        "price": _("With it, each vehicle is advised to be kept or replaced."),
        "resale_loss": _("0.2 means that it loses a fifth of its value a year; 0.2 if empty."),
        "interest_rate": _("0.08 means 8% a year; none if empty."),
    }

    def prepare(self) -> None:
        if self.instance:
            self.fields["unit"].help_text = UNCONVERTED


class VehicleForm(KindForm):
    kind_name = "vehicles"
    names = (
        *("vehicle", "model", "depot", "in_service_on", "plate", "vin"),
        *("observed_from", "retired_on", "original_parts", "records_from", "complete_to"),
        "still_in_service",
        *("unit", "meter_rollover", "road_class", "climate", "load_factor"),
    )
    folds = (
        (_("What its records cover"), names[6:12]),
        (_("Meter and working conditions"), names[12:]),
    )
    labels = {"vehicle": _("Fleet number")}
    help_texts = {
        "observed_from": _("0 if its records start from new. If empty, from its first record."),
        "original_parts": _("When its records began. Otherwise their age is unknown."),
        "records_from": _("For vehicles counted in days."),
        "load_factor": _("Its usual load over its rated load."),
    }

    def prepare(self) -> None:
        _choose(self, "model", VehicleModel.objects.all())
        _choose(self, "depot", Depot.objects.restrict(self.user))
        if self.instance is None:
            unit: Any = self.fields["unit"]
            unit.choices, unit.initial = [("", _("As its model")), *unit.choices], ""
        elif Transfer.objects.live().filter(vehicle=self.instance).exists():
            self.fields["depot"].disabled = True
            self.fields["depot"].help_text = _("Record a transfer to move it.")


class RetirementForm(KindForm):
    kind_name = "vehicles"
    names = ("retired_on",)
    help_texts = {"retired_on": _("Its records stay in the statistics. Clear the date to undo.")}


class ComponentForm(KindForm):
    """What all models share of a component."""

    kind_name = "components"
    names: ClassVar[tuple[str, ...]] = (
        *("component", "name", "parent", "aliases", "modes", "models", "unit"),
    )
    labels = {"component": _("Code")}
    help_texts = {
        "aliases": _("One to a line. The card form and imports know it by these too."),
        "unit": _("If empty, by the vehicle’s own meter. Hours are those of its hour meter."),
        "modes": _("One to a line."),
        "models": _("With none ticked, it is fitted to any model whose records name it."),
        "positions": _("One to a line, such as left and right. Empty if there is one of it."),
    }

    models = forms.MultipleChoiceField(
        label=_("Fitted to"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        choices=lambda: [(model.code, str(model)) for model in VehicleModel.objects.all()],
    )

    def prepare(self) -> None:
        others = Component.objects.exclude(pk=getattr(self.instance, "pk", 0))
        _choose(self, "parent", others.order_by("name", "key"), required=False)

    @transaction.atomic
    def write(self) -> Component:
        changed = self.changed_names() if self.instance else []
        component = super().write()
        if "modes" in changed:
            keep_modes(component=component, names=self.cleaned_data["modes"])
        if "models" in changed:
            keep_models(component=component, codes=self.cleaned_data["models"], actor=self.user)
        return component


class NewComponentForm(ComponentForm):
    names = (
        *ComponentForm.names,
        "positions",
        "preventive_cost",
        "failure_cost",
        "safety_critical",
    )


class FitmentForm(KindForm):
    """How a component sits on one model. Its instance is a Fitment."""

    kind_name = "components"
    names = FITTING
    help_texts = ComponentForm.help_texts

    def stored_values(self) -> Row:
        return {name: getattr(self.instance, name) for name in FITTING}

    def write(self) -> Fitment:
        version = self.cleaned_data["version"]
        return fit_component(
            fitment=self.instance, changes=self.row(), actor=self.user, version=version
        )


class CatalogueForm(forms.Form):
    catalogue = forms.ChoiceField(
        label=_("Built-in catalogue"),
        choices=[(key, catalogue.name) for key, catalogue in CATALOGUES.items()],
    )


class MergeForm(forms.Form):
    into = forms.ModelChoiceField(Component.objects.none(), label=_("Merge into"), empty_label="—")

    def __init__(self, data: Any, duplicate: Component) -> None:
        super().__init__(data)
        into: Any = self.fields["into"]
        into.queryset = Component.objects.exclude(pk=duplicate.pk).order_by("name", "key")
        into.label_from_instance = lambda other: f"{other} ({other.code})"
