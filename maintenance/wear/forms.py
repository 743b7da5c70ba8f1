"""Forms of parameters and measurements, and the filter of measured parts."""

from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from fleet.forms.filters import choice, one_of
from fleet.forms.kinds import KindForm
from fleet.forms.records import RecordForm
from fleet.kinds.base import Row
from fleet.models.catalogue import Component, Parameter
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.ui.fields import NumberField
from maintenance.models.condition import Method, WearRule
from maintenance.wear.parts import rule_of
from maintenance.wear.status import STATUSES
from maintenance.wear.writes import set_wear_rule


def parameter_label(parameter: Parameter) -> str:
    return f"{parameter.component}: {parameter}"


class ParameterChoice(forms.ModelChoiceField):
    def label_from_instance(self, parameter: Any) -> str:
        return parameter_label(parameter)


class ParameterForm(KindForm):
    kind_name = "parameters"
    names = ("component", "parameter", "name", "unit", "initial", "limit")
    labels = {"parameter": _("Code")}
    help_texts = {
        "parameter": _("As files and other systems name it, such as “thickness”."),
        "limit": _("The value at which the part must be replaced, above or below the new one."),
    }

    method = forms.ChoiceField(label=_("Trend"), choices=Method)
    risk = NumberField(
        label=_("Accepted risk, %"),
        help_text=_("Of a part passing the limit unnoticed between two inspections."),
        min_value=0.1,
        max_value=40,
    )
    warning_zone = NumberField(
        label=_("Warning zone, %"),
        help_text=_("The last part of the allowed wear. A part found within it is noticed."),
        min_value=1,
        max_value=100,
    )

    def prepare(self) -> None:
        components = Component.objects.order_by("name", "key")
        if self.instance:
            components = components.filter(pk=self.instance.component_id)
        self.fields["component"] = forms.ChoiceField(
            label=_("Component"), choices=[(each.code, str(each)) for each in components]
        )
        self.fields["initial"].required = self.fields["limit"].required = True
        rule = rule_of(self.instance) if self.instance else WearRule()
        self.initial.update(
            method=rule.method, risk=100 * rule.risk, warning_zone=100 * rule.warning_zone
        )

    @transaction.atomic
    def write(self) -> Any:
        parameter, given = super().write(), self.cleaned_data
        shares = {name: given[name] / 100 for name in ("risk", "warning_zone")}
        set_wear_rule(parameter=parameter, values={"method": given["method"], **shares})
        return parameter


class MeasurementForm(RecordForm):
    kind_name = "measurements"
    names = ("vehicle", "date", "meter", "parameter", "position", "value", "notes")

    parameter = ParameterChoice(Parameter.objects.none(), label=_("Parameter"), empty_label="—")

    def prepare(self) -> None:
        super().prepare()
        parameters = Parameter.objects.select_related("component")
        self.fields["parameter"].queryset = parameters.order_by("component__name", "code")  # type: ignore[attr-defined]
        self.fields["position"].widget = forms.TextInput({"autocomplete": "off"})

    def row(self) -> Row:
        parameter = self.cleaned_data["parameter"]
        return super().row() | {"component": parameter.component.code, "parameter": parameter.code}

    @transaction.atomic
    def write(self) -> Any:
        """Where a part has several positions, a value with none belongs to no series."""
        measurement = super().write()
        fitments = measurement.component.fitments.filter(model=measurement.vehicle.model_id)
        positions = fitments.values_list("positions", flat=True).first() or []
        if len(positions) > 1 and not measurement.position:
            message = _("Say which one was measured: %(choices)s.")
            raise forms.ValidationError({"position": message % {"choices": ", ".join(positions)}})
        return measurement


class PartFilter(forms.Form):
    depot = one_of(_("Depot"), Depot.objects.none())
    status = choice(_("State"), [(name, status.label) for name, status in STATUSES.items()])
    q = forms.CharField(label=_("Vehicle"), required=False, max_length=100)

    def __init__(self, data: Any, *, user: User) -> None:
        super().__init__(data)
        self.fields["depot"].queryset = Depot.objects.restrict(user)  # type: ignore[attr-defined]

    def keeps(self, part: dict[str, Any]) -> bool:
        if not self.is_valid():
            return False
        depot, status, text = (self.cleaned_data[name] for name in ("depot", "status", "q"))
        return (
            (not depot or part["depot"] == depot.code)
            and status in ("", part["status"])
            and text.casefold() in part["vehicle"].casefold()
        )
