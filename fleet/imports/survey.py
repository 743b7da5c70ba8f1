"""What an uploaded file holds, read once, so that the pages need not open it again."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fleet.imports.binding import layout_of, open_for
from fleet.imports.converting import chunked
from fleet.imports.plan import Plan
from fleet.tables.errors import quoted
from fleet.tables.notes import hidden_notes
from fleet.tables.reading import Sheet
from fleet.tables.values import parse_code, parse_text

SAMPLE_ROWS = 5
# A column with more different values than this is not one whose values can be mapped by hand.
MAX_VALUES = 200
MAX_VALUE_LENGTH = 200


def survey(path: Path, plan: Plan, progress: Callable[[int, int | None], None]) -> dict[str, Any]:
    table = open_for(path, plan)
    return {
        "format": table.format,
        "encoding": table.encoding,
        "delimiter": table.delimiter,
        "sheets": [_sheet(sheet, progress) for sheet in table.sheets],
        "hidden": hidden_notes(table, table.sheets, flags=False),
    }


def _sheet(sheet: Sheet, progress: Callable[[int, int | None], None]) -> dict[str, Any]:
    width = len(sheet.header)
    counters: dict[int, Counter[object]] = {index: Counter() for index in range(width)}
    rows = 0
    for chunk in chunked(sheet.rows()):
        rows += len(chunk)
        for index, counter in list(counters.items()):
            counter.update(cells[index] if index < len(cells) else "" for _number, cells in chunk)
            if len(counter) > MAX_VALUES:
                del counters[index]
        progress(rows, None)
    return {
        "name": sheet.name,
        "header": sheet.header,
        "header_row": sheet.header_row,
        "layout": layout_of(sheet.header),
        "rows": rows,
        "sample": [
            [quoted(parse_text(cell) or "") for cell in [*cells, *[""] * width][:width]]
            for _number, cells in sheet.sample[:SAMPLE_ROWS]
        ],
        "values": {sheet.header[index]: _values(counter) for index, counter in counters.items()},
    }


def _values(cells: Counter[object]) -> list[tuple[str, int]]:
    texts: Counter[str] = Counter()
    for cell, count in cells.items():
        texts[(parse_code(cell) or "")[:MAX_VALUE_LENGTH]] += count
    return texts.most_common()
