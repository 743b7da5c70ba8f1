"""The merged cells, formats, hidden rows and uncomputed formulas of an ods workbook."""

import re
import zipfile
from contextlib import suppress
from xml.parsers import expat

from fleet.tables import limits
from fleet.tables.dates import parse_date
from fleet.tables.errors import TableError
from fleet.tables.looks import MONTH, PLAIN, Looks

_CELLS = ("table:table-cell", "table:covered-table-cell")
_PADDED = re.compile(r"0\d{1,29}")


def ods_looks(archive: zipfile.ZipFile) -> dict[str, Looks]:
    reader, parser = _Reader(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    with archive.open("content.xml") as file:
        parser.ParseFile(file)
    return reader.sheets


def _count(attributes: dict[str, str], name: str) -> int:
    text = attributes.get(f"table:number-{name}", "")
    return int(text) if text.isdecimal() and len(text) < 13 else 1


def _look(cell: dict[str, str], shown: str) -> int:
    """Such a file keeps the text that each cell shows beside its value."""
    if cell.get("office:value-type") == "float" and _PADDED.fullmatch(shown):
        return len(shown)
    if cell.get("office:date-value", "")[7:10] == "-01":
        with suppress(TableError):
            moment = parse_date(shown, "dmy")
            if moment and moment.precision == "month":
                return MONTH if cell["office:date-value"].startswith(str(moment)) else PLAIN
    return PLAIN


class _Reader:
    def __init__(self) -> None:
        self.sheets: dict[str, Looks] = {}
        self._looks = Looks()
        self._rows, self._columns = range(1, 1), range(0)
        self._hidden = False
        self._cell: dict[str, str] = {}
        self._shown = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._shown = attributes, ""
            first = self._columns.stop
            self._columns = range(first, first + _count(attributes, "columns-repeated"))
        elif tag == "table:table-row":
            first = self._rows.stop
            self._rows = range(first, first + _count(attributes, "rows-repeated"))
            self._columns = range(0)
            self._hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag == "table:table":
            self._looks = self.sheets[attributes.get("table:name", "")] = Looks()
            self._rows = range(1, 1)

    def text(self, text: str) -> None:
        self._shown = (self._shown + text)[:100]

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self._shown = ""
        if tag not in _CELLS:
            return
        looks, cell = self._looks, self._cell
        row, column = self._rows.start, self._columns.start
        looks.merge(row, column, row + _count(cell, "rows-spanned") - 1)
        if "office:value-type" not in cell:
            if "table:formula" in cell and not self._shown.strip():
                looks.uncomputed.setdefault(column, []).append(row)
            return
        # Only filled cells are counted out, and their number is within the limit.
        rows = self._rows[: limits.MAX_ROWS]
        if self._hidden:
            looks.hidden_rows.update(rows)
            self._hidden = False
        if look := _look(cell, self._shown.strip()):
            for column in self._columns:
                for row in rows:
                    looks.format(row, column, look)
