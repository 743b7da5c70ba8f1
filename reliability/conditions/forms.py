from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.codes import key_of
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.ui import formats
from fleet.ui.fields import NumberField
from reliability.engine.operating import level_label
from reliability.models.conditions import (
    COLDEST,
    GREATEST_FACTOR,
    HOTTEST,
    LEAST_FACTOR,
    Condition,
    ConditionFactor,
)

YEARS_OFFERED = 60


class DepotYearForm(forms.Form):
    depot = forms.ModelChoiceField(
        Depot.objects.none(), label=gettext_lazy("Depot"), empty_label=None
    )
    year = forms.TypedChoiceField(label=gettext_lazy("Year"), coerce=int)

    def __init__(self, data: Any, *, user: User, today: date) -> None:
        super().__init__(data)
        years = range(today.year, today.year - YEARS_OFFERED, -1)
        self.fields["depot"].queryset = Depot.objects.restrict(user)  # type: ignore[attr-defined]
        self.fields["year"].choices = [(y, str(y)) for y in years]  # type: ignore[attr-defined]


class TemperaturesForm(forms.Form):
    """A field for each month, named by its number."""

    def __init__(self, data: Any, *, months: dict[date, float | None]) -> None:
        super().__init__(data)
        self.months = months
        for month, degrees in months.items():
            self.fields[str(month.month)] = NumberField(
                label=MONTHS[month.month],
                initial=degrees,
                required=False,
                min_value=COLDEST,
                max_value=HOTTEST,
            )

    def temperatures(self) -> dict[date, float | None]:
        return {month: self.cleaned_data[str(month.month)] for month in self.months}


class FactorsForm(forms.Form):
    """For each condition in the stored result: its reference, and a factor for each level."""

    def __init__(
        self, data: Any, *, levels: list[dict[str, Any]], own: list[ConditionFactor]
    ) -> None:
        super().__init__(data)
        self.own = own
        self.levels: dict[str, list[str]] = {}
        set_factors = {(f.condition, key_of(f.level)): f.factor for f in own if not f.reference}
        references = {
            row["condition"]: row["level"]
            for row in levels
            if row["reference"] and (row["condition"], key_of(row["level"])) not in set_factors
        }
        references |= {factor.condition: factor.level for factor in own if factor.reference}
        for row in levels:
            condition, level = row["condition"], row["level"]
            self.levels.setdefault(condition, []).append(level)
            self.fields[f"{condition}:{level}"] = NumberField(
                label=level_label(condition, level),
                required=False,
                min_value=LEAST_FACTOR,
                max_value=GREATEST_FACTOR,
                initial=set_factors.get((condition, key_of(level))),
                help_text=_("From the records: %(factor)s") % {"factor": formats.estimate(row)},
            )
        for condition, names in self.levels.items():
            self.fields[condition] = forms.ChoiceField(
                label=_("Reference level"),
                choices=[
                    *((name, level_label(condition, name)) for name in names),
                    ("", _("None of these: a standard’s")),
                ],
                required=False,
                initial=references.get(condition, ""),
            )

    def groups(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for condition, names in self.levels.items():
            fields = [self[condition], *(self[f"{condition}:{name}"] for name in names)]
            yield str(Condition(condition).label), fields

    def clean(self) -> None:
        for condition in self.levels:
            name = f"{condition}:{self.cleaned_data.get(condition)}"
            if self.cleaned_data.get(name) not in (None, 1):
                self.add_error(name, _("A condition has one reference, and its factor is 1."))

    def factors(self) -> list[ConditionFactor]:
        """What the form holds, and any factors already set for levels that it does not show."""
        shown = {(name, key_of(level)) for name, levels in self.levels.items() for level in levels}
        factors = [
            ConditionFactor(condition=f.condition, level=f.level, factor=f.factor)
            for f in self.own
            if not f.reference and (f.condition, key_of(f.level)) not in shown
        ]
        for condition, names in self.levels.items():
            for level in names:
                reference = level == self.cleaned_data[condition]
                if factor := 1 if reference else self.cleaned_data[f"{condition}:{level}"]:
                    factors.append(
                        ConditionFactor(
                            condition=condition, level=level, factor=factor, reference=reference
                        )
                    )
        return factors
