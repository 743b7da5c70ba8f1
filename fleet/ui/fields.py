"""Form fields that read numbers and dates as people type them, and ask rather than guess."""

import datetime as dt
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.formats import get_format
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from fleet.guessing.durations import written_out
from fleet.tables.errors import TableError
from fleet.tables.values import Moment, parse_date, parse_number

# One mark before three digits: thousands to some people, decimals to others.
TWO_READINGS = re.compile(r"([-+−]?[1-9]\d{0,2})([.,])(\d{3})")


def read_number(text: str) -> float:
    """The number in a text. The language's own decimal mark is never taken for thousands."""
    mark = get_format("DECIMAL_SEPARATOR")
    if (match := TWO_READINGS.fullmatch(text)) and match[2] != mark:
        whole, _mark, rest = match.groups()
        raise ValidationError(
            _("Is %(text)s meant as %(large)s or as %(small)s? Type the one you mean."),
            code="ambiguous",
            params={
                "text": text,
                "large": f"{whole}{rest}",
                "small": f"{whole}{mark}{rest}".rstrip("0").rstrip(mark),
            },
        )
    try:
        value = parse_number(text, mark)
    except TableError as error:
        raise ValidationError(str(error), code="invalid") from error
    if value is None:
        raise ValidationError(_("Enter a number, or leave this empty."), code="invalid")
    return value


def read_moment(text: str) -> Moment:
    try:
        moment = parse_date(text, "dmy" if get_language() == "ru" else None)
    except TableError as error:
        raise ValidationError(str(error), code="invalid") from error
    if moment is None:
        raise ValidationError(_("Enter a date such as 21.12.2026."), code="invalid")
    return moment


def typed_date(value: dt.date) -> str:
    """A date, with its time if it has one, as it is written in a form."""
    text = f"{value:%d.%m.%Y}" if get_language() == "ru" else f"{value:%Y-%m-%d}"
    return f"{text} {value:%H:%M}" if isinstance(value, dt.datetime) else text


class NumberField(forms.Field):
    """Cleans to a float."""

    def __init__(
        self,
        *,
        min_value: float | None = None,
        max_value: float | None = None,
        positive: bool = False,
        **options: Any,
    ) -> None:
        self.min_value, self.positive = min_value, positive
        super().__init__(**options)
        if min_value is not None:
            self.validators.append(MinValueValidator(min_value))
        if max_value is not None:
            self.validators.append(MaxValueValidator(max_value))

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # A phone's decimal keypad has no minus sign.
        signed = not self.positive and (self.min_value is None or self.min_value < 0)
        return {"inputmode": "text" if signed else "decimal", "autocomplete": "off", "class": "num"}

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, int | float | Decimal):
            return value
        digits = f"{Decimal(f'{value:.15g}').normalize():f}"
        return digits.replace(".", get_format("DECIMAL_SEPARATOR"))

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(self.prepare_value(value)).strip()
        return self.convert(self.read(text)) if text else None

    def read(self, text: str) -> float:
        return read_number(text)

    def convert(self, number: float) -> Any:
        return number

    def validate(self, value: Any) -> None:
        super().validate(value)
        if self.positive and value is not None and value <= 0:
            raise ValidationError(_("Enter a number above zero."), code="min_value")


class MeterField(NumberField):
    """Takes 167,700 for thousands where 167.7 would lie far below the last reading."""

    def __init__(self, *, last: Callable[[], float | None] = float, **options: Any) -> None:
        super().__init__(**{"min_value": 0, **options})
        # Asked only about a number that can be read in two ways.
        self.last = last

    def read(self, text: str) -> float:
        if match := TWO_READINGS.fullmatch(text):
            large = read_number(match[1] + match[3])
            if large / 1000 < (self.last() or 0) / 2:
                return large
        return read_number(text)


class DurationField(NumberField):
    """Cleans to hours, typed as 1.5, 1:30 or 90 min."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # A phone's decimal keypad has no colon.
        return super().widget_attrs(widget) | {"inputmode": "text", "placeholder": "0:00"}

    def prepare_value(self, value: Any) -> Any:
        """A third of an hour has no short decimal, and is shown as 0:20."""
        if isinstance(value, float) and round(value, 2) != value == round(value * 60) / 60:
            return "{}:{:02}".format(*divmod(round(value * 60), 60))
        return super().prepare_value(value)

    def read(self, text: str) -> float:
        try:
            length = written_out(text)
        except TableError as error:
            raise ValidationError(str(error), code="invalid") from error
        return read_number(text) if length is None else length / dt.timedelta(hours=1)


class WholeNumberField(NumberField):
    def convert(self, number: float) -> int:
        if not number.is_integer() or abs(number) >= 2**31:
            raise ValidationError(_("Enter a whole number of up to nine digits."), code="invalid")
        return int(number)


class MoneyField(NumberField):
    def convert(self, number: float) -> Decimal:
        if abs(number) >= 1e12:
            raise ValidationError(_("This amount is too large."), code="invalid")
        return Decimal(f"{number:.2f}")


class DayField(forms.Field):
    """Cleans to a date."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # Lazy, since a form's fields are made once, when its module is imported.
        return {
            "placeholder": gettext_lazy("YYYY-MM-DD"),
            "autocomplete": "off",
            "data-calendar": True,
        }

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Moment):
            if value.precision == "month":
                return f"{value.value:%Y-%m}"
            value = value.value if value.precision == "time" else value.value.date()
        return typed_date(value) if isinstance(value, dt.date) else value

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(self.prepare_value(value)).strip()
        return self.convert(read_moment(text)) if text else None

    def convert(self, moment: Moment) -> Any:
        return moment.value.date()


class MomentField(DayField):
    """Cleans to a datetime where a time was typed, and to a date otherwise."""

    def convert(self, moment: Moment) -> Any:
        return moment.value if moment.precision == "time" else moment.value.date()


class RecordDateField(DayField):
    """Cleans to a Moment, which knows whether a time, a day or only a month was typed."""

    def convert(self, moment: Moment) -> Any:
        return moment


class ListField(forms.CharField):
    """Cleans to a list of texts, typed one to a line."""

    widget = forms.Textarea({"rows": 3})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        lines = re.split(r"[\n|]", super().clean(value))
        return [line.strip() for line in lines if line.strip()]


def local_field(field: models.Field, **options: Any) -> forms.Field | None:
    """A ModelForm's `formfield_callback`, which swaps in the fields of this module."""
    usual = field.formfield(**options)
    replacements: dict[type | None, type[forms.Field]] = {
        forms.FloatField: NumberField,
        forms.IntegerField: WholeNumberField,
        forms.DecimalField: MoneyField if getattr(field, "decimal_places", 0) == 2 else NumberField,
        forms.DateField: DayField,
    }
    if usual is None or (replacement := replacements.get(type(usual))) is None:
        return usual
    kept = {name: getattr(usual, name) for name in ("required", "label", "initial", "help_text")}
    if (least := getattr(usual, "min_value", None)) is not None:
        kept["min_value"] = least
    return replacement(**kept)
