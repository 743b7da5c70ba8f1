"""Keeps the chance of any false finding in hand when many things are tested at once."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

FALSE_FINDING_RATE = 0.05


def holm(p_values: ArrayLike) -> NDArray[np.float64]:
    """Holm's adjusted p-values: all those under α are right together with probability 1 − α."""
    p = np.asarray(p_values, dtype=float)
    order = np.argsort(p)
    adjusted = np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1.0)
