from typing import Any

from django import forms
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import Component, VehicleModel
from fleet.ui import formats
from fleet.ui.fields import NumberField
from reliability.models.norms import Norm
from reliability.overview.panels import cost_label


class NormsForm(forms.Form):
    """The whole vehicle's three norms, and an MTBF for each component."""

    def __init__(self, model: VehicleModel, data: Any = None) -> None:
        super().__init__(data)
        stored = {norm.component_id: norm for norm in Norm.objects.filter(model=model)}
        whole = stored.get(None, Norm())
        self.components = list(Component.objects.filter(fitments__model=model))
        share = whole.availability and 100 * whole.availability
        self._add("availability", _("Availability, %"), share, min_value=1, max_value=100)
        self._add("mtbf", formats.with_unit(_("MTBF"), model.unit), whole.mtbf)
        self._add("cost_per_1000", cost_label(model.unit), whole.cost_per_1000)
        for component in self.components:
            self._add(f"mtbf_{component.pk}", str(component), stored.get(component.pk, Norm()).mtbf)

    def _add(self, name: str, label: str, initial: float | None, **limits: Any) -> None:
        limits = limits or {"min_value": 0.001, "max_value": 1e12}
        self.fields[name] = NumberField(label=label, required=False, initial=initial, **limits)

    def component_fields(self) -> list[forms.BoundField]:
        return [self[f"mtbf_{component.pk}"] for component in self.components]

    def norms(self) -> dict[Component | None, Row]:
        given = self.cleaned_data
        whole = {name: given[name] for name in ("mtbf", "cost_per_1000")}
        whole["availability"] = given["availability"] and given["availability"] / 100
        return {None: whole} | {c: {"mtbf": given[f"mtbf_{c.pk}"]} for c in self.components}
