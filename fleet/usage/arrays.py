"""Array types, and helpers for arrays that are sorted by vehicle."""

import numpy as np
from numpy.typing import NDArray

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
