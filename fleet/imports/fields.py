"""The fields that a file of some kind can fill, and the words by which they are recognised."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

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


def fields_of(kind: Kind) -> dict[str, Column]:
    sorting = (SORT, THEN_SORT) if kind.name == "failures" else ()
    return {column.name: column for column in (*kind.file_columns, *sorting)}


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
    plain = [column for column in columns if column.name not in SORTING]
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
    for choice in column.choices:
        found |= dict.fromkeys(map(fold, _listed(words.CHOICES, choice)), choice)
    for choice, label in column.choices.items():
        found |= dict.fromkeys(map(fold, in_every_language(label)), choice)
    return found | {fold(choice): choice for choice in column.choices}
