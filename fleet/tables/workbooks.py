"""Rows of xlsx, xls and ods workbooks."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fleet.tables import limits
from fleet.tables.cells import unguard
from fleet.tables.error_cells import ERROR_MARK, Errors, error_cells
from fleet.tables.errors import TableError
from fleet.tables.errors import gettext as _
from fleet.tables.layout import Row
from fleet.tables.looks import Looks
from fleet.tables.ods_looks import ods_looks
from fleet.tables.xls_looks import xls_looks
from fleet.tables.xlsx_looks import (
    Styles,
    blocks,
    column_number,
    is_sheet_part,
    sheet_parts,
    xlsx_looks,
)

_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d+"[^>/]*>')
_ROW = re.compile(rb' r="[A-Z]{1,3}(\d{1,9})"[^>/]*>')
_is_text: Any = str.__instancecheck__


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
            ExpatError,
            KeyError,  # a part that the archive lacks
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


def _look_over(path: Path, fmt: str) -> tuple[dict[str, Looks], dict[str, Errors]]:
    """Refuse a workbook past the limits, and find by sheet what calamine does not tell."""
    if fmt == "xls":
        return xls_looks(path), {}
    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise _too_large()
        if "content.xml" in archive.namelist():
            if _ods_cells(archive) > limits.MAX_CELLS:
                raise _too_large()
            return ods_looks(archive), {}
        styles, dressed, has_errors = Styles(archive), set(), False
        for part in filter(is_sheet_part, archive.namelist()):
            far: set[bytes] = set()
            for block in blocks(archive, part):
                far.update(_FAR_COLUMN.findall(block))
                has_errors = has_errors or ERROR_MARK in block
                if part not in dressed and styles.may_matter(block):
                    dressed.add(part)
            if far:
                _check_rectangle(archive, part, max(map(column_number, far)))
        parts = sheet_parts(archive) if dressed else {}
        looks = {
            n: xlsx_looks(archive, part, styles) for n, part in parts.items() if part in dressed
        }
    return looks, error_cells(path) if has_errors else {}


def _check_rectangle(archive: zipfile.ZipFile, part: str, width: int) -> None:
    """One stray cell in a far corner makes the reader allocate the whole rectangle."""
    rows = (row for block in blocks(archive, part) for row in set(_ROW.findall(block)))
    if width * max(map(int, rows), default=0) > limits.MAX_CELLS:
        raise _too_large()


class Workbook:
    """The sheets of a workbook, one of them in memory at a time."""

    def __init__(self, path: Path, fmt: str) -> None:
        with damage_reported():
            self._looks, self._errors = _look_over(path, fmt)
            # By its path it is not held in memory, but calamine then goes by its name.
            if path.suffix == f".{fmt}":
                self._book = CalamineWorkbook.from_path(path)
            else:
                with path.open("rb") as file:
                    self._book = CalamineWorkbook.from_filelike(file)
        sheets = [
            sheet
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible != SheetVisibleEnum.VeryHidden
        ]
        self.names = [sheet.name for sheet in sheets]
        self.hidden = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Hidden]
        self._loaded: dict[str, CalamineSheet] = {}

    def _sheet(self, name: str) -> CalamineSheet:
        if name not in self._loaded:
            self._loaded.clear()
            with damage_reported():
                self._loaded[name] = self._book.get_sheet_by_name(name)
        return self._loaded[name]

    def height(self, name: str) -> int:
        return self._sheet(name).height

    def looks(self, name: str) -> Looks | None:
        sheet, looks = self._sheet(name), self._looks.get(name, Looks())
        looks.left = sheet.start[1] if sheet.start else 0
        with damage_reported():
            for (top, column), (bottom, _right) in sheet.merged_cell_ranges or ():
                looks.merge(top + 1, column, bottom + 1)
        return None if looks == Looks(looks.left) else looks

    def rows(self, name: str) -> Iterator[Row]:
        sheet = self._sheet(name)
        if sheet.start is None:
            return
        errors, left = self._errors.get(name, {}), sheet.start[1]
        with damage_reported():
            for number, cells in enumerate(sheet.iter_rows(), 1):
                if shown := errors.get(number - 1):
                    cells = [shown.get(column, cell) for column, cell in enumerate(cells, left)]
                text = "".join(filter(_is_text, cells))
                if "'" in text:
                    yield number, list(map(unguard, cells))
                elif text.strip() or not all(map(_is_text, cells)):
                    yield number, cast("list[object]", cells)
