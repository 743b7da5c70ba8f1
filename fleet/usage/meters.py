"""One vehicle's meter values made cumulative across replacements and roll-overs."""

from dataclasses import dataclass

import numpy as np

from fleet.usage.arrays import Flags, Floats, Ints

# A roll-over that nobody stated is believed only if the vehicle need not have run faster than
# this many times its usual pace: a value that has lost a digit looks the same, but for the pace.
ROLL_OVER_PACE = 2.0


@dataclass(frozen=True)
class Meter:
    """The most it can advance in a day, and where it is stated, or else guessed, to roll over."""

    limit: float
    roll_overs: tuple[float, ...]
    stated: bool


def usual_pace(time: Floats, value: Floats) -> float:
    """The median advance a day between successive values; 0 where there is nothing to go by."""
    days, steps = np.diff(time), np.diff(value)
    usable = (days >= 1) & (steps > 0)
    return float(np.median(steps[usable] / days[usable])) if usable.any() else 0.0


def cumulative(
    time: Floats,
    meter: Floats,
    new_meter: Floats,
    slack: Floats,
    kind: Meter,
) -> tuple[Floats, Flags]:
    """Usage for values sorted by time, and a mark on each that is the first after a roll-over."""
    usage, rolled = meter.copy(), np.zeros(len(meter), dtype=bool)
    swaps = np.flatnonzero(~np.isnan(new_meter))
    fitted = _meter_numbers(time, meter, new_meter, slack, swaps)
    offset = 0.0
    for number in range(len(swaps) + 1):
        rows = np.flatnonzero(fitted == number)
        usage[rows] += offset
        for first, size in _roll_overs(time[rows], meter[rows], kind):
            usage[rows[first:]] += size
            rolled[rows[first]] = True
        if number < len(swaps):
            offset = usage[swaps[number]] - new_meter[swaps[number]]
    return usage, rolled


def _meter_numbers(time: Floats, meter: Floats, new: Floats, slack: Floats, swaps: Ints) -> Ints:
    """Which of the vehicle's successive meters each value was read from."""
    number = np.zeros(len(time), dtype=np.int64)
    for swap in swaps:
        # On the day of the swap the date cannot tell, so the nearer of the two meters is taken.
        same_day = np.abs(time - time[swap]) < np.maximum(1, np.maximum(slack, slack[swap]))
        nearer_new = np.abs(meter - new[swap]) < np.abs(meter - meter[swap])
        number += np.where(same_day, nearer_new, time > time[swap])
    number[swaps] = np.arange(len(swaps))
    return number


def _roll_overs(time: Floats, meter: Floats, kind: Meter) -> list[tuple[int, float]]:
    limit, sizes = kind.limit, kind.roll_overs
    found: list[tuple[int, float]] = []
    for row in np.flatnonzero(np.diff(meter) < -min(sizes, default=np.inf) / 2) + 1:
        before, value = meter[row - 1], meter[row]
        size = next((size for size in sizes if size / 2 < before - value and before < size), None)
        if size is None:
            continue
        after_spike = row > 1 and meter[row - 2] <= value
        is_dip = row + 1 < len(meter) and meter[row + 1] >= before
        if after_spike or is_dip:
            continue
        days = max(time[row] - time[row - 1], 1.0)
        pace = usual_pace(time, meter)
        reach = ROLL_OVER_PACE * pace * days + limit if pace else size / 10
        if size - before + value <= min(np.inf if kind.stated else reach, limit * days):
            found.append((int(row), size))
    return found
