"""Tables as CSV and xlsx downloads, in memory that does not grow with the rows."""

import csv
import io
import math
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

import numpy as np
import xlsxwriter
from django.http import FileResponse, Http404, HttpResponseBase, StreamingHttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from fleet.tables.cells import guard
from fleet.tables.dates import Moment

FORMATS = ("csv", "xlsx")
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
XLSX_ROWS = 1_048_575  # under the header; further rows go on to another sheet

Rows = Iterable[Sequence[object]]
SheetContent = tuple[str, Sequence[object], Rows]


def _plain(cell: object) -> str | int | float | Decimal | date | None:
    if isinstance(cell, np.generic):
        cell = cell.item()
    if cell is None or isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float | Decimal):
        return cell if math.isfinite(cell) else None
    if isinstance(cell, Moment):
        return cell.value.date() if cell.precision == "day" else str(cell)
    if isinstance(cell, datetime) and cell.tzinfo:
        return cell.isoformat()  # a spreadsheet's dates have no zone
    if isinstance(cell, date):
        return cell
    if isinstance(cell, list | tuple):
        return "|".join(map(str, cell))
    return str(cell)


def _csv_cell(cell: object) -> object:
    value = _plain(cell)
    if isinstance(value, str):
        return guard(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return format(value, "f") if isinstance(value, Decimal) else value


def csv_chunks(
    header: Sequence[object], rows: Rows, *, mark: bool = True, delimiter: str = ","
) -> Iterator[str]:
    """CSV text in pieces. Excel needs the byte-order `mark` to read it as UTF-8."""
    buffer = io.StringIO()
    buffer.write("\ufeff" if mark else "")
    writer = csv.writer(buffer, delimiter=delimiter)
    remaining = chain([header], rows)
    while batch := list(islice(remaining, 1000)):
        writer.writerows([_csv_cell(cell) for cell in row] for row in batch)
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()


def write_xlsx(target: str | Path | IO[bytes], sheets: Iterable[SheetContent]) -> None:
    book = xlsxwriter.Workbook(target, {"constant_memory": True, "use_zip64": True})
    styles = {
        "header": book.add_format({"bold": True}),
        "date": book.add_format({"num_format": "yyyy-mm-dd"}),
        "datetime": book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
    }
    for title, header, rows in sheets:
        sheet = _add_sheet(book, title, header, styles)
        for index, row in enumerate(rows):
            if index and index % XLSX_ROWS == 0:
                sheet = _add_sheet(book, title, header, styles)
            for column, cell in enumerate(row):
                _write_cell(sheet, index % XLSX_ROWS + 1, column, cell, styles)
    book.close()


def _add_sheet(book: Any, title: str, header: Sequence[object], styles: dict[str, Any]) -> Any:
    name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", str(title))[:27].strip() or "table"
    if any(sheet.name.lower() == name.lower() for sheet in book.worksheets()):
        name = f"{name} {len(book.worksheets()) + 1}"
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 0)
    for column, label in enumerate(header):
        sheet.set_column(column, column, min(max(len(str(label)) + 2, 16), 40))
        _write_text(sheet, 0, column, str(label), styles["header"])
    return sheet


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    text = guard(text, typed=True)
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "  # xlsxwriter would copy it into the file as rich-text markup
    sheet.write_string(row, column, text, style)


def _write_cell(sheet: Any, row: int, column: int, cell: object, styles: dict[str, Any]) -> None:
    value = _plain(cell)
    if isinstance(value, date):
        style = styles["datetime" if isinstance(value, datetime) else "date"]
        sheet.write_datetime(row, column, value, style)
    elif isinstance(value, str):
        if value:
            _write_text(sheet, row, column, value)
    elif value is not None:
        sheet.write_number(row, column, float(value))


def _file_name(name: str, extension: str) -> str:
    return re.sub(r"[^\w.-]+", "-", str(name)).strip("-.")[:100] + "." + extension


def file_response(name: str, extension: str, file: IO[bytes], content_type: str) -> FileResponse:
    file.seek(0)
    return FileResponse(
        file, as_attachment=True, filename=_file_name(name, extension), content_type=content_type
    )


def workbook_response(name: str, sheets: Iterable[SheetContent]) -> FileResponse:
    """A zip archive ends with its index, so it is built in a temporary file and sent from there."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    write_xlsx(file, sheets)
    return file_response(name, "xlsx", file, XLSX_TYPE)


def table_response(
    name: str, header: Sequence[object], rows: Rows, fmt: str = "csv"
) -> HttpResponseBase:
    """A download of one table, named `name` plus the format's extension."""
    if fmt not in FORMATS:
        raise Http404
    if fmt == "xlsx":
        return workbook_response(name, [(name, header, rows)])
    language = translation.get_language()

    def chunks() -> Iterator[str]:
        # The rows are drawn after the view has returned and its language may have been reset.
        with translation.override(language):
            yield from csv_chunks(header, rows)

    response = StreamingHttpResponse(chunks(), content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = (
        content_disposition_header(True, _file_name(name, "csv")) or ""
    )
    return response
