"""What has been saved since a decision, against going on as before it."""

import math

from scipy.special import ndtri

from reliability.stats import Estimate
from reliability.stats.arrays import Floats


def saved(before: Floats, since: Floats, usage_ratio: float) -> Estimate:
    """From each side's bills, and the usage since over that before. The bounds are of 95%.

    Bills come as a Poisson stream, so the variance of their sum is the sum of their squares.
    """
    value = float(usage_ratio * before.sum() - since.sum())
    spread = float(ndtri(0.975)) * math.sqrt(usage_ratio**2 * (before @ before) + since @ since)
    return Estimate(value, value - spread, value + spread)
