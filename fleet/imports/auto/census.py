"""Every value of a few columns, counted through the whole file, with rows to show beside them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from fleet.imports.converting import chunked
from fleet.tables.reading import Sheet
from fleet.tables.values import parse_code, parse_text

COUNTED = ("vehicle", "external_id", "component", "sort", "then_sort", "open", "remedy", "cause")
TEXTS_KEPT = 300
MAX_CODES = 200


class Census:
    """Takes each sheet with the index of each field's column. A blank is counted as ""."""

    def __init__(self, sheets: Iterable[tuple[Sheet, Mapping[str, int]]]) -> None:
        self.counts: dict[str, Counter[str]] = defaultdict(Counter)
        # The descriptions of the orders of each job type.
        self.texts: dict[str, list[str]] = defaultdict(list)
        self.longest_symptom = self.blank_usage = 0
        for sheet, columns in sheets:
            for chunk in chunked(sheet.rows()):
                cells = {
                    name: [row[index] if index < len(row) else "" for _number, row in chunk]
                    for name, index in columns.items()
                }
                self._add(cells)

    def _add(self, cells: Mapping[str, list[object]]) -> None:
        for name in filter(cells.__contains__, COUNTED):
            read = parse_text if name == "component" else parse_code
            for cell, count in Counter(cells[name]).items():
                self.counts[name][read(cell) or ""] += count
        usage = cells.get("meter") or cells.get("trip") or ()
        self.blank_usage += sum(parse_text(cell) is None for cell in usage)
        lengths = (len(str(cell)) for cell in cells.get("symptom", ()))
        self.longest_symptom = max(self.longest_symptom, max(lengths, default=0))
        described = cells.get("symptom") or cells.get("notes")
        if described and "sort" in cells and len(self.counts["sort"]) <= MAX_CODES:
            codes = {cell: parse_code(cell) or "" for cell in set(cells["sort"])}
            # A file sorted by its texts must not show only its first ones.
            step = 1 + len(described) // (TEXTS_KEPT * 3)
            for row, (code, cell) in enumerate(zip(cells["sort"], described, strict=True)):
                kept = self.texts[codes[code]]
                rare = self.counts["sort"][codes[code]] <= TEXTS_KEPT
                wanted = rare or (row % step == 0 and len(kept) < 10 * TEXTS_KEPT)
                if wanted and (text := parse_text(cell)):
                    kept.append(text[:200])
