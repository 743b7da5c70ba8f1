"""A fit's confidence region from its covariance alone, bent onto the likelihood's own contour.

The ellipse of the covariance is far from that contour when failures are few, and most so under
heavy censoring. But a law's steepness and its level at one pivot age are nearly independent, and
the likelihood of each has a known skew.
"""

import numpy as np

from reliability.stats.arrays import Floats
from reliability.stats.fit import Fit
from reliability.stats.law import Law
from reliability.stats.laws import Gamma, Lognormal, Normal, Weibull

# From r failures a law comes out too steep by about this over r, as a variance over n is too small.
STEEPNESS_BIAS = 1.0


def bent(fit: Fit[Law], shift: Floats) -> Law:
    """The law that stands for the point of the ellipse at `shift` from the fit."""
    law, bias = fit.law, STEEPNESS_BIAS / fit.failures
    if isinstance(law, Gamma):
        # Its shape is the square of a steepness, and its mean is what stays put.
        extra = 2 * (_skewed(shift[0] / 2) - bias) - shift[0]
        follows = fit.covariance[0] / fit.covariance[0, 0]
        return law.from_free(law.free + shift + extra * follows)
    if not isinstance(law, Weibull | Normal | Lognormal):
        return law.from_free(law.free + shift)
    # From the free parameters to ln(steepness) and location.
    turn = np.eye(2) if isinstance(law, Weibull) else np.array([[0.0, -1.0], [1.0, 0.0]])
    (log_steepness, location), (steeper, later) = turn @ law.free, turn @ shift
    covariance, steepness = turn @ fit.covariance @ turn.T, np.exp(log_steepness)
    pivot = covariance[0, 1] / covariance[0, 0]
    higher = steepness * (pivot * steeper - later)
    level = steepness * pivot + (_skewed(higher) if isinstance(law, Weibull) else higher)
    log_steepness += _skewed(steeper) - bias
    return law.from_free(turn.T @ [log_steepness, location + pivot - level / np.exp(log_steepness)])


def _skewed(move: float) -> float:
    """How far the logarithm of a Poisson mean moves where its ellipse moves by this."""
    move = min(move, 3.0)
    return move - move * move / 6
