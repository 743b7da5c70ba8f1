"""Pasting or uploading a table of lives, and what to ask of it."""

import tempfile
from argparse import ArgumentTypeError
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import get_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.tables.errors import TableError
from fleet.tables.flags import pair, replacement
from fleet.tables.limits import MEGABYTE
from fleet.ui import formats
from fleet.ui.fields import NumberField
from maintenance.analyse.guessing import Guesser
from maintenance.analyse.life_tables import LifeTable, read_ages, read_life_table
from reliability.report.forms import law_field, norm_field, shape_field
from reliability.stats.lives import LARGEST_AGE, SMALLEST_AGE

# The page analyses while its user waits; the command takes larger tables.
MOST_ROWS, MOST_BYTES = 20_000, 2 * MEGABYTE


class LifeSetForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Paste a table"),
        required=False,
        widget=forms.Textarea({"rows": 10, "placeholder": "age,failed\n6700,yes\n6950,no"}),
        help_text=gettext_lazy(
            "Copy it from a spreadsheet with its header, or type an age a line."
        ),
    )
    file = forms.FileField(label=gettext_lazy("Or upload a CSV or Excel file"), required=False)
    decimal = forms.ChoiceField(
        label=gettext_lazy("Decimal mark"),
        required=False,
        choices=[("", gettext_lazy("Detect")), (".", "1.5"), (",", "1,5")],
    )
    name = forms.CharField(label=gettext_lazy("Name"), required=False, max_length=200)
    map = forms.CharField(
        label=gettext_lazy("Columns (--map)"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2, "placeholder": "age=Hours"}),
        help_text=gettext_lazy("A field and its column, one to a line."),
    )
    value = forms.CharField(
        label=gettext_lazy("Words (--value)"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2, "placeholder": "failed:R=no"}),
        help_text=gettext_lazy("A field, the table's word and what it means, one to a line."),
    )
    hidden_sheets = forms.BooleanField(label=gettext_lazy("Read hidden sheets"), required=False)
    skip_hidden_rows = forms.BooleanField(
        label=gettext_lazy("Leave out hidden rows"), required=False
    )

    FOLDED = ("map", "value", "decimal", "hidden_sheets", "skip_hidden_rows")

    def groups(self) -> dict[str, list[forms.BoundField]]:
        """What everyone fills in, and what is needed only where the table is misread."""
        main = [field for field in self if field.name not in self.FOLDED]
        return {"main": main, "folded": [self[name] for name in self.FOLDED]}

    def clean_map(self) -> list[Any]:
        return self._lines("map", pair, "age=Hours")

    def clean_value(self) -> list[Any]:
        return self._lines("value", replacement, "failed:R=no")

    def _lines(self, name: str, parse: Callable[[str], Any], example: str) -> list[Any]:
        lines = (line.strip() for line in self.cleaned_data[name].splitlines())
        try:
            return [parse(line.removeprefix(f"--{name} ")) for line in lines if line]
        except ArgumentTypeError:
            message = _("Write each line like %(example)s.") % {"example": example}
            raise ValidationError(message) from None

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        text, upload = data.get("text"), data.get("file")
        if self.errors:
            return data
        if bool(text) == bool(upload):
            raise ValidationError(_("Paste a table or choose a file: one of the two."))
        field, guesser = "file" if upload else "text", Guesser.told(data["map"], data["value"])
        options = {name: data[name] for name in ("hidden_sheets", "skip_hidden_rows")}
        try:
            content = upload.read(MOST_BYTES + 1) if upload else data["text"].encode()
            data["table"] = _read(
                content, data["decimal"] or None, pasted=not upload, guesser=guesser, **options
            )
        except TableError as error:
            raise ValidationError({field: str(error)}) from error
        data["assumed"] = guesser.assumed
        data["name"] = data["name"] or (upload.name if upload else _("Pasted lives"))
        return data


def _read(content: bytes, decimal: str | None, *, pasted: bool, **options: Any) -> LifeTable:
    too_large = TableError(
        _("This page takes up to %(rows)s rows and %(size)s MB. Use meantime analyse for more.")
        % {"rows": formats.integer(MOST_ROWS), "size": MOST_BYTES // MEGABYTE}
    )
    if len(content) > MOST_BYTES:
        raise too_large
    if pasted and not any(map(str.isalpha, content.decode().partition("\n")[0])):
        table = read_ages(content.decode(), decimal or get_format("DECIMAL_SEPARATOR"))
    else:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "lives")
            path.write_bytes(content)
            table = read_life_table(
                path, decimal=decimal, encoding="utf-8" if pasted else None, **options
            )
    if len(table["age"]) > MOST_ROWS:
        raise too_large
    return table


def _amount(label: object) -> NumberField:
    limits = {"min_value": SMALLEST_AGE, "max_value": LARGEST_AGE}
    return NumberField(label=label, required=False, positive=True, **limits)


class QuestionsForm(forms.Form):
    set = forms.IntegerField(widget=forms.HiddenInput)
    law = law_field()
    horizon = _amount(gettext_lazy("Horizon"))
    preventive_cost = _amount(gettext_lazy("Preventive cost"))
    failure_cost = _amount(gettext_lazy("Failure cost"))
    norm = norm_field()
    shape = shape_field()
    level = forms.TypedChoiceField(
        label=gettext_lazy("Confidence"),
        required=False,
        coerce=float,
        choices=[("", "95%"), ("0.8", "80%"), ("0.9", "90%"), ("0.99", "99%")],
    )
