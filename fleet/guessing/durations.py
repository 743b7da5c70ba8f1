"""Lengths of time as exports write them: 1:30, "2 d 4 h", or a bare number under a unit."""

import re
from collections.abc import Callable
from datetime import time, timedelta
from typing import Any

from fleet.guessing.profiles import words_of
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
SPELLINGS = {
    "s": "s|sec|secs|second|seconds|с|сек|секунд|секунды|секундах",
    "min": "m|min|mins|minute|minutes|м|мин|минут|минута|минуты|минутах",
    "h": "h|hr|hrs|hour|hours|std|ч|час|часа|часы|часов|часах",
    "d": "d|day|days|д|дн|день|дня|дни|дней|днях|сут|сутки|суток|сутках",
}
_UNITS = {word: unit for unit, words in SPELLINGS.items() for word in words.split("|")}
_CLOCK = re.compile(r"(?:(\d{1,4})(?: days?,? |\.))?(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
_PART = re.compile(r"(\d{1,7}(?:[.,]\d{1,6})?) ?([^\W\d]{1,8})\.?,? ?")
# A century, in seconds: no repair and no trip is longer.
_LONGEST = 3.2e9


def unit_named(header: str) -> str | None:
    """The unit of time in a header. "с" is more often a preposition than seconds."""
    named = (_UNITS.get(word) for word in reversed(words_of(header).split()) if word != "с")
    return next(filter(None, named), None)


def written_out(cell: object) -> timedelta | None:
    """A length of time that shows its own unit."""
    if isinstance(cell, timedelta):
        return cell
    text = cell.strftime("%H:%M:%S") if isinstance(cell, time) else str(cell)[:60].strip().lower()
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    parts = _PART.findall(text)
    if not parts or _PART.sub("", text) or any(word not in _UNITS for _n, word in parts):
        return None
    return sum((length(float(n.replace(",", ".")), _UNITS[word]) for n, word in parts), timedelta())


def parse_duration(number: Callable[[object], Any], cell: object) -> timedelta | float | None:
    """A length of time, or a bare number whose unit is given elsewhere."""
    shown = written_out(cell)
    return number(cell) if shown is None else shown


def length(amount: float, unit: str) -> timedelta:
    if not 0 <= amount * SECONDS[unit] < _LONGEST:
        message = _("“%(value)s” cannot be a length of time.")
        raise TableError(message % {"value": quoted(f"{amount:g}")})
    return timedelta(seconds=round(amount * SECONDS[unit]))
