"""Parses a whole column at once where its cells are plain, which most are."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from math import isfinite
from typing import Any

from fleet.tables import values
from fleet.tables.cells import BLANKS
from fleet.tables.columns import Parser

# Three decimals could be thousands.
_NUMBERS = re.compile(r"(?:(?:\d{1,15}+(?:[.,]\d\d?+)?+)?+\n)*+", re.ASCII)
_SHORT = max(map(len, BLANKS))


def parse_column(parse: Parser, cells: Sequence[Any]) -> list[Any]:
    """The same as `parse` gives for each cell."""
    shortcut = _SHORTCUTS.get(parse.func if isinstance(parse, partial) else parse)
    return (shortcut and shortcut(cells, set(map(type, cells)))) or list(map(parse, cells))


def _numbers(cells: Sequence[Any], types: set[type]) -> list[Any] | None:
    if types == {float}:
        return [cell + 0.0 for cell in cells] if isfinite(sum(cells)) else None
    if types != {str} or not _NUMBERS.fullmatch(text := "\n".join([*cells, ""])):
        return None
    lines = text.replace(",", ".").splitlines()
    return [float(line) if line else None for line in lines] if len(lines) == len(cells) else None


def _texts(cells: Sequence[Any], types: set[type]) -> list[Any] | None:
    if types != {str}:
        return None
    text = " ".join(cells)
    if not text.isprintable() or not unicodedata.is_normalized("NFC", text):
        return None
    stripped = map(str.strip, cells)
    return [None if len(cell) <= _SHORT and cell.lower() in BLANKS else cell for cell in stripped]


def _codes(cells: Sequence[Any], types: set[type]) -> list[Any] | None:
    if types != {str}:
        return None
    text = "".join(cells)
    return None if any(mark in text for mark in (" ", ".0", "#", "+")) else _texts(cells, types)


_SHORTCUTS: dict[object, Callable[[Sequence[Any], set[type]], list[Any] | None]] = {
    values.parse_number: _numbers,
    values.parse_text: _texts,
    values.parse_intact_code: _codes,
}
