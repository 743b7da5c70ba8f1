"""Rows of a web page's tables, streamed. Many systems export one and call it .xls."""

import codecs
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path

from fleet.tables import limits
from fleet.tables.cells import unguard
from fleet.tables.encodings import detect_encoding
from fleet.tables.errors import TableError
from fleet.tables.errors import gettext as _
from fleet.tables.layout import Row
from fleet.tables.looks import Looks

_BLOCK = 64 * 1024
_OPENING = re.compile(
    r"\s*<(?:!--|!doctype\s+html|\?xml[^>]*>\s*<(?:!doctype\s+)?html"
    r"|(?:html|head|meta|style|link|title|body|div|center|font|p|h\d|table)[\s>])",
    re.I,
)
_CHARSET = re.compile(rb"<meta[^>]{0,200}charset\s*=\s*[\"']?([\w-]{1,30})", re.I)
_HIDDEN = re.compile(r"display\s*:\s*none", re.I)
_UNSEEN = frozenset({"script", "style", "title", "xml"})
_BREAKS = frozenset({"br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"})


def page_encoding(path: Path, given: str | None) -> str | None:
    """The encoding of a file that is a web page; None for any other file."""
    with path.open("rb") as file:
        head = file.read(4096)
    # Without the zeros and marks, the opening of UTF-16 reads as that of any other encoding.
    if not _OPENING.match(
        head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    ):
        return None
    if not given and (declared := _CHARSET.search(head)):
        # A page that was saved again keeps its old declaration, so valid UTF-8 goes first.
        for name in ("utf-8", declared[1].decode()):
            try:
                found = detect_encoding(path, name)
            except TableError:
                continue
            return "cp1252" if found == codecs.lookup("latin-1").name else found
    return detect_encoding(path, given)


def count_rows(path: Path, encoding: str) -> int:
    with path.open(encoding=encoding) as file:
        return sum(block.lower().count("<tr") for block in iter(lambda: file.read(_BLOCK), ""))


def page_rows(path: Path, encoding: str, looks: Looks) -> Iterator[Row]:
    """All tables as one sheet, as a spreadsheet opens them. `looks` is filled in on the way."""
    page, unparsed = _Page(looks), 0
    with path.open(encoding=encoding) as file:
        while block := file.read(_BLOCK):
            place = page.getpos()
            page.feed(block.replace("\ufeff", ""))
            unparsed = unparsed + len(block) if page.getpos() == place else len(page.rawdata)
            if max(unparsed, page.length) > limits.MAX_LINE:
                message = _(
                    "Row %(row)d has a tag that is never closed, or a cell too long to read."
                )
                raise TableError(message % {"row": page.number + 1})
            yield from page.rows
            page.rows.clear()
    if page.depth:
        raise TableError(_("The web page ends inside its table: the file is cut short."))
    if not page.has_table:
        raise TableError(_("The file is a web page with no table in it."))


def _span(attributes: dict[str, str | None], name: str) -> int:
    text = (attributes.get(name) or "").strip()
    return max(int(text), 1) if text.isdecimal() and len(text) < 8 else 1


class _Page(HTMLParser):
    """End tags of cells and rows are optional, so each is also ended by the start of the next."""

    def __init__(self, looks: Looks) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.number = self.depth = self.length = 0
        self.has_table = False
        self._looks = looks
        self._cells: list[object] = []
        self._pieces: list[str] = []
        # The open cell's width; 0 outside a cell.
        self._width = 0
        # By column, the last row of the cell that covers it from above.
        self._covered: dict[int, int] = {}
        self._unseen = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._start_cell(dict(attrs))
        elif tag in ("tr", "table"):
            self._end_row()
            attributes = dict(attrs)
            if tag == "table":
                self.depth, self.has_table = self.depth + 1, True
            elif "hidden" in attributes or _HIDDEN.search(attributes.get("style") or ""):
                self._looks.hidden_rows.add(self.number + 1)
        elif tag in _UNSEEN:
            self._unseen = tag
        elif tag in _BREAKS:
            self._pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag == "tr":
            self._end_row()
        elif tag in ("table", "thead", "tbody", "tfoot", "body", "html"):
            self._end_row()
            self._end_merges()
            if tag in ("table", "body", "html"):
                self.depth = max(self.depth - 1, 0) if tag == "table" else 0
        elif tag == self._unseen:
            self._unseen = ""

    def handle_data(self, data: str) -> None:
        # Text above the first row is a title. Below it, it is a footer and no record.
        if not self._unseen and (self._width or not self.number):
            self._pieces.append(data.replace("\n", " "))
            self.length += len(data)

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """As a browser does, take <![…> for a comment: Python raises on one it does not know."""
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def _take_text(self) -> str:
        lines = (" ".join(line.split()) for line in "".join(self._pieces).split("\n"))
        self._pieces, self.length = [], 0
        return "\n".join(filter(None, lines))

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        self._end_cell()
        row = self.number + 1
        while self._covered.get(len(self._cells), 0) >= row:
            self._cells.append("")
        column, last = len(self._cells), row + _span(attributes, "rowspan") - 1
        self._width = _span(attributes, "colspan")
        limits.check_columns(column + self._width)
        if last > row:
            self._looks.merge(row, column, last)
            self._covered.update(dict.fromkeys(range(column, column + self._width), last))

    def _end_cell(self) -> None:
        text = self._take_text() if self._pieces else ""
        if self._width:
            self._cells += [unguard(text), *[""] * (self._width - 1)]
        elif text and not self._cells:
            self.number += 1
            self.rows.append((self.number, [text]))
        self._width = 0

    def _end_row(self) -> None:
        self._end_cell()
        if self._cells:
            self.number += 1
            while self._covered.get(len(self._cells), 0) >= self.number:
                self._cells.append("")
            if any(self._cells):
                self.rows.append((self.number, self._cells))
            self._cells = []

    def _end_merges(self) -> None:
        """A cell spans no rows beyond its own table, whatever it says."""
        if any(last > self.number for last in self._covered.values()):
            for merges in self._looks.merges.values():
                merges.update({column: min(last, self.number) for column, last in merges.items()})
        self._covered.clear()
