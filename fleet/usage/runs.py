"""The longest run of one vehicle's meter values that rises at a believable pace."""

import numpy as np

from fleet.usage.arrays import Flags, Floats, Ints, run_starts

FEWEST_VALUES = 4
# A step is too long if it exceeds both this many times the vehicle's pace and this many days of it.
PACES = 10
DAYS = 90
LIKE_PACE = 3
# The pace is taken from at most this many values, and a step skips at most this many.
SAMPLED = 200
SKIPPED = 400


def steady_run(time: Floats, usage: Floats, plain: Flags, confirmed: Flags) -> tuple[Flags, float]:
    """Its values, and the vehicle's pace, which is infinite where they cannot tell it."""
    # Values that fall, such as a trip meter's, would drag the pace down.
    rising = np.ones(len(time), dtype=bool)
    if (np.diff(usage) < 0).any():
        rising = _longest_run(time, usage, plain, confirmed, np.inf)
    pace = _pace(time[rising], usage[rising]) if len(time) >= FEWEST_VALUES else np.inf
    too_long = np.diff(usage) > pace * np.maximum(PACES * np.diff(time), DAYS)
    if rising.all() and not too_long.any():
        return rising, pace
    return _longest_run(time, usage, plain, confirmed, pace), pace


def _pace(time: Floats, usage: Floats) -> float:
    """The median slope of all pairs, without the time in which the vehicle stood still."""
    moved = run_starts(usage)
    time, rows = np.cumsum(np.diff(time, prepend=time[0]) * moved), np.flatnonzero(moved)
    rows = rows[:: len(rows) // SAMPLED + 1]
    days, steps = (each[rows] - each[rows, None] for each in (time, usage))
    apart = np.abs(days) >= 1
    if apart.sum() < 2 * 3:
        return np.inf
    slopes = np.divide(steps, days, out=np.full(days.shape, np.inf), where=apart)
    # Two wrong values of seven spoil most pairs, but not the median of each value's own median.
    counts = apart.sum(axis=1)
    own = np.sort(slopes)[np.arange(len(rows)), (counts - 1) // 2][counts > 0]
    return float(min(np.quantile(each, 0.5, method="lower") for each in (slopes[apart], own)))


def _longest_run(time: Floats, usage: Floats, plain: Flags, confirmed: Flags, pace: float) -> Flags:
    """Repeats add little to its length; in a tie, the steadier run wins."""
    score, before = np.ones(len(time)), np.full(len(time), -1)
    worth = 1 + 0.01 * plain
    roughness = 1e-3 / (pace * DAYS * len(time))
    new_pace = _alike(time, usage)
    for row in range(len(time)):
        earlier = slice(max(row - SKIPPED, 0), row)
        step, days = usage[row] - usage[earlier], time[row] - time[earlier]
        short = step <= pace * np.maximum(PACES * days, DAYS)
        short[-1:] |= new_pace[row]
        possible = (step >= 0) & (short | confirmed[earlier] | confirmed[row])
        gain = np.where(step > 0, worth[row], 1e-3)
        if roughness:
            gain -= roughness * np.abs(step - pace * days)
        scores = np.where(possible, score[earlier] + gain, 0)
        if possible.any():
            score[row], before[row] = scores.max(), earlier.start + scores.argmax()
    run, row = np.zeros(len(time), dtype=bool), int(score.argmax())
    while row >= 0:
        run[row], row = True, before[row]
    return run


def _alike(time: Floats, usage: Floats) -> Flags:
    """The values reached by one of three successive steps at a like pace: a change of duty."""
    slope = np.diff(usage) / np.maximum(np.diff(time), 1)
    three = np.array([slope[:-2], slope[1:-1], slope[2:]])
    found = np.zeros(len(time), dtype=bool)
    first = np.flatnonzero(three.max(axis=0) < LIKE_PACE * three.min(axis=0))
    found[np.r_[first + 1, first + 2, first + 3]] = True
    return found


def long_steps(vehicle: Ints, time: Floats, usage: Floats) -> Flags:
    """For all vehicles at once, the steps that may be too long: a rough pace, with a margin."""
    first = np.flatnonzero(run_starts(vehicle))
    count = np.diff(first, append=len(vehicle))
    low, high = first + count // 4, first + count - 1 - count // 4
    pace = (usage[high] - usage[low]) / np.maximum(time[high] - time[low], 1)
    pace = np.repeat(np.where(count >= FEWEST_VALUES, pace, np.inf), count)[1:]
    return np.diff(usage) > pace * np.maximum(PACES * np.diff(time), DAYS) / 3
