"""The stock that covers a demand of known mean and variance."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betainc

DEFAULT_SERVICE_LEVEL = 0.95


def demand_quantile(
    mean: ArrayLike, variance: ArrayLike, level: float, certain: ArrayLike = 0.0
) -> NDArray[np.int64]:
    """The least whole number that demand stays within, with probability `level`.

    `certain` parts are needed whatever happens. The rest is binomial where it scatters less than
    a Poisson count, and negative binomial where it scatters more, with the same two moments.
    """
    if not 0 < level < 1:
        raise ValueError(f"A service level lies between 0 and 1, not {level}.")
    total, spread, sure = np.broadcast_arrays(
        *(np.asarray(x, dtype=float) for x in (mean, variance, certain))
    )
    sure = np.minimum(np.round(sure), np.floor(total + 1e-6))
    rest = np.maximum(total - sure, 1e-12)
    # A ratio of exactly 1 is the Poisson law, which both families only approach.
    ratio = np.maximum(spread / rest, 1e-9)
    ratio = np.where(np.abs(ratio - 1) < 1e-7, 1 + 1e-7, ratio)
    wide = ratio > 1
    size = rest / np.abs(ratio - 1)
    trials = np.maximum(np.ceil(np.maximum(size, rest) - 1e-6), 1.0)
    miss = np.clip(1 - rest / trials, 0.0, 1.0)

    # Cantelli's inequality bounds the answer; bisection finds it.
    low = np.full(rest.shape, -1.0)
    high = np.ceil(rest + np.sqrt((spread + 1) * level / (1 - level))) + 1
    while (open_ := high - low > 1).any():
        k = np.maximum(np.floor((low + high) / 2), 0.0)
        a = np.where(wide, size, np.maximum(trials - k, 1.0))
        covered = betainc(a, k + 1, np.where(wide, np.minimum(1 / ratio, 1.0), miss)) >= level
        covered |= ~wide & (k >= trials)
        high = np.where(open_ & covered, k, high)
        low = np.where(open_ & ~covered, k, low)
    return np.asarray(sure + high).astype(np.int64)
