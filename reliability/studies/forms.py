import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models.catalogue import Component
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.ui import formats
from fleet.ui.fields import DayField, NumberField, local_field
from reliability.models.studies import Plan, Study
from reliability.studies.reading import expected_usage_per_failure, expected_usage_per_year
from reliability.studies.writes import check_study

IN_PERCENT = ("error", "confidence")


class StudyForm(forms.ModelForm):
    """Once valid, its `instance` is a study that can be sized, whether or not it is then saved."""

    error = NumberField(label=gettext_lazy("Allowed error, %"), min_value=1, max_value=50)
    confidence = NumberField(label=gettext_lazy("Confidence, %"), min_value=60, max_value=99.9)

    class Meta:
        model = Study
        fields = [
            *("name", "plan", "started_on", "error", "confidence", "usage_per_failure"),
            *("usage_per_year", "vehicles", "failures", "components"),
        ]
        widgets = {"components": forms.CheckboxSelectMultiple}
        help_texts = {
            "plan": gettext_lazy("To measure availability, choose NMT or NMr."),
            "usage_per_failure": gettext_lazy("Leave empty to take it from the records."),
            "usage_per_year": gettext_lazy("Leave empty to take it from the records."),
            "vehicles": gettext_lazy("Leave empty to have it worked out."),
            "failures": gettext_lazy("Leave empty to have it worked out, or enter a standard’s."),
            "components": gettext_lazy("Tick none to study the whole vehicle."),
        }
        formfield_callback = local_field

    def __init__(self, data: Any, *, instance: Study) -> None:
        super().__init__(data, instance=instance)
        fields: dict[str, Any] = self.fields
        fields["components"].queryset = Component.objects.filter(fitments__model=instance.model)
        for name in ("usage_per_failure", "usage_per_year"):
            fields[name].required = False
            fields[name].label = formats.with_unit(
                capfirst(fields[name].label), instance.model.unit
            )
        for name in IN_PERCENT:
            self.initial[name] = 100 * getattr(instance, name)

    def clean(self) -> dict[str, Any]:
        data, model = self.cleaned_data, self.instance.model
        for name in IN_PERCENT:
            if name in data:
                data[name] = round(data[name] / 100, 10)
        parts = [component.pk for component in data.get("components", ())]
        from_records = {
            "usage_per_failure": expected_usage_per_failure(model, parts),
            "usage_per_year": expected_usage_per_year(model),
        }
        for name, value in from_records.items():
            if name in data and data[name] is None:
                # Rounded, so that the plan's figures can be checked by hand.
                data[name] = value and float(f"{value:.3g}")
                if not value:
                    self.add_error(name, _("The records do not give this yet. Enter an estimate."))
        return data

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound and not self.errors:
            try:
                check_study(self.instance)
            except ValidationError as error:
                self.add_error(None, error)


class EnrolForm(forms.Form):
    vehicles = forms.CharField(
        label=gettext_lazy("Vehicles"),
        required=False,
        max_length=100_000,
        widget=forms.Textarea({"rows": 2}),
        help_text=gettext_lazy(
            "Their numbers, one a line or with commas. Leave empty to fill the plan with "
            "vehicles drawn at random, which keeps the sample fair."
        ),
    )
    depot = forms.ModelChoiceField(
        Depot.objects.none(),
        label=gettext_lazy("Draw from depot"),
        required=False,
        empty_label=gettext_lazy("All depots"),
    )
    enrolled_on = DayField(label=gettext_lazy("Observed from"))
    usage_limit = NumberField(required=False, min_value=0.001, max_value=1e9)

    def __init__(self, data: Any, *, study: Study, user: User) -> None:
        super().__init__(data, initial={"enrolled_on": study.started_on})
        fields: dict[str, Any] = self.fields
        fields["depot"].queryset = Depot.objects.restrict(user)
        fields["usage_limit"].label = formats.with_unit(_("Usage to observe"), study.model.unit)
        if study.plan != Plan.NUZ:
            del fields["usage_limit"]

    def clean_vehicles(self) -> list[str]:
        codes = re.split(r"[,;\n]", self.cleaned_data["vehicles"])
        return [code.strip() for code in codes if code.strip()]
