"""Where the table stands on a sheet: its header, and the rows that are not records."""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import zip_longest

from fleet.tables.cells import fold
from fleet.tables.errors import TableError
from fleet.tables.values import is_blank, parse_code, parse_date, parse_number, parse_text

Row = tuple[int, list[object]]

_HEADER_WITHIN = 50
_TOTAL = re.compile(
    r"\s*(?:(?:grand |sub-? ?)?totals?|sum|(?:общий )?итого?|всего)(?:\s*:|\s+\D|\s*$)", re.I
)
_SUMS = frozenset({"number", "blank"})
_TOTAL_OPENS = frozenset("gstоивGSTОИВ \t\u00a0")
_UNIT = re.compile(
    r"[(\[].{1,12}[)\]]|km|mi|miles|h|hrs?|hours|days|usd|eur|°c|[-$€₽%]|км|ч|час|руб\.?|шт\.?",
    re.I,
)


def shape(cell: object) -> str:
    """What a cell looks like: "blank", "number", "date" or "text"."""
    if is_blank(cell):
        return "blank"
    for name, parse, convention in (("number", parse_number, "."), ("date", parse_date, "dmy")):
        try:
            parse(cell, convention)
        except TableError:
            continue
        return name
    return "text"


def header_keys(header: str) -> tuple[str, ...]:
    """A header folded whole, then without a unit such as "(km)" or ", ч"."""
    return fold(header), fold(re.split(r"[,(\[]", header)[0])


def known_count(cells: Sequence[object], known: frozenset[str]) -> int:
    return sum(isinstance(c, str) and not known.isdisjoint(header_keys(c[:200])) for c in cells)


def _filled(cells: Sequence[object]) -> int:
    return sum(cell != "" and not str(cell).isspace() for cell in cells)


def find_header(rows: Sequence[Row], known: frozenset[str]) -> int:
    """The index of the header among a sheet's first non-empty rows."""
    top = [cells for _number, cells in rows[:_HEADER_WITHIN]]
    filled = [_filled(cells) for cells in top]
    usual = sorted(filled)[len(filled) * 3 // 4]
    candidates: list[int] = []
    for index, cells in enumerate(top):
        if filled[index] * 2 <= usual:
            continue
        texts = sum(shape(cell) == "text" for cell in cells)
        if texts >= 0.8 * filled[index]:
            candidates.append(index)
        elif candidates and filled[index] >= usual:
            break  # the records have begun
    hits = [known_count(cells, known) for cells in top]
    best = max(range(len(top)), key=hits.__getitem__)
    if hits[best] >= 2 or (hits[best] and (best in candidates or not candidates)):
        return best
    if not candidates:
        return next(index for index, count in enumerate(filled) if count * 2 > usual)
    # Titles and group names stand above the header, and fill fewer cells than it does.
    return max(candidates, key=filled.__getitem__)


def whole_header(rows: Sequence[list[object]], index: int) -> tuple[int, int, list[object]]:
    """The first and last row of the header found at `index`, and a name for each column.

    A form's header may have two storeys: "Odometer" above "out" and "in". The found row's own words
    come first in a joined name, so that the column is still found by them alone.
    """
    for first in (index, index - 1):
        if first < 0 or first + 2 >= len(rows) or not _are_storeys(*rows[first : first + 3]):
            continue
        names: list[object] = []
        group = ""
        for upper, lower in _texts(rows[first], rows[first + 1]):
            group = upper or (group if lower else "")
            words = (group, lower) if first == index else (lower, group)
            names.append(", ".join(filter(None, words)))
        return first, first + 1, names
    return index, index, rows[index]


def _texts(upper: Sequence[object], lower: Sequence[object]) -> list[tuple[str, str]]:
    pairs = zip_longest(upper, lower, fillvalue="")
    return [(parse_text(above) or "", parse_text(below) or "") for above, below in pairs]


def _are_storeys(upper: list[object], lower: list[object], record: list[object]) -> bool:
    """Some names span both rows, and one spans several columns that the lower row tells apart."""
    if any(shape(cell) in ("number", "date") for cell in (*upper, *lower)) or is_subheader(lower):
        return False
    marks = "".join(" lub"[2 * bool(above) + bool(below)] for above, below in _texts(upper, lower))
    under = [cell for mark, cell in zip(marks, record, strict=False) if mark == "u"]
    return "bl" in marks and any(shape(cell) in ("number", "date") for cell in under)


def filled_down(rows: Iterable[Row], column: int) -> Iterator[Row]:
    """A row that holds nothing else is only the heading of those below it."""
    above: object = ""
    for number, cells in rows:
        if column < len(cells) and not is_blank(cells[column]):
            above = cells[column]
            if _filled(cells) == 1:
                continue
        elif column < len(cells):
            cells = copy(cells)
            cells[column] = above
        yield number, cells


def header_names(cells: Sequence[object]) -> tuple[str, ...]:
    """Trimmed names, with a second "Cost" told apart as "Cost #2", and "" for an unnamed one."""
    names: list[str] = []
    seen: dict[str, int] = {}
    for cell in cells:
        name = " ".join((parse_text(cell) or "").split())
        key = fold(name)
        seen[key] = seen.get(key, 0) + 1
        names.append(f"{name} #{seen[key]}" if name and seen[key] > 1 else name)
    while names and not names[-1]:
        names.pop()
    return tuple(names)


def is_subheader(cells: Sequence[object]) -> bool:
    """A row of units, or of column numbers as on Russian forms, under the header."""
    texts = [text for cell in cells if (text := parse_text(cell))]
    if len(texts) > 3 and texts == [str(number) for number in range(1, len(texts) + 1)]:
        return True
    return all(_UNIT.fullmatch(text) for text in texts)


def may_sum(first: object) -> bool:
    """Whether a row that opens with this cell could be a total or a subtotal. Few can."""
    return isinstance(first, str) and (not first or first[0] in _TOTAL_OPENS or " " in first)


def is_total(cells: Sequence[object]) -> bool:
    """A row that opens with a word such as Total and goes on with numbers alone."""
    index, text = _opening(cells)
    if not _TOTAL.match(text):
        return False
    shapes = set(map(shape, cells[index + 1 :]))
    return shapes <= _SUMS and ("number" in shapes or ":" in text)


def is_subtotal(cells: Sequence[object], above: Sequence[object]) -> bool:
    """A spreadsheet ends the rows of vehicle A with one that opens with “A Total”."""
    index, text = _opening(cells)
    return (
        text.endswith((" Total", " Итог"))
        and index < len(above)
        and text.rpartition(" ")[0] == parse_code(above[index])
        and set(map(shape, cells[index + 1 :])) <= _SUMS
    )


def _opening(cells: Sequence[object]) -> tuple[int, str]:
    """The index of a row's first filled cell, and its text: "" for a number or a date."""
    for index, cell in enumerate(cells):
        if cell != "":
            return index, cell if isinstance(cell, str) else ""
    return 0, ""
