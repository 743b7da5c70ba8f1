"""The fields that a file of some kind can fill, and the words by which they are recognised."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from fleet.guessing import durations
from fleet.imports import words
from fleet.kinds.base import Column, Kind, Type
from fleet.models.choices import ActionType, FailureKind
from fleet.tables.cells import fold
from fleet.tables.layout import header_keys

IGNORE = "ignore"
# The column that a file of refused rows has before those of its source.
REASON = _("Why it was refused")
# What a work order can turn out to be.
OUTCOMES: dict[str, Any] = {
    **dict(FailureKind.choices),
    **dict(ActionType.choices),
    IGNORE: _("ignore these rows"),
}
SORT = Column("sort", Type.CHOICE, _("sort work orders by"), choices=OUTCOMES)
THEN_SORT = Column("then_sort", Type.CHOICE, _("then sort them by"), choices=OUTCOMES)
SORTING = (SORT.name, THEN_SORT.name)
_TIME_UNITS = {"s": _("seconds"), "min": _("minutes"), "h": _("hours"), "d": _("days")}
# Columns that are no field of a record, but go to make one.
PIECES = {
    column.name: column
    for column in (
        Column("time", Type.TEXT, _("time of day, in a column of its own")),
        Column("year", Type.CODE, _("year, in a column of its own")),
        Column("month", Type.CODE, _("month, in a column of its own")),
        Column("day", Type.CODE, _("day, in a column of its own")),
        Column("restored_time", Type.TEXT, _("time of day when back in service")),
        Column("downtime", Type.NUMBER, _("downtime")),
        Column("downtime_unit", Type.CHOICE, _("unit of the downtime"), choices=_TIME_UNITS),
        Column("since_last", Type.NUMBER, _("usage since the vehicle's row above, with no meter")),
        Column("parts_cost", Type.NUMBER, _("cost of parts, with no total")),
        Column("labour_cost", Type.NUMBER, _("cost of labour, with no total")),
        Column("other_cost", Type.NUMBER, _("other costs, with no total")),
    )
}
COSTS = ("parts_cost", "labour_cost", "other_cost")
_OF_WORK = ("restored_time", "downtime", "downtime_unit", "since_last", *COSTS)
TRIPS = {
    "trip": Column("trip", Type.NUMBER, _("distance or hours of the trip")),
    "meter_start": Column("meter_start", Type.NUMBER, _("meter at the start of the trip")),
}
# A required field is not missing where these stand in for it.
STAND_INS = {"date": "year", "meter": "trip"}


def fields_of(kind: Kind) -> dict[str, Column]:
    sorting = (SORT, THEN_SORT) if kind.name == "failures" else ()
    fields = {column.name: column for column in (*kind.file_columns, *sorting)}
    if kind.is_record:
        work = "restored_at" in fields
        fields |= {name: each for name, each in PIECES.items() if work or name not in _OF_WORK}
    return fields | (TRIPS if kind.name == "readings" else {})


def for_new_vehicles(kind: Kind) -> set[str]:
    """Fields of a history that only serve to create the vehicles that it names."""
    return {c.name for c in kind.file_columns} - {c.name for c in kind.export_columns}


def in_every_language(label: Any) -> list[str]:
    spellings = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            spellings.append(str(label))
    return spellings


def _key(text: str) -> str:
    return fold(text).replace(" ", "")


def _listed(table: Mapping[str, str], name: str) -> list[str]:
    return table[name].split("|") if name in table else []


def known_headers(columns: Iterable[Column]) -> list[str]:
    return [header for column in columns for header in (column.name, *_other_names(column))]


def _other_names(column: Column) -> list[str]:
    return [*in_every_language(column.label), *_listed(words.HEADERS, column.name)]


def recognise(
    header: Sequence[str], columns: Sequence[Column], *, guess: bool = False
) -> dict[str, int]:
    """Pair fields with columns by their headers. The surer match takes a column first."""
    whole = [_key(name) for name in header]
    bare = [_key(header_keys(name)[1]) for name in header]
    # Pieces are read only when asked for, or a file would no longer give the rows that it gave.
    asked_for = (PIECES | TRIPS).values()
    plain = [column for column in columns if column not in (SORT, THEN_SORT, *asked_for)]
    names = {column.name: [column.name] for column in plain}
    others = {column.name: _other_names(column) for column in plain}
    rounds = [(names, whole), (others, whole), (names, bare), (others, bare)]
    if guess:
        likely = {column.name: _listed(words.LIKELY_HEADERS, column.name) for column in columns}
        dated = [name for name in header if _key(name).startswith(("date", "дата"))]
        dated += [name for name in header if _key(name).endswith("date")]
        rounds += [
            (likely, whole),
            (likely, bare),
            ({"date": dated} if "date" in names else {}, whole),
        ]
    found: dict[str, int] = {}
    for spellings, keys in rounds:
        for name, wanted in spellings.items():
            for key in map(_key, wanted):
                if name not in found and key in keys and keys.index(key) not in found.values():
                    found[name] = keys.index(key)
    # On its own, a column of hours is no second meter: it may as well be labour.
    if "meter" in names and "meter" not in found:
        found.pop("hours", None)
    return found


def choice_words(column: Column) -> dict[str, str]:
    """Each folded word that names one of the column's choices, with that choice."""
    found: dict[str, str] = {}
    spellings = durations.SPELLINGS if column.name == "downtime_unit" else words.CHOICES
    for choice in column.choices:
        found |= dict.fromkeys(map(fold, _listed(spellings, choice)), choice)
    for choice, label in column.choices.items():
        found |= dict.fromkeys(map(fold, in_every_language(label)), choice)
    return found | {fold(choice): choice for choice in column.choices}
