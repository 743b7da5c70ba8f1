"""Turns a sheet's cells into the typed rows that writers take."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache, partial
from itertools import islice
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from fleet.guessing.durations import parse_duration
from fleet.imports.binding import Binding, vehicle_of, word_of
from fleet.imports.fields import IGNORE, SORT, SORTING, THEN_SORT, choice_words, fields_of
from fleet.imports.plan import Plan
from fleet.kinds.base import KINDS, Column, Row, Type
from fleet.models.choices import FailureKind
from fleet.tables.bulk import parse_column
from fleet.tables.cells import fold
from fleet.tables.columns import Evidence, Parser
from fleet.tables.errors import TableError, quoted
from fleet.tables.units import split_unit
from fleet.tables.values import parse_code

T = TypeVar("T")

CHUNK = 3000
# Codes, dates and choices repeat, so each is parsed once.
REMEMBERED = 20_000
MOSTLY_UNIQUE = ("external_id", "meter", "notes", "cost")
USAGE = ("meter", "hours", "meter_start", "trip", "since_last")
CARD_KINDS = frozenset(FailureKind.values)
CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
MINUTES = frozenset({"min", "mins", "minutes", "мин", "минут", "минуты", "минутах"})
READ_AS = {
    Type.NUMBER: "number",
    Type.INTEGER: "number",
    Type.DAY: "date",
    Type.MOMENT: "date",
    Type.YES_NO: "yes_no",
    Type.CODE: "code",
    Type.LIST: "list",
}


def chunked(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


@dataclass(slots=True)
class Line:
    """One row of the file on its way in. With no kind and no errors, it is left out on purpose."""

    number: int
    cells: list[object]
    kind: str = ""
    row: Row = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    warning: str | None = None


class Converter:
    """Reads the sheet once to see how its columns are written; `convert` then takes each row."""

    def __init__(self, binding: Binding, plan: Plan, *, comma_separated: bool) -> None:
        self.binding, self.plan = binding, plan
        self.fields = fields_of(binding.kind)
        self.row_count = 0
        self._last_used = max(binding.used, default=0)
        self._word = lru_cache(REMEMBERED, typed=True)(word_of)
        given = {"number": plan.decimal, "date": plan.date_order}
        self._with_units = {
            name
            for name, index in binding.columns.items()
            if name in USAGE and plan.layouts
            if any(split_unit(c[index])[1] for _n, c in binding.sheet.sample if index < len(c))
        }
        evidence = self._survey()
        parsers = {}
        # How the cells themselves show their numbers and dates to be written.
        self.written: set[tuple[str, str | None]] = set()
        for name, seen in evidence.items():
            convention = seen.decide(given.get(seen.type), [*evidence.values()], comma_separated)
            if convention in seen.shown:
                self.written.add((seen.type, convention))
            plain = seen.parser(convention)
            if name.endswith("_hours") and MINUTES.intersection(fold(seen.column).split()):
                plain = partial(_from_minutes, plain)
            if name in self._with_units:
                plain = self._unit_aside(name, plain)
            if name in ("downtime", "trip"):
                plain = partial(parse_duration, plain)
            parser = _parser(self.fields[name], plain, plan.values.get(name, {}))
            if name == "vehicle" and plan.prefix:
                parser = partial(_prefixed, plan.prefix, parser)
            if name not in MOSTLY_UNIQUE:
                parser = lru_cache(REMEMBERED, typed=True)(parser)
            parsers[name] = (binding.columns[name], parser)
        self._sorters = [(name, *parsers.pop(name)) for name in SORTING if name in parsers]
        self._parsers = [(name, *found) for name, found in parsers.items()]
        self.constants = {
            name: value
            for name, text in plan.constants.items()
            if name in self.fields and name not in SORTING
            if (value := constant(self.fields[name], text, given)) is not None
        }
        if plan.vehicle_in and "vehicle" not in binding.columns:
            self.constants["vehicle"] = vehicle_of(binding.sheet, plan)
        if "vehicle" in self.constants:
            self.constants["vehicle"] = plan.prefix + self.constants["vehicle"]
        self._sheet_sort = plan.sheet_sorts.get(binding.sheet.name)
        self._action_fields = set(fields_of(KINDS["actions"]))

    def _survey(self) -> dict[str, Evidence]:
        sheet, columns = self.binding.sheet, self.binding.columns
        evidence = {
            name: Evidence(READ_AS.get(self.fields[name].type, "text"), sheet.header[index])
            for name, index in columns.items()
        }
        for chunk in chunked(sheet.rows()):
            self.row_count += len(chunk)
            for name, index in columns.items():
                column = [cells[index] for _number, cells in chunk if index < len(cells)]
                if name in self._with_units:
                    column = [split_unit(cell)[0] for cell in column]
                evidence[name].add(column)
        return evidence

    def _unit_aside(self, name: str, number: Parser) -> Parser:
        """A cell may show the unit that its vehicle counts in. With another, it is no number."""
        unit = "h" if name == "hours" else self.plan.constants.get("unit")

        def parse(cell: object) -> object:
            bare, shown = split_unit(cell)
            return number(bare if shown == unit else cell)

        return parse

    def convert_all(self, rows: list[tuple[int, list[object]]]) -> list[Line]:
        """Column by column, which is quicker, unless a row is short or a value is wrong."""
        columns = list(zip(*(cells for _number, cells in rows), strict=False))
        try:
            read = {name: parse_column(parse, columns[i]) for name, i, parse in self._parsers}
        except (TableError, IndexError):
            return [self.convert(*row) for row in rows]
        parsed = [self.constants.copy() for _row in rows]
        for name, values in read.items():
            for row, value in zip(parsed, values, strict=True):
                if value is not None:
                    row[name] = value
        return [self.convert(n, cells, row) for (n, cells), row in zip(rows, parsed, strict=True)]

    def convert(self, number: int, cells: list[object], parsed: Row | None = None) -> Line:
        line = Line(number, cells, "", {}, {})
        sheet = self.binding.sheet
        if sheet.shifts.suspects(cells):
            try:
                line.warning = sheet.shifts.check(cells, self._last_used)
            except TableError as error:
                line.errors[""] = str(error)
                return line
            cells = [*cells, *[""] * (len(sheet.header) - len(cells))]
        for each in self.binding.filters:
            if (self._word(cells[each.column]) in each.words) != each.keeps:
                return line
        outcome = self._outcome(cells, line) if self._sorters else self._sheet_sort
        if outcome == IGNORE:
            return line
        row = line.row = self.constants.copy() if parsed is None else parsed
        for name, index, parse in self._parsers if parsed is None else ():
            try:
                if (value := parse(cells[index])) is not None:
                    row[name] = value
            except TableError as error:
                line.errors[name] = str(error)
        line.kind = self.binding.kind.name
        if outcome in CARD_KINDS:
            row["kind"] = outcome
        elif outcome:
            self.as_action(line, outcome)
        return line

    def _outcome(self, cells: list[object], line: Line) -> Any:
        """The second sorting column overrides the first, unless the first says to ignore."""
        outcome = None
        for name, index, parse in self._sorters:
            # A reason that was only guessed to matter never turns planned work into a card.
            if outcome and outcome not in CARD_KINDS and name in self.plan.assumed:
                break
            try:
                outcome = parse(cells[index]) or outcome
            except TableError as error:
                line.errors[name] = str(error)
            if outcome == IGNORE:
                line.errors.clear()
                break
        return outcome

    def as_action(self, line: Line, action_type: str) -> None:
        if "symptom" in line.row:
            line.row.setdefault("notes", line.row["symptom"])
        kept = self._action_fields
        line.row = {name: value for name, value in line.row.items() if name in kept}
        line.errors = {n: text for n, text in line.errors.items() if n in kept or n in SORTING}
        line.kind, line.row["type"] = "actions", action_type

    def header_of(self, name: str) -> str:
        """What the user calls the field: its column's header, if it has a column."""
        index = self.binding.columns.get(name)
        return name if index is None else self.binding.sheet.header[index]


def constant(column: Column, text: str, given: Mapping[str, str | None]) -> Any:
    seen = Evidence(READ_AS.get(column.type, "text"), column.name)
    seen.add([text])
    try:
        return _parser(column, seen.parser(seen.decide(given.get(seen.type), (), True)), {})(text)
    except TableError as error:
        message = _("The value set for “%(field)s”: %(cause)s")
        raise TableError(message % {"field": column.name, "cause": error}) from None


def _parser(column: Column, plain: Parser, replacements: Mapping[str, str]) -> Parser:
    parse: Parser = _choice_parser(column) if column.type is Type.CHOICE else plain
    if column.name.endswith("_hours"):
        parse = partial(_hours, plain)
    words = {word_of(theirs): ours for theirs, ours in replacements.items()}
    if column is THEN_SORT:
        words.setdefault("*", "")
    if not words and column is not SORT:
        return parse

    def replaced(cell: object) -> object:
        word = word_of(cell)
        if word in words or ("*" in words and (word or column is SORT)):
            return parse(words.get(word, words.get("*")))
        if column is SORT and not word:
            raise TableError(_("The cell is empty, so the row cannot be sorted."))
        return parse(cell)

    return replaced


def _prefixed(prefix: str, code: Callable[[object], Any], cell: object) -> object:
    found = code(cell)
    return found and prefix + found


def _from_minutes(number: Callable[[object], Any], cell: object) -> object:
    minutes = number(cell)
    return minutes and minutes / 60


def _hours(number: Parser, cell: object) -> object:
    """Hours may also be written as on a clock: 1:30 is an hour and a half."""
    if isinstance(cell, datetime) and cell.year == 1900:  # over a day, in the format h:mm
        cell = cell - datetime(1899, 12, 31)
    if isinstance(cell, timedelta):
        return cell / timedelta(hours=1)
    if clock := CLOCK.fullmatch(str(cell).strip()):
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    return number(cell)


def _choice_parser(column: Column) -> Callable[[object], str | None]:
    words = choice_words(column)

    def parse(cell: object) -> str | None:
        text = parse_code(cell)
        if text is not None and fold(text) not in words:
            message = _("“%(value)s” is not one of: %(choices)s.")
            raise TableError(
                message % {"value": quoted(text), "choices": ", ".join(column.choices)}
            )
        return text and words[fold(text)]

    return parse
