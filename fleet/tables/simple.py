"""A small table read into typed columns in one call."""

from argparse import ArgumentParser
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fleet.tables.columns import Evidence, Parser
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _
from fleet.tables.notes import hidden_notes, uncomputed_notes
from fleet.tables.reading import Sheet, located, open_table, place

DECIMAL_MARKS = {"point": ".", "comma": ","}
# From a sheet and the columns found by name: the columns to read, and how to reword their cells.
Guess = Callable[[Sheet, dict[str, int]], tuple[dict[str, int], dict[str, Parser]]]


@dataclass(frozen=True)
class Columns:
    values: dict[str, list[Any]]
    present: set[str] = field(default_factory=set)
    places: list[tuple[str, int]] = field(default_factory=list)
    # For each sheet that was read, the fields that it lacks, and its other columns, each
    # with the number of different values in it.
    leftovers: list[tuple[set[str], dict[str, int]]] = field(default_factory=list)
    # What the user should know of hidden sheets and rows.
    notes: list[str] = field(default_factory=list)

    def __getitem__(self, name: str) -> list[Any]:
        return self.values[name]

    def __len__(self) -> int:
        return len(self.places)

    def place(self, index: int) -> str:
        return place(*self.places[index])


def add_format_options(parser: ArgumentParser) -> None:
    """The flags that settle what a file leaves ambiguous."""
    parser.add_argument("--encoding", help="of a CSV file, where the detected one is wrong")
    parser.add_argument("--decimal", choices=DECIMAL_MARKS, help="how to read 1,234 and 1.234")
    parser.add_argument("--date-order", choices=("dmy", "mdy"), help="how to read 01/02/2024")


def add_hidden_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--hidden-sheets", action="store_true", help="read a workbook's hidden sheets too")
    add("--skip-hidden-rows", action="store_true", help="leave out hidden and filtered rows")


def format_options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "encoding": options.get("encoding"),
        "decimal": DECIMAL_MARKS.get(options.get("decimal") or ""),
        "date_order": options.get("date_order"),
    }


def read_columns(
    path: str | Path,
    types: Mapping[str, str],
    *,
    required: Sequence[str] = (),
    aliases: Mapping[str, Iterable[str]] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    hidden_sheets: bool = False,
    skip_hidden_rows: bool = False,
    guess: Guess | None = None,
) -> Columns:
    """Read every sheet that has the required columns; the first bad value stops the reading."""
    headers = {name: [name, *(aliases or {}).get(name, ())] for name in types}
    table = open_table(
        path,
        encoding=encoding,
        known=[header for each in headers.values() for header in each],
        hidden_sheets=hidden_sheets,
        hidden_rows=not skip_hidden_rows,
    )
    columns = Columns({name: [] for name in types})
    given = {"number": decimal, "date": date_order}
    csv = table.delimiter == ","
    named = {
        sheet: {
            name: index
            for name in types
            for header in reversed(headers[name])
            if (index := sheet.find(header)) is not None
        }
        for sheet in table.sheets
    }
    # Beside a sheet that names its columns, the others are notes and workings.
    plain = {sheet: found for sheet, found in named.items() if found.keys() >= set(required)}
    read = []
    for sheet, found in (plain or named).items():
        found, rewordings = guess(sheet, found) if guess else (found, {})
        if found and found.keys() >= set(required):
            _read_sheet(sheet, found, types, required, given, csv, columns, rewordings)
            read.append(sheet)
    if not columns.present:
        first = table.sheets[0]
        raise no_column(first, next((n for n in required or types if first.find(n) is None), ""))
    columns.notes.extend(hidden_notes(table, read))
    return columns


def no_column(sheet: Sheet, header: str) -> TableError:
    return TableError(
        _("There is no column “%(column)s”. The file has: %(header)s.")
        % {"column": quoted(header), "header": ", ".join(map(quoted, sheet.header[:30]))}
    )


def _read_sheet(
    sheet: Sheet,
    found: Mapping[str, int],
    types: Mapping[str, str],
    required: Sequence[str],
    given: Mapping[str, str | None],
    csv: bool,
    columns: Columns,
    rewordings: Mapping[str, Parser],
) -> None:
    if uncomputed := uncomputed_notes(sheet, found.values()):
        raise TableError(uncomputed[0])
    rows = list(sheet.rows())
    for number, cells in rows:
        if sheet.shifts.suspects(cells):
            try:
                sheet.shifts.check(cells, max(found.values()))
            except TableError as error:
                raise TableError(located(sheet.place(number), "", str(error))) from None
            cells.extend([""] * (len(sheet.header) - len(cells)))
        for name in rewordings.keys() & found.keys():
            cells[found[name]] = rewordings[name](cells[found[name]])
    evidence = {name: Evidence(types[name], sheet.header[index]) for name, index in found.items()}
    for name, index in found.items():
        evidence[name].add(cells[index] for _number, cells in rows)
    # These tables are in their writer's own unit, and so are their results.
    parsers = {
        name: each.parser(
            each.decide(given.get(each.type), list(evidence.values()), csv), as_written=True
        )
        for name, each in evidence.items()
    }
    for number, cells in rows:
        for name, values in columns.values.items():
            try:
                value = parsers[name](cells[found[name]]) if name in found else None
                if value is None and name in required:
                    raise TableError(_("A value is required."))
            except TableError as error:
                header = sheet.header[found[name]]
                raise TableError(located(sheet.place(number), header, str(error))) from None
            values.append(value)
        columns.places.append((sheet.name, number))
    columns.present.update(found)
    unread = {
        name: len({cells[index] if index < len(cells) else "" for _number, cells in rows})
        for index, name in enumerate(sheet.header)
        if index not in found.values()
    }
    columns.leftovers.append((types.keys() - found.keys(), unread))
