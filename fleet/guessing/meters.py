"""Tells a meter from other numbers: it rises with the date within each vehicle."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import pairwise, permutations

from fleet.guessing import vocabulary as words
from fleet.guessing.profiles import Profile
from fleet.tables.units import in_thousands

# Fewer steps than this prove nothing against a header, and nothing without one.
ENOUGH_STEPS = 8
# A meter on fewer rows than this would leave most of a history with no usage.
SPARSE = 0.3
# The most that a day adds, in distance and in hours.
LONGEST_DAY = (1500, 24)
FEW_DAYS = timedelta(days=3).total_seconds()


@dataclass(frozen=True)
class Steps:
    """How a column moves from one row of a vehicle to its next."""

    up: int
    down: int
    level: int
    # Most rows are within a few days of the one before.
    daily: bool

    @property
    def moves(self) -> int:
        return self.up + self.down

    @property
    def rising(self) -> float:
        return self.up / self.moves if self.moves else 1.0


def steps(column: Profile, vehicles: Sequence[object], dates: Sequence[datetime | None]) -> Steps:
    """With no dates at all, rows count in the order of the file."""
    undated = not any(dates)
    series = defaultdict(list)
    for row, (vehicle, date, value) in enumerate(zip(vehicles, dates, column.numbers, strict=True)):
        if value and (date or undated):
            series[vehicle].append((date.timestamp() if date else row, value))
    moves = [
        (later - earlier, until - since)
        for points in series.values()
        for (since, earlier), (until, later) in pairwise(sorted(points))
        if until > since
    ]
    changes = [change for change, _gap in moves]
    daily = not undated and sum(gap <= FEW_DAYS for _change, gap in moves) > len(moves) / 2
    return Steps(sum(c > 0 for c in changes), sum(c < 0 for c in changes), changes.count(0), daily)


def counts_hours(column: Profile) -> bool:
    return column.unit == "h" or (column.unit is None and column.says(words.HOURS))


@dataclass
class Usage:
    """The columns that could give usage, the likeliest first."""

    meters: list[Profile] = field(default_factory=list)
    trips: list[Profile] = field(default_factory=list)
    # Headed like a meter, but the same in all of a vehicle's rows, or mostly empty.
    level: list[Profile] = field(default_factory=list)
    sparse: list[Profile] = field(default_factory=list)


def usage_columns(
    columns: Sequence[Profile], vehicles: Sequence[object], dates: Sequence[datetime | None]
) -> Usage:
    found = Usage()
    named = words.METER.candidates(columns)
    for column in named:
        moved = steps(column, vehicles, dates)
        sure = column.says(words.SURE_METER)
        if column.header.lower() == "meter":
            found.meters.append(column)
        elif not column.is_number:
            found.trips.append(column)
        elif sure and moved.level >= max(ENOUGH_STEPS, 10 * moved.moves):
            found.level.append(column)
        elif _is_meter(column, moved, sure):
            sparse = sum(map(bool, column.numbers)) < SPARSE * len(column.cells)
            (found.sparse if sparse else found.meters).append(column)
        elif not sure:
            found.trips.append(column)
    if not found.meters and any(dates) and len(set(vehicles)) > 1:
        others = (column for column in columns if column not in named)
        found.meters = [column for column in others if _is_unnamed_meter(column, vehicles, dates)]
    return found


def _is_meter(column: Profile, moved: Steps, sure: bool) -> bool:
    if sure:
        return moved.moves < 3 * ENOUGH_STEPS or moved.rising >= 0.6
    if column.says(words.TRIP):
        return moved.moves >= ENOUGH_STEPS and moved.rising >= 0.9
    # Bare hours are as often those of labour.
    if column.says("^(?:hours|hrs|часы)$"):
        return moved.moves >= 3 and moved.rising >= 0.9
    # Days' runs may happen to rise for a while.
    small = max(filter(None, column.numbers), default=0) <= LONGEST_DAY[counts_hours(column)]
    needed = 0.9 if small and moved.daily and not in_thousands(column.header) else 0.75
    return moved.rising >= needed and moved.level <= max(ENOUGH_STEPS, 3 * moved.moves)


def _is_unnamed_meter(
    column: Profile, vehicles: Sequence[object], dates: Sequence[datetime | None]
) -> bool:
    """An order's number rises too, but through the whole fleet at once."""
    if not column.is_number or words.is_date(column) or column.says(words.NO_METER):
        return False
    moved = steps(column, vehicles, dates)
    if moved.moves < ENOUGH_STEPS or moved.rising < 0.9 or moved.level > moved.moves:
        return False
    numbers = sorted(set(filter(None, column.numbers)))
    counts_rows = numbers[-1] - numbers[0] < 2 * len(numbers)
    return not counts_rows and steps(column, [""] * len(vehicles), dates).rising < 0.8


def start_and_end(meters: Sequence[Profile]) -> tuple[Profile, Profile] | None:
    """A trip's two readings: the one never above the other, and either headed as a pair, or with
    most trips starting where another ended."""
    cue = rf"{words.START}|{words.END}|out|in|заезд\w*"
    for start, end in permutations(meters, 2):
        pairs = [(a, b) for a, b in zip(start.numbers, end.numbers, strict=True) if a and b]
        trips = {a: b for a, b in pairs if a < b}
        chained = len(trips.keys() & trips.values()) > len(pairs) / 2
        paired = chained or (start.says(cue) and end.says(cue))
        alike = paired and counts_hours(start) == counts_hours(end)
        if alike and sum(a < b for a, b in pairs) > 9 * sum(a > b for a, b in pairs):
            return start, end
    return None
