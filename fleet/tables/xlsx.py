"""The parts of a workbook of plain tables (ECMA-376), written row by row.

xlsxwriter packs a workbook only when it is closed, so it cannot feed a download as rows are read.
Every text here is an inline string, and there is no way to write a formula.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from itertools import chain, islice
from xml.sax.saxutils import escape, quoteattr

from xlsxwriter.utility import xl_col_to_name

from fleet.tables.zipping import Member

Value = str | int | float | Decimal | date | None
Rows = Iterable[Sequence[Value]]

CELL_LENGTH = 32_767
# A character takes up to 4 bytes, and a part must stay under 2 GB.
SHEET_LENGTH = 500_000_000
_CHUNK_LENGTH = 200_000
_EPOCH = datetime(1899, 12, 30)
# Spreadsheets disagree about the days before it.
_FIRST_DAY = date(1900, 3, 1)
# What XML cannot hold is spelt _x0001_, so an underscore that opens such a spelling is spelt too.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_BOLD, _DAY, _TIME = 1, 2, 3
_STYLES = (
    f'{_XML}<styleSheet xmlns="{_MAIN}">'
    '<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>'
    '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm"/></numFmts>'
    '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>'
    '<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '<xf numFmtId="165" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)

_letters = cache(xl_col_to_name)


def workbook_parts(
    tables: Iterable[tuple[str, Sequence[str], Rows]], height: int
) -> Iterator[Member]:
    """Each part must be drawn to its end before the next. Rows past `height` go on a new sheet."""
    yield "_rels/.rels", [_relationships([("officeDocument", "xl/workbook.xml")])]
    yield "xl/styles.xml", [_STYLES]
    names: list[str] = []
    for title, header, rows in tables:
        remaining = iter(rows)
        ahead: list[Sequence[Value]] = []
        while True:
            names.append(_sheet_name(title, names))
            own = islice(chain(ahead, remaining), height)
            yield f"xl/worksheets/sheet{len(names)}.xml", _sheet(header, own)
            if not (ahead := list(islice(remaining, 1))):
                break
    if not names:
        names.append("table")
        yield "xl/worksheets/sheet1.xml", _sheet([], [])
    yield from _contents(names)


def _sheet_name(title: str, taken: list[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f\ufffe\uffff]", " ", title)[:27].strip() or "table"
    name, number = stem, len(taken)
    while name.lower() in map(str.lower, taken):
        number += 1
        name = f"{stem} {number}"
    return name


def _sheet(header: Sequence[str], rows: Rows) -> Iterator[str]:
    widths = "".join(
        f'<col min="{n}" max="{n}" width="{min(max(len(label) + 2, 16), 40)}" customWidth="1"/>'
        for n, label in enumerate(header, 1)
    )
    labels = "".join(_text(f"{_letters(i)}1", label, _BOLD) for i, label in enumerate(header))
    yield (
        f'{_XML}<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews>{widths and f'<cols>{widths}</cols>'}"
        f'<sheetData><row r="1">{labels}</row>'
    )
    pieces: list[str] = []
    length = sent = 0
    for number, row in enumerate(rows, 2):
        cells = (
            _cell(f"{_letters(index)}{number}", value)
            for index, value in enumerate(row)
            if value is not None and value != ""
        )
        pieces.append(f'<row r="{number}">{"".join(cells)}</row>')
        length += len(pieces[-1])
        if length > SHEET_LENGTH:
            break
        if length > sent + _CHUNK_LENGTH:
            yield "".join(pieces)
            pieces, sent = [], length
    yield "".join(pieces) + "</sheetData></worksheet>"


def _cell(place: str, value: str | float | Decimal | date) -> str:
    if isinstance(value, str):
        return _text(place, value)
    if not isinstance(value, date):
        return f'<c r="{place}"><v>{float(value)!r}</v></c>'
    if value.toordinal() < _FIRST_DAY.toordinal():
        return _text(place, value.isoformat())
    if isinstance(value, datetime):
        return f'<c r="{place}" s="{_TIME}"><v>{(value - _EPOCH) / timedelta(days=1)!r}</v></c>'
    return f'<c r="{place}" s="{_DAY}"><v>{(value - _EPOCH.date()).days}</v></c>'


def _text(place: str, text: str, style: int = 0) -> str:
    spelt = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:CELL_LENGTH])
    content = escape(spelt).replace("\r", "&#13;")
    return (
        f'<c r="{place}" s="{style}" t="inlineStr">'
        f'<is><t xml:space="preserve">{content}</t></is></c>'
    )


def _contents(names: list[str]) -> Iterator[Member]:
    """The parts that list the sheets, which are known only now."""
    parts = [("worksheet", f"worksheets/sheet{n}.xml") for n in range(1, len(names) + 1)]
    parts.append(("styles", "styles.xml"))
    sheets = "".join(
        f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="rId{n}"/>'
        for n, name in enumerate(names, 1)
    )
    book = (
        f'{_XML}<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets></workbook>"
    )
    yield "xl/workbook.xml", [book]
    yield "xl/_rels/workbook.xml.rels", [_relationships(parts)]
    overrides = "".join(
        f'<Override PartName="/xl/{path}" '
        f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{role}+xml"/>'
        for role, path in [("sheet.main", "workbook.xml"), *parts]
    )
    types = (
        f'{_XML}<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )
    yield "[Content_Types].xml", [types]


def _relationships(parts: list[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{role}" Target="{path}"/>'
        for n, (role, path) in enumerate(parts, 1)
    )
    schema = f"{_SCHEMAS}/package/2006/relationships"
    return f'{_XML}<Relationships xmlns="{schema}">{links}</Relationships>'
