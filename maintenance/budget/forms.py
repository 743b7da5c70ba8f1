from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.ui.fields import NumberField
from maintenance.stats.availability_budget import check_required

USUAL_REQUIREMENT = 0.99
USUAL_HOURS = 8.0


class BudgetForm(forms.Form):
    """What is left blank takes its usual value, which the form then shows."""

    required = NumberField(label=_("Required availability, K"))

    def __init__(self, query: Any, defaults: dict[str, float]) -> None:
        super().__init__(query.dict() | {k: v for k, v in defaults.items() if not query.get(k)})

    def clean_required(self) -> float:
        try:
            return check_required(self.cleaned_data["required"])
        except ValueError as error:
            raise forms.ValidationError(_(str(error))) from None


class ModelBudgetForm(BudgetForm):
    hours = NumberField(label=_("Required restoration time, h"), positive=True)
    component = forms.TypedChoiceField(label=_("Restoration of"), required=False, coerce=int)

    def __init__(self, query: Any, defaults: dict[str, float], parts: list[tuple[int, str]]):
        super().__init__(query, defaults)
        self.fields["component"].choices = [("", _("The whole vehicle")), *parts]  # type: ignore[attr-defined]
