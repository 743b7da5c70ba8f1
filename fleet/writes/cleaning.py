"""Checks a row's values against its columns, before anything is looked up or stored."""

import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time
from math import isfinite
from operator import itemgetter, not_
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fleet.codes import tidy
from fleet.kinds.base import Row
from fleet.kinds.columns import Column, Type
from fleet.tables.errors import TableError
from fleet.tables.values import Moment, parse_code, parse_date, parse_yes_no

# PostgreSQL stores neither NUL nor half of a surrogate pair.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
# Systems often send decimals as text. Any other spelling, such as 1,234, could be misread.
PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
NOT_NUMBERS = (bool, str, list, dict)
LARGEST = 1e15
MAX_ITEMS = 200
YEARS = range(1900, 2200)
PART_COLUMNS = (
    *(Column(name, Type.CODE, name, max_length=200) for name in ("name", "number", "supplier")),
    Column("quantity", Type.NUMBER, "quantity", minimum=0),
    Column("cost", Type.NUMBER, "cost"),
)


class Unfit(Exception):
    """One value is wrong; the message says how."""


class Cleaner:
    def __init__(self, columns: Iterable[Column]) -> None:
        self.columns = {column.name: column for column in columns}
        self.required = [column.name for column in self.columns.values() if column.required]

    def __call__(self, row: Row) -> Row:
        """Return the row in its stored form, with None for blanks, or raise every error in it."""
        cleaned, errors, columns = {}, {}, self.columns
        for name, value in row.items():
            if name not in columns:
                errors[UNSTORABLE.sub("?", name)] = _("There is no such field.")
                continue
            column = columns[name]
            check = CHECKS[column.type]
            try:
                cleaned[name] = None if value is None or value == "" else check(value, column)
            except Unfit as error:
                errors[name] = str(error)
        for name in self.required:
            if cleaned.get(name) is None:
                errors.setdefault(name, _("A value is required."))
        if errors:
            raise ValidationError(errors)
        return cleaned

    def passes(self, rows: list[Row]) -> bool:
        """Whether cleaning would leave all the rows as they are, and none has a blank."""
        for name in set(self.required).union(*rows):
            values = column_of(rows, name) or [row[name] for row in rows if name in row]
            if name not in self.columns or (name in self.required and len(values) < len(rows)):
                return False
            column = self.columns[name]
            check = CHECKS[column.type]
            try:
                for value in _telling(values, column):
                    if value is None or value == "" or repr(check(value, column)) != repr(value):
                        return False
            except Unfit:
                return False
        return True

    def codes(self, rows: Iterable[Row], name: str) -> set[str]:
        """The distinct codes in a column of rows not yet cleaned, to look them all up at once."""
        texts = {value for row in rows if isinstance(value := row.get(name), str)}
        return {text for text in texts if not UNSTORABLE.search(text)}


def column_of(rows: list[Row], name: str) -> list[Any] | None:
    """Every row's value, if every row has one."""
    try:
        return list(map(itemgetter(name), rows))
    except KeyError:
        return None


def _telling(values: list[Any], column: Column) -> Iterable[Any]:
    """As few of a column's values as show whether all of them are clean."""
    types = set(map(type, values))
    if types == {float} and column.type is Type.NUMBER and isfinite(sum(values)):
        return [min(values), max(values), *filter(not_, values)]
    if types == {str} and column.type in (Type.CODE, Type.TEXT):
        # An empty value, or a space at either end of one, shows here as two spaces.
        text = " ".join(["", *values, ""])
        if text.isprintable() and "  " not in text:
            return [max(values, key=len)]
    if types == {Moment} and column.type is Type.MOMENT:
        return {moment.value.year: moment for moment in values}.values()
    return dict(zip(map(id, values), values, strict=True)).values()


def _text(value: Any, column: Column) -> str | None:
    if not isinstance(value, str):
        raise Unfit(_("Text is expected."))
    if len(value) > column.max_length:
        raise Unfit(_("At most %(limit)d characters are allowed.") % {"limit": column.max_length})
    if not value.isprintable() and UNSTORABLE.search(value):
        raise Unfit(_("The text holds a character that cannot be stored."))
    return value.strip() or None


def _code(value: Any, column: Column) -> str | None:
    if type(value) is str and len(value) <= column.max_length and value.isprintable():
        # The only white space that is printable is the plain one.
        return (tidy(value) if " " in value else value) or None
    if type(value) in (int, float) and abs(value) < LARGEST:
        value = parse_code(value)
    return tidy(_text(value, column) or "") or None


def _number(value: Any, column: Column) -> float:
    if isinstance(value, str) and PLAIN_NUMBER.fullmatch(value):
        value = float(value)
    if (type(value) is not float and isinstance(value, NOT_NUMBERS)) or not abs(value) < LARGEST:
        raise Unfit(_("A number is expected, of at most 15 digits."))
    if column.minimum is not None and value < column.minimum:
        if column.minimum == 0:
            raise Unfit(_("%(value).15g is negative; it must be 0 or more.") % {"value": value})
        message = _("%(value).15g is too small; the least allowed is %(limit).15g.")
        raise Unfit(message % {"value": value, "limit": column.minimum})
    if column.maximum is not None and value > column.maximum:
        message = _("%(value).15g is too large; the most allowed is %(limit).15g.")
        raise Unfit(message % {"value": value, "limit": column.maximum})
    return float(value) + 0.0


def _integer(value: Any, column: Column) -> int:
    number = _number(value, column)
    if not number.is_integer():
        raise Unfit(_("A whole number is expected."))
    return int(number)


def _yes_no(value: Any, column: Column) -> bool:
    if type(value) in (str, int):
        with suppress(TableError):
            value = parse_yes_no(value)
    if not isinstance(value, bool):
        raise Unfit(_("Yes or no is expected (true or false in JSON)."))
    return value


def _moment(value: Any, column: Column) -> Moment:
    if type(value) is Moment and value.value.year in YEARS:
        return value
    if isinstance(value, str):
        try:
            value = parse_date(_text(value, column))
        except TableError as error:
            raise Unfit(str(error)) from error
    elif isinstance(value, datetime):
        value = Moment(value, "time")
    elif isinstance(value, date):
        value = Moment(datetime.combine(value, time()), "day")
    if not isinstance(value, Moment):
        raise Unfit(_("A date is expected, such as 2024-03-18."))
    if value.value.year not in YEARS:
        raise Unfit(_("The year %(year)d cannot be right.") % {"year": value.value.year})
    return value


def _day(value: Any, column: Column) -> date:
    return _moment(value, column).value.date()


def _choice(value: Any, column: Column) -> str | None:
    choice = (_text(value, ANY_WORD) or "").lower() or None
    if choice is not None and choice not in column.choices:
        message = _("“%(value)s” is not one of: %(choices)s.")
        raise Unfit(message % {"value": value, "choices": ", ".join(column.choices)})
    return choice


def _items(value: Any) -> list[Any]:
    if not isinstance(value, list | tuple) or len(value) > MAX_ITEMS:
        raise Unfit(_("A list of at most %(limit)d items is expected.") % {"limit": MAX_ITEMS})
    return list(value)


def _list(value: Any, column: Column) -> list[str]:
    codes: dict[str, str] = {}
    for item in _items(value.split("|") if isinstance(value, str) else value):
        if code := _code(item, column):
            codes.setdefault(code.casefold(), code)
    return list(codes.values())


def _parts(value: Any, column: Column) -> list[Row]:
    """Take a list of objects, the same as JSON text, or names split by a vertical bar."""
    if isinstance(value, str):
        try:
            value = json.loads(value) if value.startswith("[") else value.split("|")
        except (ValueError, RecursionError) as error:
            raise Unfit(_("The list of parts is not valid JSON.")) from error
    parts = []
    for number, item in enumerate(_items(value), 1):
        try:
            part = CLEAN_PART(item if isinstance(item, dict) else {"name": item})
            if not (part.get("name") or part.get("number")):
                raise ValidationError({"name": _("A part needs a name or a number.")})
        except ValidationError as error:
            name, messages = next(iter(error.message_dict.items()))
            place = _("Part %(number)d, %(field)s") % {"number": number, "field": name}
            raise Unfit(f"{place}: {messages[0]}") from error
        parts.append({name: part[name] for name in sorted(part) if part[name] is not None})
    return parts


CHECKS: dict[Type, Callable[[Any, Column], Any]] = {
    Type.CODE: _code,
    Type.TEXT: _text,
    Type.NUMBER: _number,
    Type.INTEGER: _integer,
    Type.YES_NO: _yes_no,
    Type.DAY: _day,
    Type.MOMENT: _moment,
    Type.CHOICE: _choice,
    Type.LIST: _list,
    Type.PARTS: _parts,
}
ANY_WORD = Column("", Type.TEXT, "")
CLEAN_PART = Cleaner(PART_COLUMNS)
