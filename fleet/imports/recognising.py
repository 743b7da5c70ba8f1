"""Knows the rows that release 1.0 stored, though they read differently now.

A row is known by its content, and that has grown: a merged value, a month, a column that was
passed over. So each row is also read as an import of that release read it, by the columns that
its report lists, and is left alone if it was stored so.
"""

import json
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import compress

from django.utils.translation import gettext as _

from fleet.imports.binding import Binding
from fleet.imports.converting import Converter, Line
from fleet.imports.fields import for_new_vehicles
from fleet.imports.plan import ALL, Plan
from fleet.kinds.base import KINDS
from fleet.kinds.origin import Origin
from fleet.models.imports import Import, State
from fleet.tables.errors import TableError
from fleet.tables.looks import Reread
from fleet.tables.reading import Sheet
from fleet.writes.records import RecordWriter

# The plan of an import, and the column that it read each field from.
Reading = tuple[Plan, dict[str, int]]


def first_readings(binding: Binding, plan: Plan) -> list[Reading]:
    """How release 1.0 read such a sheet, where this import means the same records by it."""
    done = Import.objects.filter(state=State.DONE, plan__kind__in=[binding.kind.name, ALL])
    imports = done.exclude(report__has_key="as_shown").values_list("plan", "report__sheets")
    found: dict[str, Reading] = {}
    for stored, sheets in imports:
        old = Plan.from_json(stored)
        for sheet in sheets or ():
            places = {name: binding.sheet.find(header) for name, header in sheet["read"].items()}
            columns = {name: index for name, index in places.items() if index is not None}
            own = old.kind != ALL or sheet["name"] == binding.sheet.name
            if own and columns == places and _means_the_same(old, columns, plan, binding):
                key = json.dumps([columns, old.values, old.constants], sort_keys=True)
                found.setdefault(key, (old, columns))
    return list(found.values())


def _means_the_same(old: Plan, columns: dict[str, int], plan: Plan, binding: Binding) -> bool:
    """One file may well be imported twice for different records: once for each of two meters."""
    of_rows = old.constants.keys() - for_new_vehicles(binding.kind)
    if plan.prefix or any(old.constants[name] != plan.constants.get(name) for name in of_rows):
        return False
    same_flags = (old.columns, old.layouts) == (plan.columns, plan.layouts)
    return same_flags or columns.items() <= binding.columns.items()


class Recogniser:
    """Takes the lines of a file, and puts the stored reading in place of the new one."""

    def __init__(
        self, readings: dict[Sheet, list[Reading]], origin: Origin, *, comma_separated: bool
    ) -> None:
        self._readings, self._comma_separated = readings, comma_separated
        self._origin = replace(origin, create_missing=False)
        self._readers: dict[Sheet, list[Converter]] = {}
        self._writers: dict[tuple[int, str], RecordWriter] = {}
        self._count = 0

    def __call__(self, converter: Converter, lines: list[Line]) -> list[Line]:
        sheet = converter.binding.sheet
        if sheet not in self._readers:
            self._readers[sheet] = self._readers_beside(converter)
        if not self._readers[sheet]:
            return lines
        rows: dict[int, list[Line]] = defaultdict(list)
        for line in lines:
            rows[line.number].append(line)
        cells = [
            (line.number, line.cells.stored if type(line.cells) is Reread else line.cells)
            for line, *_pieces in rows.values()
            if line.kind
        ]
        stored = {
            line.number: line
            for index, reader in enumerate(self._readers[sheet])
            for line in self._stored(index, reader.convert_all(cells))
        }
        for number, then in stored.items():
            now, *pieces = rows[number]
            if pieces or now.errors or (now.kind, now.row) != (then.kind, then.row):
                rows[number] = [then]
                self._count += 1
        return [line for pieces in rows.values() for line in pieces]

    def cautions(self) -> list[str]:
        message = _(
            "Rows that release 1.0 read differently, and that are left as it stored them: "
            "%(count)d. To read them anew, undo their import first."
        )
        return [message % {"count": self._count}] if self._count else []

    def _readers_beside(self, converter: Converter) -> list[Converter]:
        binding, plan = converter.binding, converter.plan
        looks = binding.sheet.looks
        reread = (looks and (looks.merges or looks.formats)) or plan.auto or plan.split
        readers = []
        for old, columns in self._readings[binding.sheet] if binding.kind.is_record else ():
            if reread or columns != binding.columns:
                ways = {n: getattr(plan, n) or getattr(old, n) for n in ("decimal", "date_order")}
                then = replace(binding, columns=columns, filters=[]), replace(old, **ways)
                # What that release could not have read, it has not stored.
                with suppress(TableError):
                    readers.append(Converter(*then, comma_separated=self._comma_separated))
        return readers

    def _stored(self, reader: int, lines: list[Line]) -> list[Line]:
        found: list[Line] = []
        for kind in dict.fromkeys(line.kind for line in lines if line.kind):
            if (reader, kind) not in self._writers:
                self._writers[reader, kind] = KINDS[kind].writer(self._origin)
            sound = [line for line in lines if line.kind == kind and not line.errors]
            rows = [line.row for line in sound]
            found += compress(sound, self._writers[reader, kind].recognises(rows, self._later))
        return found

    @cached_property
    def _later(self) -> set[int | None]:
        """The imports whose records are not of that release."""
        later = Import.objects.filter(report__has_key="as_shown").values_list("pk", flat=True)
        return {self._origin.batch, *later}
