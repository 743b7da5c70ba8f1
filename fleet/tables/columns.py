"""Decisions that one value cannot make but a whole column can: decimal mark and date order."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from decimal import Decimal
from functools import partial

from fleet.tables import values
from fleet.tables.dates import Moment, shown_order
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _
from fleet.tables.numbers import EITHER, shown_mark
from fleet.tables.units import in_thousands

Parser = Callable[[object], object]
_PLAIN_PARSERS: dict[str, Parser] = {
    "yes_no": values.parse_yes_no,
    "code": values.parse_intact_code,
    "list": values.parse_intact_list,
    "text": values.parse_text,
}
# A few slips in a long column are bad values, not a second convention.
_MAJORITY = 0.9
_ENOUGH = 10_000


class AmbiguousColumn(TableError):
    """The file cannot settle how a column is written; the user has to say."""

    def __init__(self, type_: str, column: str, example: str) -> None:
        self.type, self.column, self.example = type_, column, quoted(example)
        if type_ == "date":
            message = _(
                "Column “%(column)s”: in “%(value)s” either the day or the month could come "
                "first. Say which with --date-order dmy or --date-order mdy."
            )
        else:
            message = _(
                "Column “%(column)s”: “%(value)s” could have decimals or thousands. "
                "Name the decimal mark with --decimal point or --decimal comma."
            )
        super().__init__(message % {"column": quoted(column), "value": self.example})


@dataclass
class Evidence:
    """What the cells of one column show of how it is written. Fed in pieces, in fixed memory."""

    type: str
    column: str = ""
    shown: Counter[str] = field(default_factory=Counter)
    doubtful: str = ""
    has_time: bool = False

    def add(self, cells: Iterable[object]) -> None:
        if self.type != "date" and (self.type != "number" or self.shown.total() > _ENOUGH):
            return
        for cell in dict.fromkeys(cells):
            if self.type == "date" and not self.has_time:
                self.has_time = _shows_time(cell)
            if not isinstance(cell, str) or cell.isdigit():
                continue
            if self.type == "number":
                shown = shown_mark(cell)
            else:
                shown = None if cell[:4].isdigit() else shown_order(cell)
            if shown == EITHER:
                self.doubtful = self.doubtful or cell
            elif shown:
                self.shown[shown] += 1

    def decide(self, given: str | None, others: Sequence["Evidence"], csv: bool) -> str | None:
        """The column's own proof, else the user's word, else what its neighbours prove."""
        if proved := _majority(self.shown):
            # Dots only suggest that the day is first, and one slip is no proof against the user.
            return given if given and self.type == "date" else proved
        if given or not self.doubtful:
            return given
        if not self.shown:
            neighbours = [other.shown for other in others if other.type == self.type]
            if proved := _majority(sum(neighbours, Counter())):
                return proved
            if self.type == "number" and csv and "." in self.doubtful:
                return "."
        raise AmbiguousColumn(self.type, self.column, self.doubtful)

    def parser(self, convention: str | None, *, as_written: bool = False) -> Parser:
        """Numbers under a header in thousands are multiplied out, unless `as_written`."""
        if self.type == "number":
            if not as_written and in_thousands(self.column):
                return partial(_thousands, decimal=convention)
            return partial(values.parse_number, decimal=convention)
        if self.type == "date":
            return partial(_date if self.has_time else _day, order=convention)
        return _PLAIN_PARSERS[self.type]


def _majority(shown: Counter[str]) -> str | None:
    for convention, count in shown.most_common(1):
        if count >= _MAJORITY * shown.total():
            return convention
    return None


def _shows_time(cell: object) -> bool:
    if not isinstance(cell, datetime | float) and not any(mark in str(cell) for mark in ":.,"):
        return False
    try:
        moment = values.parse_date(cell, "dmy")
    except TableError:
        return False
    return moment is not None and (moment.value.time() != time() or bool(moment.value.tzinfo))


def _thousands(cell: object, decimal: str | None) -> float | None:
    number = values.parse_number(cell, decimal)
    # In binary, 64.1 times 1000 falls short of 64100.
    return number and values.parse_number(Decimal(repr(number)).scaleb(3))


def _date(cell: object, order: str | None) -> Moment | None:
    return values.parse_date(cell, order, strict=True)


def _day(cell: object, order: str | None) -> Moment | None:
    """In a column where every time is midnight, nobody recorded a time."""
    moment = _date(cell, order)
    return Moment(moment.value, "day") if moment and moment.precision == "time" else moment
