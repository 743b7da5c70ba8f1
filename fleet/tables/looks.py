"""What a sheet shows beyond its stored values: merged cells, number formats, hidden rows."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date

from fleet.tables import limits
from fleet.tables.layout import Row

# A cell's look is PLAIN, MONTH, or the number of digits to which zeros pad it.
PLAIN, MONTH = 0, 1
# The formats that every xls and xlsx workbook has without listing them.
BUILT_IN_FORMATS = {17: "mmm-yy"}
_ZEROS = re.compile(r"#*(0{2,30})")
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


def look_of(number_format: str) -> int:
    positive = re.sub(r"\[[^\]]*\]|[_*].", "", number_format).partition(";")[0]
    if zeros := _ZEROS.fullmatch(positive):
        return len(zeros[1])
    letters = set(_LITERALS.sub("", positive).lower())
    return MONTH if letters & set("ymdhs") == set("ym") else PLAIN


class Reread(list[object]):
    """A row as the sheet shows it, where that differs from its `stored` cells."""

    def __init__(self, stored: list[object]) -> None:
        super().__init__(stored)
        self.stored = stored
        # The columns whose value comes from a merged cell that begins in a row above.
        self.repeated: list[int] = []
        # By column, the number that is shown with leading zeros.
        self.padded: dict[int, object] = {}


@dataclass
class Looks:
    """Rows count from 1, and columns from 0 at the sheet's edge; rows of cells begin at `left`."""

    left: int = 0
    # By a merged cell's first row and column, its last row.
    merges: dict[int, dict[int, int]] = field(default_factory=dict)
    # By column, a byte for each row: a whole column may be formatted.
    formats: dict[int, bytearray] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    # By column, the rows of formulas that were saved without their results.
    uncomputed: dict[int, list[int]] = field(default_factory=dict)

    def merge(self, first_row: int, column: int, last_row: int) -> None:
        if last_row > first_row:
            self.merges.setdefault(first_row, {})[column] = last_row

    def format(self, row: int, column: int, look: int) -> None:
        if look and 0 <= row <= limits.MAX_ROWS:
            looks = self.formats.setdefault(column, bytearray())
            if row >= len(looks):
                looks.extend(bytes(row + 1 - len(looks)))
            looks[row] = look

    def shown(self, rows: Iterable[Row]) -> Iterator[Row]:
        """A merged value holds down its first column; across, it is one value and stays one."""
        running: dict[int, tuple[int, object, object]] = {}
        for number, stored in rows:
            if not (self.formats or running or number in self.merges):
                yield number, stored
                continue
            cells = Reread(stored)
            for column, looks in self.formats.items():
                index = column - self.left
                if number < len(looks) and looks[number] and 0 <= index < len(cells):
                    cells[index] = _formatted(cells[index], looks[number])
                    if looks[number] != MONTH and cells[index] is not stored[index]:
                        cells.padded[index] = stored[index]
            running = {index: merge for index, merge in running.items() if merge[0] >= number}
            for index, (_last, value, bare) in running.items():
                cells.extend([""] * (index + 1 - len(cells)))
                cells[index] = value
                cells.repeated.append(index)
                if bare is not None:
                    cells.padded[index] = bare
            for column, last in self.merges.get(number, {}).items():
                if 0 <= (index := column - self.left) < len(cells):
                    running[index] = last, cells[index], cells.padded.get(index)
            yield number, cells if cells.repeated or cells != stored else stored


def _formatted(cell: object, look: int) -> object:
    if look == MONTH:
        # A spreadsheet stores a typed month as its first day. Any other day was typed as a day.
        return f"{cell:%Y-%m}" if type(cell) is date and cell.day == 1 else cell
    if isinstance(cell, int | float) and not isinstance(cell, bool) and cell % 1 == 0:
        return f"{int(cell):0{look}}" if 0 <= cell < 10 ** (look - 1) else cell
    return cell
