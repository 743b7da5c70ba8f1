"""Works out a table of lives from its headers and values, where the user has not said."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Self

from fleet.guessing.profiles import Profile
from fleet.guessing.roles import Role, assign
from fleet.tables.columns import Parser
from fleet.tables.errors import TableError, gettext, quoted
from fleet.tables.layout import shape
from fleet.tables.reading import Sheet
from fleet.tables.simple import no_column
from fleet.tables.values import fold, parse_code, parse_yes_no
from maintenance.analyse import outcomes

_NAMES = r"id|no|nr|serial|item|sample|unit|vehicle|index|rank|номер|п п|year|date|год|дата"
_SPANS = r"age|time|life|lifetime|ttf|duration|наработка|ресурс|срок службы|время|возраст"
_UNITS = r"hours?|hrs?|km|kilomet\w+|miles?|mileage|distance|cycles?|days|months|пробег|км|ч|часы"
_ASIDE = r"repair|downtime|cost|price|ремонт\w*|просто\w+|стоимость|entry|per|temp\w*"


def _measures(column: Profile) -> bool:
    """Numbers, and not those of the rows."""
    numbers = [number for number in column.numbers if number is not None]
    numbered = len(numbers) > 2 and all(b - a == 1 for a, b in pairwise([0, *numbers]))
    return column.is_number and not numbered


def _counts(column: Profile) -> bool:
    return _measures(column) and all(n is None or n % 1 == 0 for n in column.numbers)


_AGE = Role(
    "age",
    [
        r"(time|age|hours|km|miles|cycles) (to|at) failure|наработка (до|на) отказа?",
        r"^(from|lower|left|от)( bound| limit)?$|interval start|last inspect\w*|age from",
        _SPANS,
        _UNITS,
    ],
    never=f"{_ASIDE}|date|дата",
    fits=_measures,
)
ROLES = (
    Role("entry", [r"entry|entered|left trunc\w*|начало наблюдения"], "date|no|id", _measures),
    Role(
        "age_to",
        [r"^(to|upper|right|до)( bound| limit)?$|interval end|(age|time|hours|km) (to|upper)$"],
        fits=_measures,
    ),
    Role(
        "count",
        [
            r"^(quantity|qty|freq|frequency|n|units|частота|количество|кол во|число)$",
            r"^(number|no) (in (state|group)|of (units|parts|items))$",
            r"^(количество|кол во|число) (изделий|деталей|машин|шт)$",
        ],
        fits=_counts,
    ),
    _AGE,
    Role("mode", [r"failure mode|вид отказа"]),
)
# A count of failures is the row's count only where nothing tells of suspensions.
_FAILURES = Role(
    "count",
    [r"^((number|no) (of )?)?(failures|failed)$|^(количество |кол во |число )?отказов$"],
    fits=_counts,
)


@dataclass
class Guesser:
    """What the user has said of a table, and, once it is read, what was assumed besides."""

    # Field to header; with a blank header the field is not read.
    columns: Mapping[str, str] = field(default_factory=dict)
    # Field to {the table's word, folded: ours}; "*" stands for every other word.
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    assumed: list[str] = field(default_factory=list)

    @classmethod
    def told(
        cls, columns: Iterable[tuple[str, str]], values: Iterable[tuple[str, str, str]]
    ) -> Self:
        words: dict[str, dict[str, str]] = {}
        for name, theirs, ours in values:
            words.setdefault(name, {})[_word(theirs)] = ours
        return cls({name.lower(): header for name, header in columns}, words)

    def __call__(
        self, sheet: Sheet, found: dict[str, int]
    ) -> tuple[dict[str, int], dict[str, Parser]]:
        """From the columns `found` by their names: all the columns, and how to reword cells."""
        # Every row counts: one stray word among the outcomes must not be missed.
        rows = [cells for _number, cells in sheet.rows()]
        columns = {
            index: Profile(index, name, [c[index] if index < len(c) else "" for c in rows])
            for index, name in enumerate(sheet.header)
            if name
        }
        settled = self._settled(sheet, found, columns)
        roles = assign(list(columns.values()), ROLES, settled)
        free = [column for column in columns.values() if column not in roles.values()]
        if "age" not in settled:
            _settle_age(roles, free)
        if "age" not in roles:
            return {}, {}
        if "failed" not in settled:
            if telling := [column for column in free if outcomes.tells_outcomes(column)]:
                roles["failed"] = max(telling, key=lambda c: c.says(outcomes.SAYS_FAILED))
            elif "count" not in settled:
                roles = assign(free, [_FAILURES], roles)
        rewordings = {name: _rewording(words) for name, words in self.values.items()}
        if "failed" in roles:
            rewordings["failed"] = self._outcomes(roles["failed"], named="failed" in settled)
        self._note(roles, columns.values())
        return {name: column.index for name, column in roles.items()}, rewordings

    def _settled(
        self, sheet: Sheet, found: dict[str, int], columns: Mapping[int, Profile]
    ) -> dict[str, Profile | None]:
        given: dict[str, Profile | None] = {}
        for name, header in self.columns.items():
            index = sheet.find(header) if header else None
            if header and index is None:
                raise no_column(sheet, header)
            given[name] = None if index is None else columns[index]
        named = {n: columns[i] for n, i in found.items() if columns[i] not in given.values()}
        return named | given

    def _outcomes(self, column: Profile, *, named: bool) -> Parser:
        given = self.values.get("failed", {})
        words = Counter(text or "" for text in column.texts)
        meanings: dict[str, object] = {}
        for word in words:
            if _word(word) in given or (word and "*" in given):
                meanings[word] = parse_yes_no(given.get(_word(word), given.get("*"))) is not False
            elif (known := outcomes.meaning(word, column, named=named)) is not None:
                meanings[word] = known
        unknown = {word: count for word, count in words.items() if word not in meanings}
        # Under “failed”, a blank is a failure, and any other slip is refused with its row.
        if unknown and not (column.says(outcomes.SAYS_FAILED) and named):
            raise outcomes.either_way(column, unknown)
        for word, failed in meanings.items():
            if _word(word) not in given and not (named and word.lower() in ("yes", "no", "1", "0")):
                said = (
                    gettext("“%(word)s” is read as a failure.")
                    if failed
                    else gettext("“%(word)s” is read as a part that was still working.")
                )
                self._assume(said % {"word": quoted(word)})
        return lambda cell: meanings.get(parse_code(cell) or "", cell)

    def _note(self, roles: Mapping[str, Profile], columns: Iterable[Profile]) -> None:
        read = [f"{name}={quoted(c.header)}" for name, c in roles.items() if c.header != name]
        if read:
            self._assume(gettext("Columns read as: %(columns)s.") % {"columns": ", ".join(read)})
        if unread := [quoted(c.header) for c in columns if c not in roles.values()][:40]:
            self._assume(gettext("Columns not read: %(columns)s.") % {"columns": ", ".join(unread)})

    def _assume(self, sentence: str) -> None:
        if sentence not in self.assumed:
            self.assumed.append(sentence)


def _settle_age(roles: dict[str, Profile], free: list[Profile]) -> None:
    """A lone column of measures is the age. Between two that could be, the user must choose."""
    if "age" in roles:
        likely = [roles["age"], *_AGE.candidates(free)]
    else:
        others = f"{_NAMES}|{_ASIDE}|{outcomes.SAYS_FAILED}|{outcomes.SAYS_WORKING}"
        # A number in the header's place is the first life of a table that has no header.
        named = [c for c in free if shape(c.header) == "text" and not c.says(others)]
        likely = [c for c in named if _measures(c) and not outcomes.tells_outcomes(c)]
    if len(likely) > 1:
        message = gettext(
            "Any of these could be the age: %(columns)s. Say which: --map age=COLUMN."
        )
        raise TableError(message % {"columns": ", ".join(quoted(c.header) for c in likely[:10])})
    if likely and "age" not in roles:
        roles["age"] = likely[0]
        free.remove(likely[0])


def _word(cell: object) -> str:
    text = parse_code(cell) or ""
    return fold(text) if any(map(str.isalpha, text)) else text


def _rewording(words: Mapping[str, str]) -> Parser:
    def reworded(cell: object) -> object:
        word = _word(cell)
        return words.get(word, words.get("*", cell) if word else cell)

    return reworded
