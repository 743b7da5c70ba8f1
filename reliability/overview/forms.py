from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.forms.filters import choice, one_of
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.ui.fields import DayField
from reliability.overview.scope import EARLIEST, LATEST, Scope

KNOWN_YEARS = [MinValueValidator(EARLIEST), MaxValueValidator(LATEST)]


class ScopeForm(forms.Form):
    """Every depot may be chosen: its statistics are open to all, though its cards are not."""

    period = choice(
        _("Period"),
        [("3", _("Last 3 months")), ("36", _("Last 3 years")), ("all", _("All records"))],
        _("Last 12 months"),
    )
    model = one_of(_("Model"), VehicleModel.objects.all())
    depot = one_of(_("Depot"), Depot.objects.all())
    date_from = DayField(
        label=pgettext_lazy("date", "From"), required=False, validators=KNOWN_YEARS
    )
    date_to = DayField(label=pgettext_lazy("date", "To"), required=False, validators=KNOWN_YEARS)

    def __init__(self, data: Any, model: VehicleModel | None = None) -> None:
        super().__init__(data)
        self.fixed_model = model
        if model:
            del self.fields["model"]

    def clean(self) -> None:
        first, last = (self.cleaned_data.get(name) for name in ("date_from", "date_to"))
        if first and last and first > last:
            self.add_error("date_to", _("The period ends before it begins."))

    def scope(self) -> Scope:
        """A filter that cannot be read shows its error, and narrows nothing."""
        self.is_valid()
        given = self.cleaned_data
        period = given.get("period") or "12"
        return Scope(
            model=self.fixed_model or given.get("model"),
            depot=given.get("depot"),
            date_from=given.get("date_from"),
            date_to=given.get("date_to"),
            months=None if period == "all" else int(period),
        )
