from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.ui import formats
from fleet.ui.fields import NumberField
from reliability.history import Part


def arrangement(needed: int, members: int) -> str:
    counts = {"needed": needed, "members": members}
    if needed == members:
        return _("In series: all %(members)s must work") % counts
    if needed == 1:
        return _("In parallel: any one of %(members)s will do") % counts
    return _("%(needed)s of %(members)s must work") % counts


class BlockForm(forms.Form):
    positions_needed = forms.TypedChoiceField(
        label=gettext_lazy("Its positions"), coerce=int, empty_value=None, required=False
    )
    parts_needed = forms.TypedChoiceField(
        label=gettext_lazy("The components under it"), coerce=int, empty_value=None, required=False
    )
    down_hours = NumberField(
        label=gettext_lazy("Working hours until it is repaired"),
        required=False,
        positive=True,
        help_text=gettext_lazy(
            "How long the vehicle runs on with it failed, where another stands in. If empty, the "
            "mean restoration time of its cards is used."
        ),
    )
    mean_life = NumberField(
        required=False,
        positive=True,
        help_text=gettext_lazy("Stands in for a fitted law while it has under 10 failures."),
    )
    shape = NumberField(
        label=gettext_lazy("Weibull shape"),
        required=False,
        positive=True,
        help_text=gettext_lazy("1, or empty, for failures at random; 2 to 4 for wear."),
    )

    def __init__(self, part: Part, unit: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["mean_life"].label = formats.with_unit(_("Mean life"), unit)
        members = {"positions_needed": len(part.positions), "parts_needed": len(part.children)}
        for name, count in members.items():
            if count < 2:
                del self.fields[name]
                continue
            fewer = [(needed, arrangement(needed, count)) for needed in range(count - 1, 0, -1)]
            self.fields[name].choices = [("", arrangement(count, count)), *fewer]  # type: ignore[attr-defined]


class WhatIfForm(forms.Form):
    part = forms.TypedChoiceField(
        label=gettext_lazy("What if this part"), coerce=int, required=False
    )
    factor = forms.TypedChoiceField(label=gettext_lazy("lasted"), coerce=float, required=False)

    def __init__(self, elements: list[dict[str, Any]], data: dict[str, Any]) -> None:
        super().__init__(data)
        factors = [option["factor"] for option in elements[0]["what_if"]]
        choices = {
            "part": [(element["id"], element["name"]) for element in elements],
            "factor": [
                (f"{factor:g}", _("%(factor)s times as long") % {"factor": formats.exact(factor)})
                for factor in factors
            ],
        }
        for name, options in choices.items():
            self.fields[name].choices = options  # type: ignore[attr-defined]
