"""Rows of a CSV file, whatever its separator, streamed."""

import csv
import re
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from pathlib import Path

from fleet.tables import limits
from fleet.tables.cells import unguard
from fleet.tables.errors import TableError
from fleet.tables.errors import gettext as _
from fleet.tables.layout import Row, find_header, known_count

# In the order that wins a tie: a comma is the likeliest to stand inside a value.
DELIMITERS = ("\t", ";", ",", "|")
_EMPTY = " \t\u00a0\x00\x1a"


def csv_rows(path: Path, encoding: str, delimiter: str) -> Generator[Row, None, None]:
    """Non-empty rows, numbered as a spreadsheet would show them."""
    record: list[str] = []
    number = 0
    reader = partial(csv.reader, delimiter=delimiter, skipinitialspace=True)
    longest, spaced, empty = csv.field_size_limit(), f"{delimiter} ", f"{_EMPTY}{delimiter}"

    waiting: list[str] = []

    def recorded(lines: Iterator[str]) -> Iterator[str]:
        """The line that waits, and those after it while a quoted cell goes on."""
        while line := waiting.pop() if waiting else next(lines, ""):
            if len(line) == limits.MAX_LINE:
                raise csv.Error
            record.append(line if record else line.lstrip("\ufeff"))
            yield record[-1]

    try:
        with path.open(encoding=encoding, newline="") as file:
            lines = iter(partial(file.readline, limits.MAX_LINE), "")
            records = reader(recorded(lines))
            for line in lines:
                if '"' in line or spaced in line or line[0] in " \ufeff" or len(line) > longest:
                    waiting.append(line)
                    cells = next(records, [])
                    if len(record) > 1:
                        # A quote left open would swallow the rows below it without a word.
                        list(reader(record, strict=True))
                    record.clear()
                    text = "".join(cells)
                    filled = text.strip(_EMPTY)
                else:  # a plain line is split in half the time
                    text = line.rstrip("\r\n")
                    cells, filled = text.split(delimiter), text.strip(empty)
                number += 1
                if filled:
                    yield number, list(map(unguard, cells)) if "'" in text else cells  # type: ignore[misc]
    except csv.Error:
        raise TableError(
            _("Row %(row)d has a quotation mark that is never closed, or a cell too long to read.")
            % {"row": number + 1}
        ) from None


def detect_delimiter(path: Path, encoding: str, known: frozenset[str]) -> str:
    with path.open(encoding=encoding) as file:
        start = file.read(200).lstrip("\ufeff")
    if declared := re.match(r'"?sep=([^"\n])"?\n', start, re.I):
        return declared[1]
    if re.match(r"\s*<(?:\?xml|!doctype)", start, re.I):
        raise TableError(
            _("The file is XML, not a table. Open it in a spreadsheet and save it as xlsx.")
        )

    def merit(delimiter: str) -> tuple[int, bool, float]:
        rows: list[Row] = []
        with suppress(TableError), closing(csv_rows(path, encoding, delimiter)) as source:
            rows.extend(islice(source, 60))
        if not rows:
            return 0, False, 0
        # Read by any other separator, a table that is too wide would pass for one column.
        if min(len(cells) for _number, cells in rows[-2:]) > limits.MAX_COLUMNS:
            return limits.MAX_COLUMNS, True, 0
        if len(rows[0][1]) > limits.MAX_COLUMNS:
            return 0, True, 0
        index = find_header(rows, known)
        header, body = rows[index][1], rows[index:]
        regular = sum(len(cells) == len(header) for _number, cells in body) / len(rows)
        return known_count(header, known), len(header) > 1, regular

    merits = {delimiter: merit(delimiter) for delimiter in DELIMITERS}
    best = max(DELIMITERS, key=merits.__getitem__)
    # With one column no separator shows; a comma that never splits a row is the plain case.
    return "," if not merits[best][1] and merits[","] == merits[best] else best


def count_lines(path: Path) -> int:
    """A quick upper bound on the number of rows."""
    feeds = returns = 0
    with path.open("rb") as file:
        while block := file.read(limits.MEGABYTE):
            feeds += block.count(b"\n")
            returns += block.count(b"\r")
    return max(feeds, returns) + 1
