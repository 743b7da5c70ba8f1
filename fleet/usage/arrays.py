"""Array types, and helpers for arrays that are sorted by vehicle."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def run_starts(*keys: NDArray[np.generic]) -> Flags:
    """Mark each row at which any of the sorted keys changes."""
    starts = np.zeros(len(keys[0]), dtype=bool)
    starts[:1] = True
    for key in keys:
        starts[1:] |= key[1:] != key[:-1]
    return starts


def run_ends(*keys: NDArray[np.generic]) -> Flags:
    """Mark the last row of each run of equal keys."""
    return np.roll(run_starts(*keys), -1)


def latest_marked(marked: Flags) -> Ints:
    """For each row, the nearest marked row at or before it; -1 where there is none."""
    return np.maximum.accumulate(np.where(marked, np.arange(len(marked)), -1))


def spans(counts: Ints) -> tuple[Ints, Ints]:
    """Repeat row i counts[i] times: the row of each copy, and its number within that row."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def pairs(group: NDArray[np.generic], value: Floats) -> NDArray[np.complex128]:
    """(group, value) keys for searchsorted: NumPy orders complex numbers lexicographically."""
    keys = np.empty(len(group), dtype=np.complex128)
    keys.real, keys.imag = group, value
    return keys


def sort_order(group: ArrayLike, value: ArrayLike, *ties: ArrayLike) -> Ints:
    """A stable order by whole-numbered group, then by finite value, then by each tie-breaker.

    One quick sort of a joint key does most of it, in a fifth of the time that lexsort takes. Only
    rows that this key cannot tell apart are then sorted by all the keys.
    """
    groups, values = np.asarray(group), np.asarray(value, dtype=float)
    if not len(values):
        return np.arange(0)
    key = groups * (2 * np.ptp(values) + 1) + (values - values.min())
    order = np.arange(len(key)) if (key[1:] >= key[:-1]).all() else np.argsort(key)
    same = np.diff(key[order]) == 0
    tied = np.flatnonzero(np.r_[same, False] | np.r_[False, same])
    rows = np.sort(order[tied])
    keys = [np.asarray(each)[rows] for each in (*reversed(ties), values, groups)]
    order[tied] = rows[np.lexsort(keys)]
    return order
