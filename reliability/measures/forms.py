from typing import Any

from django import forms
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.ui.fields import local_field
from reliability.models.measures import Measure


class MeasureForm(forms.ModelForm):
    class Meta:
        model = Measure
        fields = [
            *("name", "kind", "component", "started_on", "depot", "supplier", "only_modified"),
            *("cost", "cost_per_failure", "notes"),
        ]
        widgets = {"notes": forms.Textarea({"rows": 3})}
        formfield_callback = local_field

    def __init__(self, data: Any, *, model: VehicleModel, user: User, **options: Any) -> None:
        super().__init__(data, **options)
        self.vehicle_model = model
        fields: dict[str, Any] = self.fields
        fields["component"].queryset = Component.objects.filter(fitments__model=model)
        fields["depot"].queryset = Depot.objects.restrict(user)
        fields["component"].empty_label, fields["depot"].empty_label = "—", _("All depots")

    def row(self) -> Row:
        values = self.cleaned_data | {"model": self.vehicle_model}
        return {name: getattr(value, "code", value) for name, value in values.items()}
