"""Cells of an xlsx workbook that show an error such as #DIV/0!. calamine reads them as empty."""

import re
import zipfile
from pathlib import Path

from xlsxwriter.utility import xl_cell_to_rowcol

from fleet.tables.limits import MEGABYTE
from fleet.tables.xlsx_looks import sheet_parts

# The text of each by row and column, both from 0.
Errors = dict[int, dict[int, str]]

ERROR_MARK = b' t="e"'
_CELL = re.compile(
    rb'<c r="([A-Z]{1,3}\d{1,7})"[^<>]{0,99} t="e"[^<>]{0,99}>'
    rb"\s*(?:<f[^<]*(?:</f>)?\s*)?<v>(#[^<]{1,20})</v>"
)
# More than the longest formula, so that no cell is lost between two blocks.
_OVERLAP = 50_000


def error_cells(path: Path) -> dict[str, Errors]:
    """By the name of each sheet that has any."""
    with zipfile.ZipFile(path) as archive:
        found = {name: _errors(archive, part) for name, part in sheet_parts(archive).items()}
    return {name: errors for name, errors in found.items() if errors}


def _errors(archive: zipfile.ZipFile, name: str) -> Errors:
    errors: Errors = {}
    with archive.open(name) as part:
        text = b""
        while block := part.read(MEGABYTE):
            text = text[-_OVERLAP:] + block
            for place, shown in _CELL.findall(text) if ERROR_MARK in text else ():
                row, column = xl_cell_to_rowcol(place.decode())
                errors.setdefault(row, {})[column] = shown.decode(errors="replace")
    return errors
