"""A column of a table: where its value comes from, how it is shown and how it is exported."""

import datetime as dt
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from html import escape
from typing import Any

from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from fleet.ui import formats

ESTIMATES = ("estimate", "percent_estimate", "money_estimate")
MONEY = ("money", "rough_money", "money_estimate")
WORDS = ("text", "label", "html", "date", "datetime", "bool")
BLANK = format_html('<span class="muted">{}</span>', formats.DASH)
# Each kind's formatter, and the digits it takes unless told otherwise.
FORMATTERS: dict[str, tuple[Callable[..., str], int | None]] = {
    "text": (str, None),
    "label": (str, None),  # text that is never broken across lines
    "figure": (str, None),  # a number that comes as text, with its sign or unit
    "integer": (formats.integer, None),
    "number": (formats.number, 3),
    "exact": (formats.exact, None),
    "fixed": (formats.fixed, 2),
    "money": (formats.amount, None),
    "rough_money": (formats.rough_amount, None),
    "percent": (formats.percent, 0),
    "bar": (formats.percent, 0),
    "estimate": (formats.number, 3),
    "percent_estimate": (formats.percent, 1),
    "money_estimate": (formats.rough_amount, None),
    "date": (formats.day, None),
    "datetime": (formats.depot_time, None),
    "bool": (lambda value: _("Yes") if value else _("No"), None),
}


def follow(row: Any, path: str) -> Any:
    """The value at a dotted path through dicts and objects; None where the path breaks off."""
    if isinstance(row, dict) and path in row:
        return row[path]
    for name in path.replace("__", ".").split("."):
        row = formats.part(row, name)
    return row() if callable(row) else row


def is_estimate(value: Any) -> bool:
    return isinstance(value, dict) or (hasattr(value, "value") and hasattr(value, "lower"))


def show(value: Any, kind: str, digits: int | None = None) -> tuple[str, str]:
    """A value as text, and its bounds as text if it is an estimate that has them."""
    formatter, usual = FORMATTERS[kind]
    digits = usual if digits is None or usual is None else digits
    spread = ""
    if is_estimate(value):
        spread = formats.bounds(value, digits if formatter is formats.percent else None)
        if kind in MONEY:
            spread = formats.money_bounds(value, formats.rough_amount) or spread
        value = formats.part(value, "value")
    if value is None or value == "":
        return formats.DASH, spread
    if kind == "datetime" and isinstance(value, dt.datetime):
        return formats.depot_time(value, value.tzinfo if value.tzinfo != dt.UTC else None), ""
    return formatter(value) if digits is None else formatter(value, digits), spread


@dataclass(frozen=True)
class Column:
    key: str
    label: StrOrPromise
    kind: str = "text"
    _: KW_ONLY
    value: Callable[[Any], Any] | None = None
    link: Callable[[Any], str | None] | None = None
    tone: Callable[[Any], str | None] | None = None
    unit: StrOrPromise = ""
    digits: int | None = None
    help: StrOrPromise = ""
    reason: str | Callable[[Any], str | None] = ""
    sort: bool | str = True
    wide: bool = False
    # Symbols and test statistics: on the page for engineers only, and in everyone's export.
    technical: bool = False
    export_only: bool = False
    export: bool | Callable[[Any], Any] = True

    @property
    def heading(self) -> str:
        heading = formats.with_unit(self.label, self.unit)
        return formats.with_currency(heading) if self.is_money else heading

    @property
    def is_money(self) -> bool:
        return self.kind in MONEY

    @property
    def is_numeric(self) -> bool:
        return self.kind not in WORDS

    @property
    def css(self) -> str:
        names = {
            "num": self.is_numeric,
            "nowrap": self.kind in ("label", "date", "datetime"),
            "wide": self.wide,
            "no-print": self.kind == "html" and not self.label,
        }
        return " ".join(name for name, applies in names.items() if applies)

    def get(self, row: Any) -> Any:
        return self.value(row) if self.value else follow(row, self.key)

    def sort_value(self, row: Any) -> Any:
        value = follow(row, self.sort) if isinstance(self.sort, str) else self.get(row)
        if is_estimate(value):
            value = formats.part(value, "value")
        if value is None or value == "" or value != value:  # the last catches NaN
            return None
        return value if isinstance(value, dt.date) or hasattr(value, "__float__") else _fold(value)

    def cell(self, row: Any) -> SafeString:
        value = self.get(row)
        if self.kind == "html":
            return conditional_escape(value or "")
        text, spread = show(value, self.kind, self.digits)
        if text == formats.DASH:
            html = self._withheld(row)
        else:
            html = conditional_escape(text)
            if self.tone and (tone := self.tone(row)):
                html = format_html('<span class="badge {}">{}</span>', tone, html)
            if self.link and (url := self.link(row)):
                html = SafeString(f'<a href="{escape(url)}">{html}</a>')
            if self.kind == "bar":
                bar = format_html('<meter value="{}" aria-hidden="true"></meter>', f"{value:.4f}")
                html = format_html('<span class="share">{}{}</span>', html, bar)
        return SafeString(f'{html}<span class="bounds">{escape(spread)}</span>') if spread else html

    def is_blank(self, row: Any) -> bool:
        value = self.get(row)
        return not value if self.kind == "html" else show(value, self.kind) == (formats.DASH, "")

    def why_withheld(self, row: Any) -> str:
        if callable(self.reason):
            return self.reason(row) or ""
        if self.reason:
            return follow(row, self.reason) or ""
        return formats.part(self.get(row), "reason") or ""

    def _withheld(self, row: Any) -> SafeString:
        if not (reason := self.why_withheld(row)):
            return BLANK
        return format_html(
            '<span class="term muted" tabindex="0" data-tip="{0}">{1}'
            '<span class="sr-only">{0}</span></span>',
            formats.translated(reason),
            formats.DASH,
        )

    def export_headings(self) -> list[str]:
        """Without the currency, so that setting one breaks no spreadsheet built on an export."""
        heading = formats.with_unit(self.label, self.unit)
        if self.kind not in ESTIMATES:
            return [heading]
        return [heading, *(f"{self.label}: {end}" for end in _ends())]

    def export_values(self, row: Any) -> list[Any]:
        value = self.export(row) if callable(self.export) else self.get(row)
        if not is_estimate(value):
            return [value, None, None] if self.kind in ESTIMATES else [value]
        names = ("value", "lower", "upper") if self.kind in ESTIMATES else ("value",)
        return [formats.part(value, name) for name in names]


def _ends() -> tuple[str, str]:
    return _("lower bound"), _("upper bound")


def _fold(value: object) -> str:
    return str(value).casefold().replace("ё", "е")
