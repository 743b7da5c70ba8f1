"""The filters of spares, and the grids of stock and workshops."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.forms.grids import GridRow
from fleet.kinds.base import Row
from maintenance.plan.forms import DepotFilter, ModelFilter
from maintenance.spares.writes import clear_workshop
from maintenance.stats.stock import DEFAULT_SERVICE_LEVEL


class OrderFilter(DepotFilter):
    level = forms.TypedChoiceField(
        label=_("Chance that the stock suffices"),
        required=False,
        coerce=int,
        choices=[("", "95%"), (80, "80%"), (90, "90%"), (98, "98%"), (99, "99%")],
    )

    @property
    def service_level(self) -> float:
        return self.chosen("level") / 100 if self.chosen("level") else DEFAULT_SERVICE_LEVEL


class SparesFilter(OrderFilter, ModelFilter):
    field_order = ["depot", "model", "level"]


class StockRow(GridRow):
    kind, columns, listed = "stock", ("on_hand", "on_order", "lead_days"), True

    title = forms.CharField(label=_("Component"), disabled=True, required=False)
    component = forms.CharField(widget=forms.HiddenInput)


class WorkshopRow(GridRow):
    kind, columns, listed = "workshops", ("hours_per_month",), True

    title = forms.CharField(label=_("Depot"), disabled=True, required=False)
    depot = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["hours_per_month"].required = False

    def save(self, fixed: Row) -> None:
        """A depot whose hours are cleared has no limit again."""
        if self.cleaned_data["hours_per_month"] is not None:
            super().save(fixed)
        else:
            clear_workshop(depot=self.cleaned_data["depot"], actor=self.user)
