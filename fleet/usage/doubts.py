"""Which of one vehicle's meter values to trust."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from enum import IntEnum
from hashlib import sha256

import numpy as np

from fleet.usage.arrays import Flags, Floats, Ints
from fleet.usage.meters import usual_pace
from fleet.usage.runs import DAYS, steady_run

# Cards outvote a value only if it implies this many times the vehicle's usual pace.
WILD_PACE = 3.0
REMEMBERED = 20_000

_screened: dict[bytes, np.ndarray] = {}


class Doubt(IntEnum):
    NONE = 0
    ROLLED_OVER = 1
    DISAGREES = 2
    SPIKE = 3
    BACKWARDS = 4
    LEAP = 5
    OFF_PACE = 6
    COPIED = 7


# Values with this doubt or a greater one are set aside; the others are used.
SET_ASIDE = Doubt.SPIKE


@dataclass(frozen=True)
class Series:
    """One vehicle's cumulative values, sorted by time and then by value.

    `slack` is the length in days of the day or month that stands for a record's time.
    """

    time: Floats
    usage: Floats
    slack: Floats
    plain: Flags
    confirmed: Flags
    limit: float
    # The usage from which the vehicle is stated to be observed; infinite if it is not.
    floor: float

    def only(self, rows: Flags) -> "Series":
        arrays = ("time", "usage", "slack", "plain", "confirmed")
        return replace(self, **{name: getattr(self, name)[rows] for name in arrays})

    def reach(self, earlier: int, later: int) -> float:
        """The most that the vehicle can have run between two of its values."""
        days = self.time[later] - self.time[earlier] + max(self.slack[later] - 1, 0)
        return self.limit * max(float(days), 1.0)


def screen(series: Series) -> tuple[Ints, Flags]:
    """Each value's doubt, and the values that form the vehicle's curve of usage against time."""
    # A close look takes milliseconds, and each refresh asks again of every vehicle with a doubt.
    values = b"".join(np.asarray(each).tobytes() for each in vars(series).values())
    if (found := _screened.get(key := sha256(values).digest())) is None:
        if len(_screened) >= REMEMBERED:
            _screened.clear()
        found = _screened[key] = np.array(_screen(series), dtype=np.int8)
    return found[0].astype(np.int64), found[1].astype(bool)


def _screen(series: Series) -> tuple[Ints, Flags]:
    doubt = _against_the_run(series)
    rest, on_curve = doubt == Doubt.NONE, np.zeros(len(doubt), dtype=bool)
    doubt[rest], on_curve[rest] = _against_neighbours(series.only(rest))
    return doubt, on_curve


def _against_the_run(series: Series) -> Ints:
    """Values at the ends have neighbours on one side only: the longest rising run judges them."""
    usage, plain = series.usage, series.plain
    run, pace = steady_run(series.time, usage, plain, series.confirmed)
    doubt = np.zeros(len(usage), dtype=np.int64)
    if np.isfinite(pace):
        # A card may be dated a little before the work, and so lie just past the last reading.
        margin = np.where(plain, 0, min(series.limit, pace * DAYS))
        outside = (usage < usage[run].min() - margin) | (usage > usage[run].max() + margin)
        last = int(np.flatnonzero(run)[-1])
        for row in np.flatnonzero(outside).tolist():
            leaps = usage[row] > usage[last] + series.reach(last, row)
            doubt[row] = Doubt.LEAP if leaps else Doubt.OFF_PACE
    _, first, same = np.unique(usage, return_index=True, return_inverse=True)
    moved_on = np.maximum.accumulate(np.where(run, usage, -np.inf)) > usage
    doubt[~plain & moved_on & ~moved_on[first[same]]] = Doubt.COPIED
    doubt[series.confirmed] = Doubt.NONE
    return doubt


def _against_neighbours(series: Series) -> tuple[Ints, Flags]:
    doubt = np.zeros(len(series.time), dtype=np.int64)
    _screen_readings(series, doubt)
    _screen_wild_values(series, doubt)
    _screen_cards(series, doubt)
    _screen_leaps(series, doubt)
    on_curve = doubt == Doubt.NONE
    _admit_cards(series, doubt, on_curve)
    doubt[series.confirmed] = Doubt.NONE
    return doubt, on_curve


def _screen_readings(series: Series, doubt: Ints) -> None:
    """Plain readings are judged among themselves, the worst spike or dip first."""
    rows = np.flatnonzero(series.plain)
    while len(rows) > 2:
        time, usage = series.time[rows], series.usage[rows]
        before, value, after = usage[:-2], usage[1:-1], usage[2:]
        odd = (before <= after) & ((value < before) | (value > after))
        odd &= ~series.confirmed[rows[1:-1]]
        if not odd.any():
            break
        share = (time[1:-1] - time[:-2]) / np.maximum(time[2:] - time[:-2], 1e-9)
        miss = np.abs(value - before - share * (after - before))
        worst = int(np.argmax(np.where(odd, miss, -1))) + 1
        doubt[rows[worst]] = Doubt.SPIKE
        rows = np.delete(rows, worst)
    doubt[_out_of_order(series, rows)] = Doubt.BACKWARDS


def _screen_wild_values(series: Series, doubt: Ints) -> None:
    """Where readings are sparse, cards are the only witnesses against a slip of a digit."""
    rows = np.flatnonzero(doubt == Doubt.NONE)
    if len(rows) < 3:
        return
    time, usage = series.time[rows], series.usage[rows]
    pace = usual_pace(time, usage)
    wild = np.diff(usage) > WILD_PACE * pace * np.diff(time) + series.limit
    before, value, after = usage[:-2], usage[1:-1], usage[2:]
    odd = (before <= after) & (((value > after) & wild[:-1]) | ((value < before) & wild[1:]))
    # A reading beside a wild card is innocent if other readings bear it out on both sides.
    readings = rows[series.plain[rows]]
    suspects = np.setdiff1d(rows[1:-1][odd & ~series.confirmed[rows[1:-1]]], readings[1:-1])
    doubt[suspects] = np.where(series.plain[suspects], Doubt.SPIKE, Doubt.DISAGREES)


def _screen_cards(series: Series, doubt: Ints) -> None:
    """A card's value agrees with its date if it lies between the readings around that date."""
    trusted = series.plain & (doubt == Doubt.NONE)
    low = np.maximum.accumulate(np.where(trusted, series.usage, -np.inf))
    high = np.minimum.accumulate(np.where(trusted, series.usage, np.inf)[::-1])[::-1]
    doubt[~series.plain & ((series.usage < low) | (series.usage > high))] = Doubt.DISAGREES
    doubt[_out_of_order(series, np.flatnonzero(doubt == Doubt.NONE))] = Doubt.DISAGREES


def _out_of_order(series: Series, rows: Ints) -> Ints:
    """The fewest rows to drop so that usage never falls. In a tie the earlier ones stay."""
    usage = series.usage[rows]
    if (np.diff(usage) >= 0).all():
        return rows[:0]
    firm = series.confirmed[rows]
    low = np.maximum.accumulate(np.where(firm, usage, -np.inf))
    high = np.minimum.accumulate(np.where(firm, usage, np.inf)[::-1])[::-1]
    # Patience sorting from the end gives the longest rising run that starts at each row.
    tails: list[float] = []
    length = np.zeros(len(rows), dtype=np.int64)
    for row in np.flatnonzero(firm | ((usage >= low) & (usage <= high)))[::-1].tolist():
        place = bisect_right(tails, -usage[row])
        tails[place : place + 1] = [-usage[row]]
        length[row] = place + 1
    keep = np.zeros(len(rows), dtype=bool)
    needed, last = len(tails), -np.inf
    for row, (run, value) in enumerate(zip(length.tolist(), usage.tolist(), strict=True)):
        if needed and run == needed and value >= last:
            keep[row], needed, last = True, needed - 1, value
    return rows[~keep]


def _screen_leaps(series: Series, doubt: Ints) -> None:
    rows = np.flatnonzero(doubt == Doubt.NONE)
    days = np.maximum(np.diff(series.time[rows]), 1)
    if (np.diff(series.usage[rows]) <= series.limit * days).all():
        return

    def leaps(earlier: int, later: int) -> bool:
        return bool(series.usage[later] - series.usage[earlier] > series.reach(earlier, later))

    # A first value far below two that agree is the one at fault, not all that follow it.
    outvoted = len(rows) > 2 and leaps(rows[0], rows[2]) and not leaps(rows[1], rows[2])
    if outvoted and not series.confirmed[rows[:2]].any():
        doubt[rows[0]], rows = Doubt.LEAP, rows[1:]
    known = rows[0]
    for row in rows[1:].tolist():
        if leaps(known, row) and not series.confirmed[row]:
            doubt[row] = Doubt.LEAP
        else:
            known = row


def _admit_cards(series: Series, doubt: Ints, on_curve: Flags) -> None:
    """A card off the curve is still used if it lies within, or within reach of, the known usage."""
    first, last = np.flatnonzero(on_curve)[[0, -1]]
    low, high = min(series.usage[first], series.floor), series.usage[last]
    for row in np.flatnonzero(~series.plain & ~on_curve).tolist():
        value = series.usage[row]
        if value > high + series.reach(last, row):
            doubt[row] = Doubt.LEAP
        elif value < low - series.reach(row, first):
            doubt[row] = Doubt.BACKWARDS
        elif value <= high or doubt[row] != Doubt.LEAP:
            doubt[row] = Doubt.DISAGREES
