"""What one column looks like: its header as words, and the sort of values under it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, time
from functools import cached_property
from typing import TypeVar

from fleet.tables.cells import fold
from fleet.tables.columns import Evidence
from fleet.tables.errors import TableError
from fleet.tables.units import meter_unit, split_unit
from fleet.tables.values import parse_code, parse_date, parse_number

T = TypeVar("T")

SAMPLED = 2000
# A column is of a sort if this share of its filled cells is: real files have slips.
MOSTLY = 0.8
_JOINTS = re.compile(r"(?<=[a-zа-я])(?=[A-ZА-Я])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=[^\W\d])(?=\d)")
_TIME_OF_DAY = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?(?:([ap])\.?m\.?)?", re.I)
_WITHOUT_A_COLON = re.compile(r"(\d\d)[.-]?([0-5]\d)([0-5]\d)?")
_PLAUSIBLE_YEARS = range(1950, 2100)


def words_of(header: str) -> str:
    """ "BscStartDate", "bsc_start_date" and "Bsc. start date" are all "bsc start date"."""
    return fold(_JOINTS.sub(" ", re.sub(r"#(?!\d)|№", " no ", header[:200])))


def time_of_day(cell: object) -> time | None:
    """A cell that holds only a time, as 06:30, 6:30 PM or a workbook's time."""
    if isinstance(cell, time):
        return cell
    found = _TIME_OF_DAY.fullmatch(str(cell).strip())
    if found is None:
        return None
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4] and hour <= 12:
        hour = hour % 12 + 12 * (found[4].lower() == "p")
    if (hour, minute, second) == (24, 0, 0):
        return time(23, 59, 59)
    return time(hour, minute, second) if hour < 24 else None


def time_without_a_colon(text: str) -> time | None:
    """As 0630, 630, 063000 or 06.30, which could as well be numbers."""
    found = _WITHOUT_A_COLON.fullmatch(
        text.zfill(4 if len(text) < 5 else 6) if text.isdigit() else text
    )
    return time_of_day(":".join(found.groups("00"))) if found else None


def spread(items: Iterable[T], size: int = SAMPLED) -> list[T]:
    """Between `size` and twice as many items, evenly spaced; all of them if there are fewer."""
    kept: list[T] = []
    step = 1
    for number, item in enumerate(items):
        if number % step == 0:
            kept.append(item)
            if len(kept) == 2 * size:
                kept, step = kept[::2], step * 2
    return kept


class Profile:
    """`texts`, `numbers` and `dates` have an entry for each row: None where the cell is not one."""

    def __init__(self, index: int, header: str, cells: Sequence[object]) -> None:
        self.index, self.header, self.cells = index, header, cells
        self.words = words_of(header)

    def says(self, pattern: str) -> bool:
        """Whether the header holds these whole words, given as a regular expression."""
        return re.search(rf"\b(?:{pattern})\b", self.words) is not None

    @cached_property
    def texts(self) -> list[str | None]:
        return self._each(parse_code)

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(text for text in self.texts if text is not None)

    @cached_property
    def filled(self) -> int:
        return self.counts.total()

    @cached_property
    def numbers(self) -> list[float | None]:
        mark = self._convention("number") or "."
        return self._each(lambda cell: parse_number(split_unit(cell)[0], mark))

    @cached_property
    def unit(self) -> str | None:
        """The unit of usage that most of its cells show, or else its header."""
        shown = Counter(split_unit(text)[1] for text in self.texts if text)
        return max(shown, key=shown.__getitem__, default=None) or meter_unit(self.header)

    @cached_property
    def dates(self) -> list[datetime | None]:
        order = self._convention("date") or "dmy"

        def read(cell: object) -> datetime | None:
            moment = parse_date(cell, order)
            plausible = moment and moment.value.year in _PLAUSIBLE_YEARS
            return moment.value.replace(tzinfo=None) if moment and plausible else None

        return self._each(read)

    @cached_property
    def is_number(self) -> bool:
        return self._mostly(self.numbers)

    @cached_property
    def is_date(self) -> bool:
        """Also true of numbers that could be dates, as 45123 or 20240131: see `is_number`."""
        return self._mostly(self.dates)

    @cached_property
    def is_time(self) -> bool:
        if self._mostly(self._each(time_of_day)):
            return True
        if not self.says("time|время") or self.share(time_without_a_colon) < 0.95:
            return False
        # Lengths of time are mostly small, and few times of day are.
        return self.share(lambda text: (time_without_a_colon(text) or time()).hour >= 6) >= 0.5

    @cached_property
    def is_text(self) -> bool:
        return self.filled > 0 and not (self.is_number or self.is_date or self.is_time)

    @property
    def is_full(self) -> bool:
        return self.filled > 0 and self.filled >= MOSTLY * len(self.cells)

    @property
    def is_unique(self) -> bool:
        return len(self.counts) == self.filled

    @property
    def mean_words(self) -> float:
        return sum(len(text.split()) * n for text, n in self.counts.items()) / (self.filled or 1)

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the filled cells whose text passes."""
        return sum(n for text, n in self.counts.items() if test(text)) / (self.filled or 1)

    def _mostly(self, values: Sequence[object]) -> bool:
        """In a short column, one slip is already more than the share allows."""
        fitting = sum(value is not None for value in values)
        return fitting > self.filled / 2 and fitting >= min(MOSTLY * self.filled, self.filled - 1)

    def _convention(self, type_: str) -> str | None:
        seen = Evidence(type_)
        seen.add(split_unit(cell)[0] for cell in set(self.cells))
        return max(seen.shown, key=seen.shown.__getitem__, default=None)

    def _each(self, parse: Callable[[object], T | None]) -> list[T | None]:
        parsed: dict[object, T | None] = {}
        for cell in set(self.cells):
            try:
                parsed[cell] = parse(cell)
            except TableError:
                parsed[cell] = None
        return [parsed[cell] for cell in self.cells]


def profiles_of(header: Sequence[str], rows: Iterable[Sequence[object]]) -> list[Profile]:
    """A profile of each named column, from rows taken evenly through the table."""
    sample = spread(rows)
    return [
        Profile(index, name, [cells[index] if index < len(cells) else "" for cells in sample])
        for index, name in enumerate(header)
        if name
    ]
