"""Rows of xlsx, xls and ods workbooks."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fleet.tables import limits
from fleet.tables.cells import unguard
from fleet.tables.error_cells import error_cells
from fleet.tables.errors import TableError
from fleet.tables.errors import gettext as _
from fleet.tables.layout import Row

_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d+"[^>/]*>')
_ROW = re.compile(rb' r="[A-Z]{1,3}(\d{1,9})"[^>/]*>')


def workbook_format(path: Path) -> str | None:
    """Go by the content, not the name: other systems often call a CSV file .xls."""
    with path.open("rb") as file:
        head = file.read(100)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if head.startswith(b"PK\x03\x04"):
        return "ods" if b"opendocument" in head else "xlsx"
    return None


@contextmanager
def damage_reported() -> Iterator[None]:
    try:
        yield
    except TableError:
        raise
    except BaseException as error:
        # A panic in the Rust reader arrives as a BaseException of a class that cannot be imported.
        expected = (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            RuntimeError,
            OverflowError,
            ParseError,
        )
        if isinstance(error, expected) or re.search("calamine|pyo3", type(error).__module__):
            raise TableError(
                _(
                    "The workbook is damaged, protected by a password, or not a spreadsheet. "
                    "Open it and save it again as xlsx or CSV."
                )
            ) from None
        raise


def _too_large() -> TableError:
    return TableError(
        _(
            "The workbook unpacks to more than the limit of %(size)d MB or %(cells)d million "
            "cells. Delete stray cells far from the table, or save it as CSV."
        )
        % {
            "size": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE,
            "cells": limits.MAX_CELLS // 1_000_000,
        }
    )


def _found(archive: zipfile.ZipFile, name: str, pattern: re.Pattern[bytes]) -> Iterator[bytes]:
    with archive.open(name) as part:
        tail = b""
        while block := part.read(limits.MEGABYTE):
            yield from set(pattern.findall(tail + block))
            tail = block[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _ods_cells(archive: zipfile.ZipFile) -> int:
    """The largest rectangle of filled cells, with repeated rows and columns counted out."""
    tag = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)[ />]([^>]*)>")
    largest = rows = column = height = width = 0
    with archive.open("content.xml") as part:
        tail = b""
        while block := part.read(limits.MEGABYTE):
            whole, _bracket, rest = (tail + block).rpartition(b">")
            tail = rest[-limits.MEGABYTE :]
            for name, attributes in tag.findall(whole + b">"):
                repeat = re.search(rb'-repeated="(\d{1,12})"', attributes)
                count = int(repeat[1]) if repeat else 1
                if name == b"table":
                    rows = height = width = 0
                elif name == b"table-row":
                    rows, column = rows + count, 0
                else:
                    column += count
                    if b"value-type" in attributes:
                        height, width = rows, max(width, column)
                        largest = max(largest, height * width)
    return largest


def _check_unpacked(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise _too_large()
        for name in archive.namelist():
            if name == "content.xml" and _ods_cells(archive) > limits.MAX_CELLS:
                raise _too_large()
            if "worksheets/" in name and name.endswith(".xml"):
                # One stray cell in a far corner makes the reader allocate the whole rectangle.
                width = max(map(_column_number, _found(archive, name, _FAR_COLUMN)), default=0)
                if width:
                    height = max(map(int, _found(archive, name, _ROW)), default=0)
                    if width * height > limits.MAX_CELLS:
                        raise _too_large()


class Workbook:
    """The sheets of a workbook, one of them in memory at a time."""

    def __init__(self, path: Path, fmt: str) -> None:
        with damage_reported():
            if fmt != "xls":
                _check_unpacked(path)
            with path.open("rb") as file:
                self._book = CalamineWorkbook.from_filelike(file)
            self._errors = error_cells(path) if fmt == "xlsx" else {}
        self.names = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible != SheetVisibleEnum.VeryHidden
        ]
        self._loaded: dict[str, CalamineSheet] = {}

    def _sheet(self, name: str) -> CalamineSheet:
        if name not in self._loaded:
            self._loaded.clear()
            with damage_reported():
                self._loaded[name] = self._book.get_sheet_by_name(name)
        return self._loaded[name]

    def height(self, name: str) -> int:
        return self._sheet(name).height

    def rows(self, name: str) -> Iterator[Row]:
        sheet = self._sheet(name)
        if sheet.start is None:
            return
        errors, left = self._errors.get(name, {}), sheet.start[1]
        with damage_reported():
            for number, cells in enumerate(sheet.iter_rows(), 1):
                if shown := errors.get(number - 1):
                    cells = [shown.get(column, cell) for column, cell in enumerate(cells, left)]
                if any(cell != "" and not str(cell).isspace() for cell in cells):
                    yield number, [unguard(cell) for cell in cells]
