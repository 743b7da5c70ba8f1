"""Local time in SQL, by Python's own time zones.

PostgreSQL is never given a zone's name. It reads `CET` as an abbreviation without summer time, and
its list of zones may be older or shorter than Python's. It gets each zone's offsets instead.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, tzinfo
from functools import cache
from zoneinfo import ZoneInfo

from django.db.models import DateTimeField, Func

DAY = 86_400
FIRST = int(datetime(1900, 1, 1, tzinfo=UTC).timestamp())
YEARS_AHEAD = 10


@dataclass(frozen=True)
class Clock:
    """`offsets[n]` holds from `turns[n - 1]` to `turns[n]`, all in seconds."""

    turns: tuple[int, ...]
    offsets: tuple[int, ...]

    def offset_at(self, instant: str) -> str:
        return self._pick(instant, self.turns)

    def offset_of_wall_time(self, wall: str) -> str:
        """As in Python, an hour that is skipped or repeated takes the offset before the turn."""
        turns = [turn + max(self.offsets[n : n + 2]) for n, turn in enumerate(self.turns)]
        return self._pick(wall, turns)

    def _pick(self, seconds: str, turns: Sequence[int]) -> str:
        place = f"width_bucket({seconds}, {_array(turns)}::float8[]) + 1"
        return f"({_array(self.offsets)}::int[])[{place}]"


@cache
def clock_of(zone: tzinfo) -> Clock:
    def offset(second: int) -> int:
        shift = datetime.fromtimestamp(second, zone).utcoffset()
        return int(shift.total_seconds()) if shift else 0

    last = int(datetime(date.today().year + YEARS_AHEAD, 1, 1, tzinfo=UTC).timestamp())
    turns, offsets = [], [offset(FIRST)]
    for day in range(FIRST, last, DAY):
        if (new := offset(day)) != offsets[-1]:
            before = range(day - DAY, day)
            kept = bisect_left(before, True, key=lambda second: offset(second) != offsets[-1])
            turns.append(before.start + kept)
            offsets.append(new)
    return Clock(tuple(turns), tuple(offsets))


def wall_time(field: str, zone: tzinfo) -> Func:
    """What the zone's clocks showed, as a time in UTC: take its parts with `tzinfo=UTC`."""
    offset = clock_of(zone).offset_at(_seconds("%(expressions)s"))
    template = f"(%(expressions)s + make_interval(secs => {offset}))"
    return Func(field, template=template, output_field=DateTimeField())


def same_wall_time(instant: str, old_zone: str, new_zone: str, among: Iterable[str]) -> str:
    """SQL for the instant at which one zone's clocks show what another's did.

    The three are SQL too. `among` lists the names that the zones may have.
    """
    clocks = {name: clock_of(ZoneInfo(name)) for name in sorted(set(among))}
    seconds = _seconds(instant)
    old = _by_zone(old_zone, {name: clock.offset_at(seconds) for name, clock in clocks.items()})
    new = _by_zone(new_zone, {name: c.offset_of_wall_time("wall") for name, c in clocks.items()})
    shift = f"SELECT wall - {new} - {seconds} FROM (SELECT {seconds} + {old} OFFSET 0) AS _ (wall)"
    moved = f"{instant} + make_interval(secs => round(({shift})))"
    return f"CASE WHEN {old_zone} = {new_zone} THEN {instant} ELSE {moved} END"


def _by_zone(zone: str, cases: dict[str, str]) -> str:
    # ZoneInfo has accepted each name, so it holds no quote.
    branches = " ".join(f"WHEN '{name}' THEN {sql}" for name, sql in cases.items())
    return f"CASE {zone} {branches} END"


def _seconds(instant: str) -> str:
    return f"date_part('epoch', {instant})"


def _array(numbers: Iterable[int]) -> str:
    return "'{" + ",".join(map(str, numbers)) + "}'"
