"""The formats, hidden rows and uncomputed formulas of an xlsx workbook, which calamine drops."""

import re
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import PurePosixPath
from xml.etree import ElementTree
from xml.parsers import expat

from fleet.tables import limits
from fleet.tables.looks import BUILT_IN_FORMATS, Looks, look_of

# Each opens with a rare letter, which makes the search quick.
_FORMULA = re.compile(rb"f(?<=[<:]f)[ >/]")
_HIDDEN = re.compile(rb"hidden=.[1t]")
_PLACE = re.compile(r"([A-Z]{1,3})(\d{1,9})")


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each sheet's part in the archive, by the sheet's own name."""
    parts = {PurePosixPath(n).name: n for n in archive.namelist() if is_sheet_part(n)}
    if not parts:
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    files = {link.get("Id"): PurePosixPath(link.get("Target", "")).name for link in links}
    return {
        sheet.get("name", ""): parts[files[value]]
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and files.get(value) in parts
    }


def is_sheet_part(name: str) -> bool:
    return "worksheets/" in name and name.endswith(".xml")


def blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part in pieces that overlap, so that no tag is lost between two."""
    # The next piece is unpacked on another core while the caller searches this one.
    with archive.open(name) as part, ThreadPoolExecutor(1) as pool:
        tail, coming = b"", pool.submit(part.read, limits.MEGABYTE)
        while block := coming.result():
            coming = pool.submit(part.read, limits.MEGABYTE)
            yield tail + block
            tail = block[-200:]


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


class Styles:
    """The workbook's cell styles that change how a value reads, by their numbers."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.looks: dict[str, int] = {}
        if "xl/styles.xml" not in archive.namelist():
            return
        styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
        codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
        for each in styles.iterfind("{*}numFmts/{*}numFmt"):
            codes[each.get("numFmtId", "")] = each.get("formatCode", "")
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            if look := look_of(codes.get(style.get("numFmtId", ""), "")):
                self.looks[str(number)] = look

    def may_matter(self, block: bytes) -> bool:
        """Most large sheets are plain, and a search is many times quicker than parsing them."""
        return bool(self.looks or _FORMULA.search(block) or _HIDDEN.search(block))


def xlsx_looks(archive: zipfile.ZipFile, part: str, styles: Styles) -> Looks:
    reader, parser = _Reader(styles), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = reader.start, reader.text
    with archive.open(part) as file:
        parser.ParseFile(file)
    reader.end_cell()
    return reader.looks


class _Reader:
    def __init__(self, styles: Styles) -> None:
        self.looks, self._styles = Looks(), styles.looks
        self._row = 0
        # The last cell that gave its place, and how many have come since: a place is optional.
        self._anchor, self._since = "", 0
        self._cell: dict[str, str] = {}
        self._tag = ""
        self._in_cell = self._awaits_value = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = self._tag = name.rpartition(":")[2]
        if tag == "c":
            self.end_cell()
            self._cell, self._in_cell, self._since = attributes, True, self._since + 1
            if "r" in attributes:
                self._anchor, self._since = attributes["r"], 0
        elif tag == "v":
            if look := self._styles.get(self._cell.get("s", "0")):
                self.looks.format(self._row, self._column(), look)
            # A formula may well give an empty text.
            self._awaits_value &= self._cell.get("t") != "str"
        elif tag == "f":
            self._awaits_value = self._in_cell
        elif tag == "row":
            self.end_cell()
            number = attributes.get("r", "")
            self._row = int(number) if number.isdecimal() and len(number) < 10 else self._row + 1
            self._anchor, self._since = "", 0
            if attributes.get("hidden") in ("1", "true"):
                self.looks.hidden_rows.add(self._row)
        elif tag == "extLst":  # its rules hold formulas of no cell
            self.end_cell()

    def text(self, text: str) -> None:
        if self._awaits_value and self._tag != "f" and text.strip():
            self._awaits_value = False

    def end_cell(self) -> None:
        if self._awaits_value:
            self.looks.uncomputed.setdefault(self._column(), []).append(self._row)
        self._in_cell = self._awaits_value = False

    def _column(self) -> int:
        place = _PLACE.fullmatch(self._anchor)
        return (column_number(place[1].encode()) if place else 0) + self._since - 1
