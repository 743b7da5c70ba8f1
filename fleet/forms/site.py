from datetime import date
from functools import cache
from typing import Any

from babel.core import get_global
from babel.numbers import get_currency_name, get_territory_currencies
from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from fleet.ui import currency


@cache
def _in_use(day: date) -> set[str]:
    countries = get_global("territory_currencies")
    return {code for country in countries for code in get_territory_currencies(country, day)}


class CurrencyForm(forms.Form):
    currency = forms.ChoiceField(
        label=_("Currency"),
        required=False,
        help_text=_("It names the sums on record, and converts none. Enter every cost in it."),
    )

    def __init__(self, data: Any, *, current: str, today: date) -> None:
        super().__init__(data, initial={"currency": current})
        # One that has been withdrawn since it was chosen stays on the list.
        codes = sorted(_in_use(today) | {current} - {""})
        names = [
            (code, capfirst(get_currency_name(code, locale=currency.language()))) for code in codes
        ]
        choices = [("", _("Not named")), *((code, f"{code} · {name}") for code, name in names)]
        self.fields["currency"].choices = choices  # type: ignore[attr-defined]
