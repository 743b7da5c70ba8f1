"""Numbers and dates as people read them, in the active language. A missing value is a dash."""

import datetime as dt
import math
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, SupportsFloat
from zoneinfo import ZoneInfo

from django.utils import dateformat, timezone
from django.utils.formats import get_format
from django.utils.translation import get_language, pgettext, pgettext_lazy
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from fleet.ui import currency

DASH = "—"
MINUS = "\N{MINUS SIGN}"
NO_BREAK = "\N{NO-BREAK SPACE}"
UNITS = {
    "km": pgettext_lazy("unit", "km"),
    "mi": pgettext_lazy("unit", "mi"),
    "h": pgettext_lazy("unit", "h"),
    "d": pgettext_lazy("unit", "days"),
}

# Templates hand over "" for a key that is not there.
Value = SupportsFloat | str | None


def finite(value: Value) -> float | None:
    if value is None or value == "":
        return None
    result = float(value)
    return result if math.isfinite(result) else None


def _local(value: Decimal) -> str:
    digits = f"{abs(value):,f}".translate(_marks(get_language()))
    return MINUS + digits if value < 0 else digits


@lru_cache(8)
def _marks(language: str) -> dict[int, str]:
    """The language's own marks in place of Python's. Both languages group digits by three."""
    names = {",": "THOUSAND_SEPARATOR", ".": "DECIMAL_SEPARATOR"}
    return {ord(mark): get_format(name, language, use_l10n=True) for mark, name in names.items()}


def number(value: Value, digits: int = 3) -> str:
    """Round to significant digits: 141,000 and 0.0242."""
    if (x := finite(value)) is None:
        return DASH
    if x and not 1e-7 <= abs(x) < 1e15:
        mantissa, exponent = f"{x:.{digits - 1}e}".split("e")
        return f"{number(mantissa, digits)}e{int(exponent)}"
    return _local(Decimal(f"{x:.{digits}g}"))


def fixed(value: Value, places: int = 2) -> str:
    return DASH if (x := finite(value)) is None else _local(Decimal(f"{x:.{places}f}"))


def integer(value: Value) -> str:
    return fixed(value, 0)


def exact(value: Value) -> str:
    """A value as it was entered, less the noise of binary floating point."""
    return number(value, 12)


def amount(value: Value) -> str:
    """A sum without its currency, for a column whose heading names it."""
    if (x := finite(value)) is None:
        return DASH
    return fixed(x, 0 if abs(x) >= 100 or x.is_integer() else 2)


def rough_amount(value: Value) -> str:
    """An estimated sum, to three significant digits."""
    return DASH if (x := finite(value)) is None else amount(float(f"{x:.3g}"))


def in_currency(digits: str) -> str:
    if digits == DASH:
        return DASH
    size = digits.removeprefix(MINUS)
    return ("" if size == digits else MINUS) + currency.named(size)


def money(value: Value) -> str:
    return in_currency(amount(value))


def rough_money(value: Value) -> str:
    return in_currency(rough_amount(value))


def money_bounds(figure: Any, shown: Callable[[Value], str] = rough_money) -> str:
    lower, upper = (finite(part(figure, end)) for end in ("lower", "upper"))
    if lower is None or upper is None:
        return ""
    return _("%(lower)s to %(upper)s") % {"lower": shown(lower), "upper": shown(upper)}


def with_currency(label: StrOrPromise) -> str:
    """The heading of a column, an axis or a field that holds money."""
    return f"{label},{NO_BREAK}{symbol}" if (symbol := currency.symbol()) else str(label)


def percent(share: Value, digits: int = 0) -> str:
    """A share of one. What is short of everything, or above nothing, is never shown as either."""
    if (x := finite(share)) is None:
        return DASH
    step = 10.0**-digits
    if 0 < 100 * x <= step / 2:
        return f"<{fixed(step, digits)}%"
    if 0 < 100 - 100 * x <= step / 2:
        return f">{fixed(100 - step, digits)}%"
    return f"{fixed(100 * x, digits)}%"


def p_value(value: Value) -> str:
    if (x := finite(value)) is None:
        return DASH
    return f"<{NO_BREAK}{exact(0.001)}" if x < 0.001 else number(x, 2)


def unit_label(unit: StrOrPromise) -> str:
    """The short name of a usage unit; any other unit is returned as it is."""
    return str(UNITS.get(str(unit), unit))


def with_unit(label: StrOrPromise, unit: StrOrPromise) -> str:
    return f"{label}, {unit_label(unit)}" if unit else str(label)


def measured(text: str, unit: StrOrPromise) -> str:
    return f"{text}{NO_BREAK}{unit_label(unit)}" if unit and text != DASH else text


def usage(value: Value, unit: StrOrPromise) -> str:
    return measured(number(value), unit)


def meter(value: Value, unit: StrOrPromise) -> str:
    x = finite(value)
    return measured(exact(None if x is None else round(x, 2)), unit)


def hours(value: Value) -> str:
    return usage(value, "h")


def part(source: Any, name: str) -> Any:
    """A key of a dict or an attribute of an object: results come as both."""
    return source.get(name) if isinstance(source, dict) else getattr(source, name, None)


def bounds(figure: Any, share_digits: int | None = None) -> str:
    """The range of an estimate, or "" if it has none. `share_digits` shows it in per cent."""
    ends = {end: finite(part(figure, end)) for end in ("lower", "upper")}
    # A bound near zero has no decimals where its estimate has none.
    whole = abs(finite(part(figure, "value")) or 0) >= 100
    shown = {
        end: number(round(x) if whole and abs(x) < 100 else x)
        if share_digits is None
        else percent(x, share_digits)
        for end, x in ends.items()
        if x is not None
    }
    if len(shown) == 2:
        return _("%(lower)s to %(upper)s") % shown
    if "lower" in shown:
        return _("at least %(lower)s") % shown
    return _("at most %(upper)s") % shown if shown else ""


def estimate(figure: Any, unit: StrOrPromise = "") -> str:
    value, spread = usage(part(figure, "value"), unit), bounds(figure)
    if value == DASH:
        return measured(spread, unit) if spread else DASH
    return f"{value} ({spread})" if spread else value


def as_date(value: dt.date | str) -> dt.date:
    """Stored results keep their dates as ISO text: a month, a day or a moment."""
    if not isinstance(value, str):
        return value
    if len(value) > len("2026-12-21"):
        return dt.datetime.fromisoformat(value)
    return dt.date.fromisoformat(f"{value}-01" if len(value) == len("2026-12") else value)


def day(value: dt.date | str | None) -> str:
    if not value:
        return DASH
    moment = as_date(value)
    return _day(moment.year, moment.month, moment.day, get_language())


@lru_cache(4096)
def _day(year: int, month: int, day: int, language: str) -> str:
    return dateformat.format(dt.date(year, month, day), pgettext("date format", "j M Y"))


def month(value: dt.date | str | None) -> str:
    return dateformat.format(as_date(value), "F Y") if value else DASH


def _at_depot(value: dt.date | str | None, depot: Any) -> dt.date | None:
    moment = as_date(value) if value else None
    if not isinstance(moment, dt.datetime) or moment.tzinfo is None:
        return moment
    zone = getattr(depot, "time_zone", depot) or timezone.get_current_timezone()
    return moment.astimezone(ZoneInfo(zone) if isinstance(zone, str) else zone)


def depot_time(value: dt.date | str | None, depot: Any = None) -> str:
    """A moment on the clock of a depot, or of a time zone given by name or as an object."""
    moment = _at_depot(value, depot)
    return f"{day(moment)} {moment:%H:%M}" if isinstance(moment, dt.datetime) else day(moment)


def depot_day(value: dt.date | str | None, depot: Any = None) -> str:
    return day(_at_depot(value, depot))


def translated(sentence: str | None) -> str:
    """A sentence that was stored in English, such as the reason for a withheld figure."""
    return _(sentence) if sentence else ""
