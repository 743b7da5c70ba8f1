"""Numbers as people type them."""

import math
import re
import unicodedata
from decimal import Decimal

from fleet.tables.cells import is_blank
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _

_CURRENCY = re.compile(r"[$€£₽]|(?:руб|р)\.?$")
_SPACED = re.compile(r"\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d*)?", re.ASCII)
_COMMONEST = re.compile(r"\d{1,15}(?:[.,]\d\d?)?", re.ASCII)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_PLAIN = re.compile(r"(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(?:,\d{2})*(?:,\d{3})+(?:\.\d*)?", re.ASCII),
    ",": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?", re.ASCII),
}
_POWERS = re.compile("[¹²³⁰-₉]")  # normalising would turn 10³ into 103
_LONGEST = 64
EITHER = "either"


def _unsigned(text: str) -> tuple[int, str]:
    if not text.isascii() and not _POWERS.search(text):
        text = unicodedata.normalize("NFKC", text)
    text = _CURRENCY.sub("", text.strip()).strip()
    if text.startswith("(") and text.endswith(")"):
        return -1, text[1:-1].strip()
    if text.startswith(("-", "−", "–")):
        return -1, text[1:].strip()
    if text.endswith("-"):  # as accounting systems write a credit
        return -1, text[:-1].strip()
    return 1, text.removeprefix("+")


def _spelling(digits: str) -> tuple[str, str | None] | None:
    """The digits as Python reads them, and the decimal mark they show, if they are a number."""
    if len(digits) > _LONGEST:
        return None
    if _EITHER.fullmatch(digits):
        return digits, EITHER
    if _SPACED.fullmatch(digits):
        digits = re.sub("[ '’]", "", digits)
    if _PLAIN.fullmatch(digits):
        return digits.replace(",", "."), "," if "," in digits else "." if "." in digits else None
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(digits):
            return _with_mark(digits, mark), mark
    return None


def _with_mark(digits: str, mark: str) -> str:
    return digits.replace("," if mark == "." else ".", "").replace(",", ".")


def shown_mark(text: str) -> str | None:
    """The decimal mark that this text proves, EITHER for one like 1,234, or None."""
    spelling = _spelling(_unsigned(text)[1])
    return spelling[1] if spelling else None


def parse_number(cell: object, decimal: str | None = None) -> float | None:
    """A finite number, or None for a blank. `decimal` settles only the likes of 1,234."""
    if type(cell) is str and _COMMONEST.fullmatch(cell):
        return float(cell.replace(",", "."))
    if is_blank(cell):
        return None
    value = math.nan
    if isinstance(cell, str):
        value = _from_text(cell, decimal)
    elif isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
        value = float(Decimal(cell))
    if not math.isfinite(value):
        raise TableError(_("“%(value)s” is not a number.") % {"value": quoted(cell)})
    return value + 0.0  # never minus zero


def _from_text(text: str, decimal: str | None) -> float:
    sign, digits = _unsigned(text)
    spelling = _spelling(digits)
    if spelling is None:
        return math.nan
    digits, mark = spelling
    if mark == EITHER:
        if decimal is None and "," in digits:
            raise TableError(
                _("In “%(value)s” the comma could mark decimals or thousands.")
                % {"value": quoted(text)}
            )
        digits = _with_mark(digits, decimal or ".")
    return sign * float(digits)
