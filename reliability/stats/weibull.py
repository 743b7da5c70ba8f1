"""The Weibull fit for exact ages, through its profile likelihood.

For a given shape k the best scale is (S / r)^(1/k), where S = Σ (age^k − entry^k) and r counts
the failures. What remains is concave in k, truncation or not, so it has one root to find.
"""

import math

import numpy as np

from reliability.stats.arrays import Floats
from reliability.stats.fit import Fit, NoFit
from reliability.stats.laws import Weibull
from reliability.stats.lives import Lives
from reliability.stats.text import gettext_noop

SMALLEST_SHAPE, LARGEST_SHAPE = 0.01, 10_000.0
# Lives summed at a time: few enough to stay in the processor's cache.
BLOCK = 16_384

NO_MAXIMUM = gettext_noop(
    "The likelihood has no finite maximum: these lives do not settle the law's parameters. "
    "More failures, at different ages, will."
)


def fit_weibull(given: Lives) -> Fit[Weibull]:
    lives = given.informative()
    r, longest = lives.failures, float(lives.age.max())
    logs = lives.age / longest
    np.log(logs, out=logs)
    weights = lives.count if lives.counted or lives.truncated else None
    failed = lives.failed * lives.count if lives.counted else lives.failed
    mean_log = float(np.einsum("i,i", logs, failed)) / r
    if lives.truncated:
        late = lives.entry > 0
        logs = np.concatenate([logs, np.log(lives.entry[late] / longest)])
        weights = np.concatenate([lives.count, -lives.count[late]])
    return Fit(*solve_profile(logs, weights, mean_log, r, longest), r, lives.size, given)


def solve_profile(
    logs: Floats, weights: Floats | None, mean_log: float, r: int, longest: float
) -> tuple[Weibull, float, Floats]:
    """The law, its log-likelihood and its covariance.

    `logs` holds ln(age / longest) of exits and, with negative weights, of entries; `mean_log` is
    the mean of that over the r failures.
    """
    shape, low, high = min(-1.5 / min(mean_log, -1e-9), LARGEST_SHAPE / 2), 0.0, math.inf
    for _ in range(100):
        total, mean, variance, skew = _tilted_moments(logs, weights, shape)
        # The score per failure, and its first two derivatives in ln(shape).
        score = 1 + shape * (mean_log - mean)
        slope = score - 1 - shape**2 * variance
        bend = slope - 2 * shape**2 * variance - shape**3 * skew
        low, high = (shape, high) if score > 0 else (low, shape)
        if high < SMALLEST_SHAPE or low > LARGEST_SHAPE or not math.isfinite(score):
            raise NoFit(NO_MAXIMUM)
        step = -score / slope if slope < 0 else math.copysign(2, score)
        if slope < 0 and abs(halley := step * bend / (2 * slope)) < 0.5:
            step /= 1 + halley
        if abs(step) < 1e-4:  # Halley's method cubes the error, so this step is the last
            break
        shape *= math.exp(min(max(step, -2), 2))
        if not low < shape < high:
            shape = math.sqrt(low * high)
    else:
        raise NoFit(NO_MAXIMUM)

    change = shape * math.expm1(step)
    shape += change
    log_total = math.log(total / r) + change * (mean + change * (variance / 2 + change * skew / 6))
    mean, variance = mean + change * (variance + change * skew / 2), variance + change * skew
    log_scale, information = log_total / shape, r * (1 + shape**2 * variance)
    if abs(log_scale) > 200 or information < 1e-4:
        raise NoFit(NO_MAXIMUM)
    loglik = r * (math.log(shape / longest) - log_total + (shape - 1) * mean_log - 1)
    lean = mean - log_scale
    covariance = np.array([[1, lean], [lean, lean**2 + information / (r * shape**2)]]) / information
    return Weibull(shape, longest * math.exp(log_scale)), loglik, covariance


def _tilted_moments(
    logs: Floats, weights: Floats | None, shape: float
) -> tuple[float, float, float, float]:
    """S, and the mean, variance and third central moment of the logs, weighted by age^shape."""
    s0 = s1 = s2 = s3 = 0.0
    for start in range(0, len(logs), BLOCK):
        block = logs[start : start + BLOCK]
        power = block * shape
        np.exp(power, out=power)
        if weights is not None:
            power *= weights[start : start + BLOCK]
        s0 += float(power.sum())
        s1 += float(power @ block)
        power *= block
        s2 += float(power @ block)
        power *= block
        s3 += float(power @ block)
    if not s0 > 0:
        raise NoFit(NO_MAXIMUM)
    mean = s1 / s0
    variance = s2 / s0 - mean**2
    return s0, mean, variance, s3 / s0 - mean * (3 * variance + mean**2)
