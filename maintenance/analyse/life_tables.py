"""Reads a table of lives from a file. It needs no database and no Django settings."""

from pathlib import Path
from typing import Any

import numpy as np

from fleet.tables.errors import TableError, gettext, quoted
from fleet.tables.reading import located
from fleet.tables.simple import Columns, read_columns
from fleet.tables.values import fold, parse_number
from maintenance.analyse.guessing import Guesser
from reliability.stats import Lives, LivesError
from reliability.stats.text import gettext_noop

TYPES = {
    "age": "number",
    "failed": "yes_no",
    "entry": "number",
    "count": "number",
    "age_to": "number",
    "mode": "text",
}
DEFAULTS = {"age": None, "failed": True, "entry": 0.0, "count": 1.0, "age_to": None, "mode": ""}
ALIASES = {
    "age": ["age_from", "наработка", "наработка от"],
    "failed": ["отказ"],
    "entry": ["начало наблюдения"],
    "count": ["quantity", "qty", "количество", "кол-во", "число"],
    "age_to": ["наработка до"],
    "mode": ["вид отказа"],
}
NEEDS_HEADER = gettext_noop(
    "Add a header that names the columns, or choose the comma as the decimal mark."
)

# Each column's values, with no blank left but in `age_to`.
LifeTable = dict[str, list[Any]]


def read_life_table(path: str | Path, guesser: Guesser | None = None, **formats: Any) -> LifeTable:
    """Raises TableError, which names the row, the column and the cause."""
    guesser = guesser or Guesser()
    for name in (*guesser.columns, *guesser.values):
        if name not in TYPES:
            message = gettext("There is no field “%(field)s”. The fields are: %(fields)s.")
            raise TableError(message % {"field": quoted(name), "fields": ", ".join(TYPES)})
    aliases = ALIASES | {name: [header] for name, header in guesser.columns.items() if header}
    columns = read_columns(path, TYPES, required=["age"], aliases=aliases, guess=guesser, **formats)
    guesser.assumed += columns.notes
    return _checked(columns)


def read_ages(text: str, decimal: str) -> LifeTable:
    """A bare list of ages at failure, one a line."""
    lines = [(row, line.strip()) for row, line in enumerate(text.splitlines(), 1) if line.strip()]
    columns = Columns({name: [None] * len(lines) for name in TYPES})
    for index, (row, line) in enumerate(lines):
        columns.places.append(("", row))
        try:
            # 6700,1 may as well be an age and an outcome.
            if "\t" in line or ("," in line and decimal != ","):
                raise TableError(gettext(NEEDS_HEADER))
            columns["age"][index] = parse_number(line, decimal)
        except TableError as error:
            raise TableError(located(columns.place(index), "", str(error))) from None
    return _checked(columns)


def _checked(columns: Columns) -> LifeTable:
    if not len(columns):
        raise TableError(gettext("The table has a header and no lives."))
    table: LifeTable = {
        name: [default if value is None else value for value in columns[name]]
        for name, default in DEFAULTS.items()
    }
    # Parts that worked at entry and were found failed later did not fail before their entry.
    table["age"] = [
        entry if end is not None and 0 <= age < entry < end else age
        for age, entry, end in zip(table["age"], table["entry"], table["age_to"], strict=True)
    ]
    spellings: dict[str, str] = {}
    table["mode"] = [spellings.setdefault(fold(mode), mode) for mode in table["mode"]]
    try:
        lives_of(table)
    except LivesError as error:
        place = columns.place(error.row - 1)
        raise TableError(located(place, error.column, gettext(error.reason))) from None
    return table


def lives_of(table: LifeTable) -> Lives:
    ends = np.array(table["age_to"], dtype=float)
    return Lives(table["age"], table["failed"], table["entry"], table["count"], ends)
