"""The months that are missing from a log, and the silences that are usual in it."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.stats.arrays import Floats
from reliability.stats.forecast import TINY, YEAR

# A month is missing when it holds under this share of at least so many failures expected.
SHARE_LEFT, FEWEST_EXPECTED = 0.25, 12.0
# A lull that has lasted longer than this, and still goes on, is the new level.
LONGEST_OPEN_GAP = 3


def missing_months(counts: ArrayLike, exposure: ArrayLike = 1.0) -> NDArray[np.bool_]:
    """Months far emptier than both those before them and the same month of other years."""
    y, size = np.broadcast_arrays(np.asarray(counts, float), np.asarray(exposure, float))
    rate, missing = y / np.maximum(size, TINY), np.zeros(len(y), bool)
    usable = size > 0
    for month in np.flatnonzero(usable & (rate < SHARE_LEFT * rate.max(initial=0))):
        before = rate[:month][(usable & ~missing)[:month]][-YEAR // 2 :]
        if len(before) < 3 or before.max() * size[month] < FEWEST_EXPECTED:
            continue
        same = [m for m in range(month % YEAR, len(y), YEAR) if m != month and usable[m]]
        # With no other year to go by, a quiet season cannot be told from a part that is lost.
        usual = np.median(rate[same]) if same else np.inf if y[month] == 0 else 0.0
        expected = min(float(np.median(before)), float(usual)) * size[month]
        missing[month] = expected >= FEWEST_EXPECTED and y[month] < SHARE_LEFT * expected
    since = np.flatnonzero(usable & ~missing).max(initial=-1) + 1
    if missing[since:].sum() > LONGEST_OPEN_GAP:
        missing[since:] = False
    return missing


def usual_silence(days: Floats) -> float:
    """The most days that may pass with no record, in a log that is still kept as before."""
    distinct = np.unique(days)
    recent = distinct[min(np.searchsorted(distinct, days[-1] - 365), max(len(distinct) - 6, 0)) :]
    gaps = np.diff(recent)
    return float(min(max(gaps.max(), 3 * gaps.mean()), 365.0)) if len(gaps) else 0.0
