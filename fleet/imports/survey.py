"""What an uploaded file holds, read once, so that the pages need not open it again."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fleet.guessing.vocabulary import MAX_CODES
from fleet.imports.binding import layout_of, open_for
from fleet.imports.converting import chunked
from fleet.imports.plan import Plan
from fleet.tables.errors import quoted
from fleet.tables.layout import Row
from fleet.tables.notes import hidden_notes
from fleet.tables.reading import Sheet, Table
from fleet.tables.values import parse_code, parse_text

SAMPLE_ROWS = 5
EXAMPLES = 3
# A column with more different values than this is not one whose values can be mapped by hand.
MAX_VALUES = 200
MAX_VALUE_LENGTH = 200


def survey(
    path: Path, plan: Plan, progress: Callable[[int, int | None], None], table: Table | None = None
) -> dict[str, Any]:
    table = table or open_for(path, plan)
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
    examples: dict[int, dict[object, list[Row]]] = {index: {} for index in range(width)}
    rows = 0
    for chunk in chunked(sheet.rows()):
        rows += len(chunk)
        for index, counter in list(counters.items()):
            counter.update(cells[index] if index < len(cells) else "" for _number, cells in chunk)
            if len(counter) > MAX_VALUES:
                del counters[index]
            elif len(counter) <= MAX_CODES and len(counter) > len(examples[index]):
                _add_examples(examples[index], chunk, index)
        progress(rows, None)
    coded = {i: examples[i] for i, counter in counters.items() if len(counter) <= MAX_CODES}
    shown = dict(row for kept in coded.values() for its in kept.values() for row in its)
    return {
        "name": sheet.name,
        "header": sheet.header,
        "header_row": sheet.header_row,
        "layout": layout_of(sheet.header),
        "rows": rows,
        "sample": [_shown(cells, width) for _number, cells in sheet.sample[:SAMPLE_ROWS]],
        # For each code of each column, some rows' numbers; and those rows.
        "examples": {
            sheet.header[index]: {
                _word(cell): [n for n, _cells in its] for cell, its in kept.items()
            }
            for index, kept in coded.items()
        },
        "example_rows": {str(number): _shown(cells, width) for number, cells in shown.items()},
        "values": {sheet.header[index]: _values(counter) for index, counter in counters.items()},
    }


def _add_examples(kept: dict[object, list[Row]], chunk: list[Row], index: int) -> None:
    """Rows far apart in the chunk, since neighbours are often alike."""
    for rows in (chunk, chunk[::-1], chunk[len(chunk) // 2 :]):
        for cell, row in {row[1][index]: row for row in rows if index < len(row[1])}.items():
            its = kept.setdefault(cell, [])
            if len(its) < EXAMPLES and row not in its:
                its.append(row)


def _shown(cells: list[object], width: int) -> list[str]:
    return [quoted(parse_text(cell) or "") for cell in [*cells, *[""] * width][:width]]


def _word(cell: object) -> str:
    return (parse_code(cell) or "")[:MAX_VALUE_LENGTH]


def _values(cells: Counter[object]) -> list[tuple[str, int]]:
    texts: Counter[str] = Counter()
    for cell, count in cells.items():
        texts[_word(cell)] += count
    return texts.most_common()
