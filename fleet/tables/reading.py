"""Open a file as people save it, and find the table on each of its sheets."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from fleet.tables import layout, limits
from fleet.tables.archives import csv_members
from fleet.tables.cells import fold
from fleet.tables.delimited import count_lines, csv_rows, detect_delimiter
from fleet.tables.encodings import detect_encoding
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _
from fleet.tables.layout import Row
from fleet.tables.looks import Looks, Reread
from fleet.tables.shifts import ShiftCheck
from fleet.tables.values import parse_text
from fleet.tables.web_pages import count_rows, page_encoding, page_rows
from fleet.tables.workbooks import Workbook, damage_reported, workbook_format

_SAMPLE_CELLS = 40_000
_ROOM_FOR_TITLES = 100


class Sheet:
    """One table: a header and the records under it. A CSV file is one sheet with no name."""

    def __init__(
        self,
        name: str,
        source: Callable[[], Iterator[Row]],
        top: list[Row],
        known: frozenset[str],
        looks: Looks | None = None,
        hidden_rows: bool = True,
    ) -> None:
        self.name = name
        self.looks = looks
        self.keeps_hidden_rows = hidden_rows
        # Whoever knows what the columns mean may take back some of what the sheet shows.
        self.mend: Callable[[Reread], None] | None = None
        # The column in which a blank stands for the value above it.
        self.filled_down: int | None = None
        self._source = source
        index = layout.find_header(top, known)
        self.header_row, self._header_cells = top[index]
        first, index, names = layout.whole_header([cells for _number, cells in top], index)
        self.header = layout.header_names(names)
        # The text of each row above the header.
        self.titles = tuple(
            " ".join(filter(None, map(parse_text, cells))) for _number, cells in top[:first]
        )
        self._start = top[index][0]
        if index + 1 < len(top) and layout.is_subheader(top[index + 1][1]):
            self._start = top[index + 1][0]
        self.totals_skipped = 0
        # The hidden records, of those that the last reading came to.
        self.hidden_rows: list[int] = []
        self.sample = list(islice(self.rows(), _SAMPLE_CELLS // max(len(self.header), 20)))
        self.shifts = ShiftCheck(len(self.header), [cells for _number, cells in self.sample])

    def rows(self) -> Iterator[Row]:
        """Each record with its row number; titles, totals and repeated headers are left out."""
        rows = self._as_shown(self.looks) if self.looks else self._records()
        return rows if self.filled_down is None else layout.filled_down(rows, self.filled_down)

    def _as_shown(self, looks: Looks) -> Iterator[Row]:
        # The header and totals are told from the stored cells: a merged title is not a full row.
        self.hidden_rows = []
        for row in looks.shown(self._records()):
            if row[0] in looks.hidden_rows:
                self.hidden_rows.append(row[0])
                if not self.keeps_hidden_rows:
                    continue
            if self.mend and type(row[1]) is Reread:
                self.mend(row[1])
            yield row

    def uncomputed(self, column: int) -> list[int]:
        """The rows in which this column has a formula that was saved without its result."""
        rows = self.looks.uncomputed.get(column + self.looks.left, []) if self.looks else []
        return [row for row in rows if row > self._start]

    def _records(self) -> Iterator[Row]:
        self.totals_skipped = 0
        above: list[object] = []
        for number, cells in self._source():
            if number <= self._start or cells == self._header_cells:
                continue
            if layout.may_sum(cells[0]) and (
                layout.is_total(cells) or layout.is_subtotal(cells, above)
            ):
                self.totals_skipped += 1
            elif len(cells) > 1 or not str(cells[0]).startswith("```"):
                above = cells
                yield number, cells

    def find(self, name: str) -> int | None:
        """The column with this header, whatever its letter case, spacing or unit."""
        if name in self.header:
            return self.header.index(name)
        wanted = fold(name)
        for level in (0, 1):
            for index, header in enumerate(self.header):
                if header and layout.header_keys(header)[level] == wanted:
                    return index
        return None

    def place(self, row: int) -> str:
        return place(self.name, row)


def place(sheet: str, row: int) -> str:
    if sheet:
        return _("Sheet “%(sheet)s”, row %(row)d") % {"sheet": quoted(sheet), "row": row}
    return _("Row %(row)d") % {"row": row}


def located(where: str, column: str, cause: str) -> str:
    """A refusal in full: its row, its column and its cause."""
    if not column:
        return f"{where}: {cause}"
    words = {"place": where, "column": quoted(column), "cause": cause}
    return _("%(place)s, column “%(column)s”: %(cause)s") % words


@dataclass(frozen=True)
class Table:
    format: str
    encoding: str | None
    delimiter: str | None
    sheets: list[Sheet]
    # The names of the workbook's hidden sheets, whether they are among `sheets` or left out.
    hidden_sheets: list[str] = field(default_factory=list)


def open_table(
    path: str | Path,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    known: Iterable[str] = (),
    hidden_sheets: bool | Collection[str] = False,
    hidden_rows: bool = True,
) -> Table:
    """Detect how the file is saved. `known` headers help to find the header row.

    `hidden_sheets` says whether to read those, or names the ones to read.
    """
    path = Path(path)
    try:
        if path.exists() and not path.is_file():
            raise TableError(_("“%(name)s” is not a file.") % {"name": path})
        limits.check_size(path.stat().st_size)
        fmt = workbook_format(path)
    except OSError as error:
        raise TableError(
            _("Cannot read “%(name)s”: %(cause)s.") % {"name": path, "cause": error.strerror}
        ) from None
    folded = frozenset(fold(name) for name in known)
    if fmt is None and (page := page_encoding(path, encoding)):
        limits.check_rows(count_rows(path, page) - _ROOM_FOR_TITLES)
        looks = Looks()
        sheet = _sheet("", partial(page_rows, path, page, looks), folded, looks, hidden_rows)
        return Table("html", page, None, _with_tables([sheet]))
    if fmt is None:
        return _text_table({"": path}, encoding, delimiter, folded)
    with damage_reported():
        members = csv_members(path) if fmt == "xlsx" else {}
    if members:
        return _text_table(members, encoding, delimiter, folded)
    return _workbook_table(Workbook(path, fmt), fmt, folded, hidden_sheets, hidden_rows)


def _workbook_table(
    book: Workbook,
    fmt: str,
    known: frozenset[str],
    hidden_sheets: bool | Collection[str],
    hidden_rows: bool,
) -> Table:
    if isinstance(hidden_sheets, bool):
        hidden_sheets = book.hidden if hidden_sheets else ()
    left_out = [name for name in book.hidden if fold(name) not in map(fold, hidden_sheets)]
    sheets, height = [], 0
    for name in book.names:
        if name not in left_out:
            height += book.height(name)
            limits.check_rows(height - _ROOM_FOR_TITLES)
            source = partial(book.rows, name)
            sheets.append(_sheet(name, source, known, book.looks(name), hidden_rows))
    if left_out and not any(sheets):
        message = _("Only hidden sheets are filled: %(sheets)s. Read them with --hidden-sheets.")
        raise TableError(message % {"sheets": ", ".join(map(quoted, left_out[:40]))})
    return Table(fmt, None, None, _with_tables(sheets), book.hidden)


def _text_table(
    files: Mapping[str, Any], encoding: str | None, delimiter: str | None, known: frozenset[str]
) -> Table:
    """CSV files, on disk or in an archive. Where they differ, the less usual way is reported."""
    sheets, encodings, delimiters = [], [], []
    for name, file in files.items():
        encodings.append(detect_encoding(file, encoding))
        delimiters.append(delimiter or detect_delimiter(file, encodings[-1], known))
        sheets.append(_sheet(name, partial(csv_rows, file, encodings[-1], delimiters[-1]), known))
    found = _with_tables(sheets)
    if sum(map(count_lines, files.values())) > limits.MAX_ROWS:
        # Lines are not rows: cells may hold line breaks, and lines may be empty.
        rows = chain.from_iterable(sheet.rows() for sheet in found)
        limits.check_rows(sum(1 for _row in islice(rows, limits.MAX_ROWS + 1)))
    return Table("csv", min(encodings, key="utf-8".__eq__), min(delimiters, key=",".__eq__), found)


def _with_tables(sheets: list[Sheet | None]) -> list[Sheet]:
    found = [sheet for sheet in sheets if sheet and sheet.header]
    if not found:
        raise TableError(_("The file is empty."))
    return found


def _sheet(
    name: str,
    source: Callable[[], Iterator[Row]],
    known: frozenset[str],
    looks: Looks | None = None,
    hidden_rows: bool = True,
) -> Sheet | None:
    top = []
    for row in islice(source(), _ROOM_FOR_TITLES):
        limits.check_columns(len(row[1]))
        top.append(row)
    return Sheet(name, source, top, known, looks, hidden_rows) if top else None
