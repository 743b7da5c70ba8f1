"""The Weibull shape where each vehicle has a rate of its own.

Lives pooled over unlike vehicles seem to fail early even if none does, since the short lives come
from the bad vehicles. Here each vehicle's hazard is multiplied by a gamma factor of mean 1.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.stats.arrays import Floats
from reliability.stats.curves import Estimate, z_score
from reliability.stats.laws import Weibull
from reliability.stats.lives import Lives
from reliability.stats.newton import Jet, maximise

# A loose prior on ln(gamma shape) keeps it finite where the vehicles are all alike.
LIKENESS, LIKENESS_SD = 2.0, 3.0


@np.errstate(all="ignore")
def own_shape(lives: Lives, vehicles: ArrayLike, pooled: Weibull, level: float = 0.95) -> Estimate:
    """`vehicles` has an id for each life, and `pooled` is the fit that takes them all alike."""
    vehicle = np.unique(vehicles, return_inverse=True)[1]
    ended, late = lives.age > 0, lives.entry > 0
    logs = np.log(np.concatenate([lives.age[ended], lives.entry[late]]) / pooled.scale)
    weight = np.concatenate([lives.count[ended], -lives.count[late]])
    owner, size = np.concatenate([vehicle[ended], vehicle[late]]), int(vehicle.max()) + 1
    n, r = np.bincount(vehicle, lives.failed * lives.count), lives.failures
    failed_logs = float(np.log(lives.age[lives.failed] / pooled.scale) @ lives.count[lives.failed])

    def evaluate(point: Floats) -> Jet:
        """In the logarithms of the shape, of the rate, and of the gamma law's shape a."""
        shape, rate, a = np.exp(point)
        u = shape * logs
        hazard = weight * rate * np.exp(u)
        h, h1, h2 = (
            np.bincount(owner, each, size) for each in (hazard, hazard * u, hazard * u * u)
        )
        factor, slopes = (a + n) / (a + h), np.array([h1, h])
        pull = (point[2] - LIKENESS) / LIKENESS_SD
        mixed = (
            special.gammaln(a + n) - special.gammaln(a) - n * point[2] - (a + n) * np.log1p(h / a)
        )
        by_a = (
            a * (special.digamma(a + n) - special.digamma(a) - np.log1p(h / a) + 1 - factor).sum()
        )
        bend_a = special.zeta(2, a + n) - special.zeta(2, a) + 1 / a + (factor - 2) / (a + h)
        first, second = factor @ h1, factor @ h
        hessian = np.empty((3, 3))
        hessian[:2, :2] = (slopes * factor / (a + h)) @ slopes.T - [
            [first + factor @ h2 - shape * failed_logs, first],
            [first, second],
        ]
        hessian[2, :2] = hessian[:2, 2] = a * slopes @ ((factor - 1) / (a + h))
        hessian[2, 2] = by_a + a * a * bend_a.sum() - LIKENESS_SD**-2
        gradient = np.array(
            [r + shape * failed_logs - first, r - second, by_a - pull / LIKENESS_SD]
        )
        value = r * (point[0] + point[1]) + shape * failed_logs + mixed.sum() - pull * pull / 2
        return float(value), gradient, hessian

    summit = maximise(evaluate, np.array([math.log(pooled.shape), 0.0, LIKENESS]), tolerance=1e-6)
    if not summit.converged:
        return Estimate(None)
    spread = z_score(level) * np.sqrt(np.linalg.inv(-summit.hessian)[0, 0])
    shape, lower, upper = np.exp(summit.point[0] + np.array([0, -spread, spread])).tolist()
    return Estimate(shape, lower, upper)
