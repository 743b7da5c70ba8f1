"""Choosing a component's law, and the norm that its mean life is tested against."""

from django import forms
from django.utils.translation import gettext_lazy as _

from fleet.ui.fields import NumberField
from reliability.models.laws import law_choices
from reliability.stats.laws import ASSUMED_SHAPES


def law_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=_("Life distribution"),
        required=False,
        choices=lambda: [("", _("Choose the best fit")), *law_choices()],
    )


def shape_field(help_text: object = "") -> NumberField:
    low, high = ASSUMED_SHAPES
    return NumberField(
        label=_("Assumed shape"), required=False, min_value=low, max_value=high, help_text=help_text
    )


def norm_field() -> NumberField:
    return NumberField(label=_("Norm for the mean life"), required=False, positive=True)


class LawForm(forms.Form):
    law = law_field()
    assumed_shape = shape_field(_("Of the Weibull law, while there are too few failures to fit."))


class NormForm(forms.Form):
    norm = norm_field()
    lives = forms.CharField(required=False, widget=forms.HiddenInput)
