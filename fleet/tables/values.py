"""One typed value from one cell or form field. A blank gives None; nonsense raises TableError."""

import re
from datetime import datetime

from fleet.tables.cells import BLANKS, clean, fold, is_blank
from fleet.tables.dates import Moment, parse_date
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _
from fleet.tables.numbers import parse_number

__all__ = [
    "Moment",
    "fold",
    "is_blank",
    "parse_code",
    "parse_date",
    "parse_intact_code",
    "parse_intact_list",
    "parse_list",
    "parse_number",
    "parse_text",
    "parse_yes_no",
]

_YES = frozenset({"yes", "y", "true", "t", "1", "да", "д", "истина", "+"})
_NO = frozenset({"no", "n", "false", "f", "0", "нет", "н", "ложь"})
_FORMULA_ERROR = re.compile(
    r"#(?:(?:DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC|ДЕЛ/0|ССЫЛКА|ЗНАЧ|ЧИСЛО|ПУСТО|ПЕРЕНОС|ВЫЧИСЛ)!"
    r"|(?:NAME|ИМЯ)\?|#{2,})"
)
# A spreadsheet saves a number of 12 digits or more to CSV as it shows it: 1.23457E+11.
_ROUNDED = re.compile(r"[1-9](?:[.,]\d{1,5})?E\+[1-9]\d\d?")


def parse_text(cell: object) -> str | None:
    if type(cell) is str:
        text = clean(cell)
        return None if text.lower() in BLANKS else text
    if is_blank(cell):
        return None
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    return clean(str(cell))


def parse_code(cell: object) -> str | None:
    """A code is text: 0271 keeps its zero, and a spreadsheet's 1042.0 is 1042."""
    text = parse_text(cell)
    if text is None:
        return None
    if text.endswith(".0") and text[:-2].isdigit():
        return text[:-2]
    return " ".join(text.split())


def parse_list(cell: object) -> tuple[str, ...] | None:
    """Codes split by a vertical bar."""
    text = parse_text(cell)
    if text is None:
        return None
    return tuple(" ".join(part.split()) for part in text.split("|") if part.strip())


def parse_intact_code(cell: object) -> str | None:
    """A code from a file. What a spreadsheet left in a code's place would merge unlike things."""
    if isinstance(cell, float | int) and abs(cell) >= 1e15 and _rounded(cell):
        _check_intact(f"{abs(cell):.5E}")
    code = parse_code(cell)
    if code and (code[0] == "#" or "+" in code):
        _check_intact(code)
    return code


def parse_intact_list(cell: object) -> tuple[str, ...] | None:
    codes = parse_list(cell)
    for code in codes or ():
        _check_intact(code)
    return codes


def _rounded(number: float) -> bool:
    """A spreadsheet keeps 15 digits and puts zeros for the rest; its numbers hold 16 at most."""
    return abs(number) >= 2**53 or number % 10 == 0


def _check_intact(code: str) -> None:
    if _FORMULA_ERROR.fullmatch(code):
        message = _("“%(value)s” is a spreadsheet's error, not a code.")
    elif _ROUNDED.fullmatch(code):
        message = _(
            "“%(value)s” is a long code that a spreadsheet has rounded. "
            "Take it from the source again, into a column formatted as text."
        )
    else:
        return
    raise TableError(message % {"value": quoted(code)})


def parse_yes_no(cell: object) -> bool | None:
    text = parse_code(cell)
    if text is None:
        return None
    word = "" if text.startswith("-") else fold(text)
    if word not in _YES and word not in _NO:
        raise TableError(_("“%(value)s” is neither yes nor no.") % {"value": quoted(cell)})
    return word in _YES
