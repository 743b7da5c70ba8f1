"""Rows that are not shaped as records: the pieces are joined, and a list is split."""

from collections import Counter, defaultdict
from datetime import datetime, timedelta
from hashlib import blake2b

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.guessing.durations import length, unit_named
from fleet.guessing.meanings import sort_of_text
from fleet.guessing.names import items_in
from fleet.guessing.profiles import time_of_day, time_without_a_colon
from fleet.imports.binding import word_of
from fleet.imports.converting import CARD_KINDS, Converter, Line
from fleet.imports.fields import COSTS, PIECES
from fleet.imports.plan import NO_SPLIT, Plan
from fleet.kinds.base import Row
from fleet.tables.errors import TableError, quoted
from fleet.tables.values import Moment, parse_date, parse_text

# A row's totals are shared among the components that it lists.
SHARED = ("cost", "labour_hours", "extra_labour_hours", "damage_cost", "find_hours", "fix_hours")
TIMES = {"time": "date", "restored_time": "restored_at"}


class Shaper:
    """Reshapes the lines of one sheet. Where the plan asks for nothing, they pass untouched."""

    def __init__(self, converter: Converter, plan: Plan) -> None:
        self.converter, self.plan = converter, plan
        columns = converter.binding.columns
        self.counts: Counter[str] = Counter()
        given = {*columns, *converter.constants}
        self._has_pieces = converter.binding.kind.is_record and not given.isdisjoint(PIECES)
        self._doubts_ends = "restored_at" in plan.assumed and "restored_at" in columns
        self._splits = plan.split not in ("", NO_SPLIT) and "component" in columns
        self._sorts = plan.sort_by_text and converter.binding.kind.name == "failures"
        self._has_sorts = "sort" in columns
        self._ends_that_day = "restored_at" not in columns
        self._meters: dict[str, float] = defaultdict(float)
        self._unit = unit_named(converter.header_of("downtime")) or "h"
        self._merged = {word_of(a): b for a, b in plan.values.get("component", {}).items()}
        self._tomorrow = timezone.now().replace(tzinfo=None) + timedelta(days=1)

    def __call__(self, lines: list[Line]) -> list[Line]:
        if not (self._has_pieces or self._doubts_ends or self._splits or self._sorts):
            return lines
        for line in lines:
            if line.kind and not line.errors:
                self._reshape(line)
        return [each for line in lines for each in self._split(line)] if self._splits else lines

    def _reshape(self, line: Line) -> None:
        row = line.row
        pieces = {name: row.pop(name) for name in PIECES if name in row}
        if costs := [pieces[name] for name in COSTS if name in pieces]:
            row.setdefault("cost", round(sum(costs), 6))
        if "since_last" in pieces and "meter" not in row:
            key = key_of(row.get("vehicle", ""))
            row["meter"] = self._meters[key] = round(self._meters[key] + pieces["since_last"], 6)
        name = "year"
        try:
            if "year" in pieces and "date" not in row:
                row["date"] = _joined_date(pieces, self.plan.date_order)
            for name, whole in TIMES.items():
                if name in pieces and whole in row:
                    row[whole] = _at_time(row[whole], pieces[name])
            if self._ends_that_day and "restored_time" in pieces and "date" in row:
                row["restored_at"] = _next_at(row["date"], pieces["restored_time"])
            if self._doubts_ends and self._ends_wrongly(row):
                del row["restored_at"]
                self.counts["ends"] += 1
            name = "downtime"
            if name in pieces and "date" in row and not row.get("open"):
                down = pieces[name]
                if not isinstance(down, timedelta):
                    down = length(down, pieces.get("downtime_unit", self._unit))
                row.setdefault("restored_at", Moment(row["date"].value + down, "time"))
        except TableError as error:
            line.errors[name] = str(error)
        if self._sorts and line.kind == "failures":
            self._sort_by_text(line)

    def _sort_by_text(self, line: Line) -> None:
        """Beside a job type, a description can only show that a repair followed an accident."""
        row = line.row
        if row.get("kind") != ("failure" if self._has_sorts else None):
            return
        outcome = sort_of_text(row.get("symptom") or row.get("notes") or "")
        if outcome in CARD_KINDS:
            row["kind"] = outcome
        elif outcome and not self._has_sorts:
            self.converter.as_action(line, outcome)

    def _ends_wrongly(self, row: Row) -> bool:
        if "restored_at" not in row or "date" not in row:
            return False
        start, end = (row[name].value.replace(tzinfo=None) for name in ("date", "restored_at"))
        if row["restored_at"].precision == "day":
            start = start.replace(hour=0, minute=0, second=0, microsecond=0)
        return not start <= end < self._tomorrow

    def _split(self, line: Line) -> list[Line]:
        if line.errors or "component" not in line.row:
            return [line]
        cell = parse_text(line.cells[self.converter.binding.columns["component"]]) or ""
        listed = items_in(cell, commas=self.plan.split == "commas")
        names = list(dict.fromkeys(self._merged.get(word_of(name), name) for name in listed))
        if len(names) < 2:
            line.row["component"] = names[0] if names else None
            return [line]
        row = line.row | {n: line.row[n] / len(names) for n in SHARED if n in line.row}
        if line.kind == "failures":
            content = repr([key_of(row.get("vehicle", "")), str(row.get("date")), cell])
            stop = row.get("external_id") or blake2b(content.encode(), digest_size=6).hexdigest()
            row.setdefault("stop", stop)
        self.counts["split"] += 1
        lines = [Line(line.number, line.cells, line.kind, row | {"component": n}) for n in names]
        if "external_id" in row:
            # The first keeps the order's id, so a component added later updates and adds.
            for number, each in enumerate(lines[1:], 2):
                each.row["external_id"] += f"/{number}"
        return lines

    def cautions(self) -> list[str]:
        messages = {
            "ends": _(
                "Rows whose “%(end)s” is before their start or in the future: %(count)d. They "
                "are stored with no end of repair."
            ),
            "split": _(
                "Rows that list several components: %(count)d. Each became one stop with a record "
                "for each component, and its cost and hours are shared equally among them."
            ),
        }
        end = quoted(self.converter.header_of("restored_at"))
        return [messages[name] % {"count": n, "end": end} for name, n in self.counts.items()]


def _joined_date(pieces: Row, order: str | None) -> Moment | None:
    year, month, day = (pieces.get(name, "") for name in ("year", "month", "day"))
    year = "".join(filter(str.isdigit, year))
    year = f"20{year}" if len(year) == 2 else year
    if month.isdigit():
        return parse_date("-".join(filter(None, [year, month, day])))
    if month:
        return parse_date(f"{day} {month} {year}".strip())
    # The day's column holds the month too, as 15.03 or 15 March.
    mark = next((mark for mark in "./" if mark in day), " ")
    return parse_date(f"{day.rstrip(mark)}{mark}{year}".strip(), order)


def _next_at(start: Moment, text: str) -> Moment:
    """A stop from 22:00 to 03:00 ends the next day."""
    end = _at_time(start, text).value
    return Moment(end + timedelta(days=end < start.value), "time")


def _at_time(day: Moment, text: str) -> Moment:
    # A workbook gives a time alone a day of its own choosing.
    clock = time_of_day(text) or time_of_day(text.partition(" ")[2]) or time_without_a_colon(text)
    if clock is None:
        message = _("“%(value)s” is not a time of day. Write it like 14:30.")
        raise TableError(message % {"value": quoted(text)})
    return Moment(datetime.combine(day.value.date(), clock, day.value.tzinfo), "time")
