"""Newton's ascent for the one to three parameters of a law."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reliability.stats.arrays import Floats

# A value with its gradient and Hessian.
Jet = tuple[float, Floats, Floats]

LONGEST_STEP = 3.0


@dataclass(frozen=True)
class Summit:
    point: Floats
    value: float
    hessian: Floats
    converged: bool


def ascent(gradient: Floats, hessian: Floats) -> tuple[Floats, bool]:
    """Newton's step, turned uphill where the surface is not concave; and whether it is."""
    if len(gradient) == 1:
        return gradient / max(abs(hessian[0, 0]), 1e-12), hessian[0, 0] < 0
    if len(gradient) == 2:
        (a, b), (_, d) = hessian.tolist()
        if a < 0 and (determinant := a * d - b * b) > 1e-12 * a * d:
            x, y = gradient.tolist()
            return np.array([b * y - d * x, b * x - a * y]) / determinant, True
    curvature, axes = np.linalg.eigh(hessian)
    return axes @ (gradient @ axes / np.maximum(np.abs(curvature), 1e-12)), curvature[-1] < 0


def _usable(jet: Jet) -> bool:
    return math.isfinite(jet[0] + sum(jet[1].tolist()) + sum(jet[2].ravel().tolist()))


def maximise(
    evaluate: Callable[[Floats], Jet], start: Floats, tolerance: float = 1e-9, steps: int = 80
) -> Summit:
    """Climb until the quadratic model promises less than `tolerance`, then take its last step."""
    point, jet = start, evaluate(start)
    if not _usable(jet):
        return Summit(point, -math.inf, jet[2], converged=False)
    reach = LONGEST_STEP
    for _ in range(steps):
        value, gradient, hessian = jet
        step, concave = ascent(gradient, hessian)
        gain, length = float(gradient @ step) / 2, math.hypot(*step.tolist())
        if gain < max(tolerance, 1e-13 * abs(value)):
            if concave and length < LONGEST_STEP:
                return Summit(point + step, value + gain, hessian, converged=True)
            break
        share = min(1.0, reach / length)
        for _ in range(25):
            trial = evaluate(point + share * step)
            if _usable(trial) and trial[0] > value:
                break
            share /= 3
        else:
            # Rounding hides any further gain.
            return Summit(point, value, hessian, converged=concave and gain < 1e-5)
        reach = max(LONGEST_STEP, 2 * share * length)
        point, jet = point + share * step, trial
    return Summit(point, jet[0], jet[2], converged=False)
