"""Tables as CSV and xlsx downloads, in memory that does not grow with the rows."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import IO

import numpy as np
from django.http import FileResponse, Http404, HttpResponseBase, StreamingHttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from fleet.tables.cells import guard
from fleet.tables.dates import Moment
from fleet.tables.xlsx import Value, workbook_parts
from fleet.tables.zipping import zipped

FORMATS = ("csv", "xlsx")
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
XLSX_ROWS = 1_048_575  # under the header; further rows go on to another sheet

Rows = Iterable[Sequence[object]]
SheetContent = tuple[str, Sequence[object], Rows]


def _plain(cell: object) -> Value:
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


def xlsx_chunks(sheets: Iterable[SheetContent]) -> Iterator[bytes]:
    """A workbook in pieces, each ready as soon as its rows are drawn."""
    plain = (
        (str(title), [guard(str(label), typed=True) for label in header], map(_xlsx_row, rows))
        for title, header, rows in sheets
    )
    return zipped(workbook_parts(plain, XLSX_ROWS))


def _xlsx_row(row: Sequence[object]) -> list[Value]:
    return [guard(v, typed=True) if isinstance(v, str) else v for v in map(_plain, row)]


def write_xlsx(target: str | Path | IO[bytes], sheets: Iterable[SheetContent]) -> None:
    if isinstance(target, str | Path):
        with Path(target).open("wb") as file:
            file.writelines(xlsx_chunks(sheets))
    else:
        target.writelines(xlsx_chunks(sheets))


def _file_name(name: str, extension: str) -> str:
    return re.sub(r"[^\w.-]+", "-", str(name)).strip("-.")[:100] + "." + extension


def file_response(name: str, extension: str, file: IO[bytes], content_type: str) -> FileResponse:
    file.seek(0)
    return FileResponse(
        file, as_attachment=True, filename=_file_name(name, extension), content_type=content_type
    )


def streamed_response(
    name: str, extension: str, chunks: Iterator[str] | Iterator[bytes], content_type: str
) -> StreamingHttpResponse:
    language = translation.get_language()

    def drawn() -> Iterator[str | bytes]:
        # The rows are drawn after the view has returned and its language may have been reset.
        with translation.override(language):
            yield from chunks

    disposition = content_disposition_header(True, _file_name(name, extension)) or ""
    return StreamingHttpResponse(
        drawn(), content_type=content_type, headers={"Content-Disposition": disposition}
    )


def workbook_response(name: str, sheets: Iterable[SheetContent]) -> StreamingHttpResponse:
    return streamed_response(name, "xlsx", xlsx_chunks(sheets), XLSX_TYPE)


def table_response(
    name: str, header: Sequence[object], rows: Rows, fmt: str = "csv"
) -> HttpResponseBase:
    """A download of one table, named `name` plus the format's extension."""
    if fmt not in FORMATS:
        raise Http404
    if fmt == "xlsx":
        return workbook_response(name, [(name, header, rows)])
    return streamed_response(name, "csv", csv_chunks(header, rows), "text/csv; charset=utf-8")
