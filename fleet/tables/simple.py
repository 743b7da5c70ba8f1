"""A small table read into typed columns in one call."""

from argparse import ArgumentParser
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fleet.tables.columns import Evidence
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _
from fleet.tables.reading import Sheet, located, open_table, place

DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Columns:
    values: dict[str, list[Any]]
    present: set[str] = field(default_factory=set)
    places: list[tuple[str, int]] = field(default_factory=list)
    # For each sheet that was read, the fields that it lacks, and its other columns, each
    # with the number of different values in it.
    leftovers: list[tuple[set[str], dict[str, int]]] = field(default_factory=list)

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
) -> Columns:
    """Read every sheet that has the required columns; the first bad value stops the reading."""
    headers = {name: [name, *(aliases or {}).get(name, ())] for name in types}
    table = open_table(path, encoding=encoding, known=[h for hs in headers.values() for h in hs])
    columns = Columns({name: [] for name in types})
    given = {"number": decimal, "date": date_order}
    for sheet in table.sheets:
        found = {
            name: index
            for name in types
            for header in reversed(headers[name])
            if (index := sheet.find(header)) is not None
        }
        if found and found.keys() >= set(required):
            _read_sheet(sheet, found, types, required, given, table.delimiter == ",", columns)
    if not columns.present:
        first = table.sheets[0]
        wanted = next((n for n in required or types if first.find(n) is None), "")
        raise TableError(
            _("There is no column “%(column)s”. The file has: %(header)s.")
            % {"column": wanted, "header": ", ".join(map(quoted, first.header[:30]))}
        )
    return columns


def _read_sheet(
    sheet: Sheet,
    found: Mapping[str, int],
    types: Mapping[str, str],
    required: Sequence[str],
    given: Mapping[str, str | None],
    csv: bool,
    columns: Columns,
) -> None:
    rows = list(sheet.rows())
    for number, cells in rows:
        if sheet.shifts.suspects(cells):
            try:
                sheet.shifts.check(cells, max(found.values()))
            except TableError as error:
                raise TableError(located(sheet.place(number), "", str(error))) from None
            cells.extend([""] * (len(sheet.header) - len(cells)))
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
