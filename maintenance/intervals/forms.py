"""Choosing a strategy, adopting an interval, and trying other costs."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.forms.grids import GridRow
from fleet.ui import formats
from fleet.ui.fields import NumberField
from maintenance.models.strategies import Criticality, Rule, Strategy

MOST_COST = 1e12


class StrategyForm(forms.Form):
    strategy = forms.ChoiceField(
        label=_("Strategy"),
        required=False,
        choices=[("", _("none chosen: it runs to failure")), *Strategy.choices],
    )
    interval = NumberField(
        label=_("Interval"),
        required=False,
        positive=True,
        help_text=_("The age at which the part goes: for “scheduled” and “by reliability”."),
    )
    criticality = forms.ChoiceField(
        label=_("Criticality"),
        required=False,
        choices=[("", formats.DASH), *Criticality.choices],
        help_text=_("High: its failure endangers people or stops the work."),
    )
    preventive_cost = NumberField(label=_("Preventive replacement"), required=False, positive=True)
    failure_cost = NumberField(label=_("Emergency repair"), required=False, min_value=0)
    damage_cost = NumberField(label=_("Damage of a breakdown"), required=False, min_value=0)

    def __init__(self, *args: Any, unit: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["interval"].label = formats.with_unit(_("Interval"), unit)
        for name in ("preventive_cost", "failure_cost", "damage_cost"):
            self.fields[name].help_text = _("A cost. Leave it empty to learn it from the records.")

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        # The interval of the strategy before is still in its box; only a new one is meant.
        by_age = values.get("strategy") in (Strategy.SCHEDULED, Strategy.BY_RELIABILITY)
        if not by_age and "interval" not in self.changed_data:
            values["interval"] = None
        return values


class WhatIfForm(forms.Form):
    """The sliders. Browsers send their values with a decimal point in every language."""

    damage = forms.FloatField(required=False, min_value=0, max_value=MOST_COST)
    required = forms.FloatField(required=False, min_value=50, max_value=99.99)


class AdoptForm(WhatIfForm):
    rule = forms.ChoiceField(choices=Rule.choices)
    interval = forms.FloatField(min_value=0.001, max_value=1e9)
    at_once = forms.BooleanField(required=False)


class ServiceLevelRow(GridRow):
    kind = "service-levels"
    columns = ("level", "period", "period_hours", "period_months", "labour_hours", "overhaul")


class OfferRow(GridRow):
    kind = "supplier-offers"
    columns = ("supplier", "preventive_cost", "repair_cost", "mean_life", "life_deviation")
