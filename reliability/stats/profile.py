"""Likelihood-ratio bounds: how far a quantity can move before the best fit left is too poor."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from reliability.stats.arrays import Floats
from reliability.stats.newton import Jet, ascent, maximise

STEP = 1e-4
# A logarithm that can move this far from its estimate has no bound worth the name.
OPEN = 60.0


@dataclass(frozen=True, eq=False)
class Quantity:
    """A function of the free parameters that rises by exactly 1 along `direction`.

    `measure` is None for a parameter itself.
    """

    direction: Floats
    measure: Callable[[Floats], float] | None = None

    def __call__(self, point: Floats) -> float:
        return self.measure(point) if self.measure else float(point @ self.direction)

    def derivatives(self, point: Floats, axes: Floats) -> tuple[float, Floats, Floats]:
        """The value, and by central differences the gradient and Hessian along the axes."""
        size, value = len(axes), self(point)
        gradient, hessian = np.zeros(size), np.zeros((size, size))
        if self.measure:
            for i, axis in enumerate(STEP * axes):
                up, down = self(point + axis), self(point - axis)
                gradient[i], hessian[i, i] = up - down, up + down - 2 * value
            if size == 2:
                both = STEP * axes.sum(axis=0)
                bend = self(point + both) + self(point - both) - 2 * value
                hessian[0, 1] = hessian[1, 0] = (bend - hessian.trace()) / 2
        return value, gradient / (2 * STEP), hessian / STEP**2


class Profile:
    """The likelihood maximised over everything but one quantity.

    Where that has several peaks, `detours` are further starts for the other parameters.
    """

    def __init__(
        self, quantity: Quantity, summit: Floats, covariance: Floats, detours: Sequence[Floats] = ()
    ) -> None:
        self.quantity, self.summit, self.detours = quantity, summit, detours
        pivot = int(quantity.direction.argmax())
        identity = np.eye(len(summit))
        self.axes = identity[[i for i in range(len(summit)) if i != pivot]]
        self.estimate, slopes, _ = quantity.derivatives(summit, self.axes)
        across = slopes @ self.axes
        gradient = across + identity[pivot] * (1 - across @ quantity.direction)
        variance = float(gradient @ covariance @ gradient)
        self.error = math.sqrt(variance) if variance > 0 else math.nan
        # How the other parameters follow the quantity near the summit.
        self.drift = self.axes @ (covariance @ gradient / variance - quantity.direction)

    def _best(
        self, likelihood: Callable[[Floats], Jet], target: float, start: Floats
    ) -> tuple[float, float, Floats, Floats]:
        """At quantity = target: the maximum, its slope, where it lies and how that drifts."""
        direction = self.quantity.direction
        if not len(self.axes):
            value, gradient, _ = likelihood(self.summit + (target - self.estimate) * direction)
            return value, float(gradient[0]), start, start
        last: list[tuple[Floats, float, Floats]] = []

        def constrained(offset: Floats) -> Jet:
            point = self.summit + offset @ self.axes
            measured, slopes, bends = self.quantity.derivatives(point, self.axes)
            value, gradient, hessian = likelihood(point + (target - measured) * direction)
            tangents, pull = self.axes - slopes[:, None] * direction, float(gradient @ direction)
            turned = tangents @ hessian
            last[:] = [(offset, pull, turned @ direction)]
            return value, tangents @ gradient, turned @ tangents.T - pull * bends

        found = maximise(constrained, start, tolerance=1e-4, steps=40)
        offset, pull, cross = last[0]
        slope = pull + float(cross @ (found.point - offset))
        drift = ascent(cross, found.hessian)[0] if found.converged else np.zeros_like(start)
        return found.value, slope, found.point, drift

    def bound(self, likelihood: Callable[[Floats], Jet], peak: float, z: float) -> float:
        """Solve √(2·(peak − profile)) = |z| on the side of z's sign; infinite if it never is.

        That root is nearly linear in the quantity, so Newton from the Wald bound needs few steps.
        """
        side, z = math.copysign(1, z), abs(z)
        inside, outside, distance = 0.0, math.inf, min(z * self.error, 2.0)
        known, offset, drift = 0.0, np.zeros(len(self.axes)), self.drift
        if not math.isfinite(self.estimate + distance):
            return side * math.inf
        for _ in range(50):
            target, shift = self.estimate + side * distance, drift * side * (distance - known)
            value, slope, found, moved = self._best(likelihood, target, offset + shift)
            if not peak - value < z * z and shift.any():  # the guess may have left the ridge
                retry = self._best(likelihood, target, offset)
                if not retry[0] < value:
                    value, slope, found, moved = retry
            for detour in self.detours if not peak - value < 0.49 * z * z else ():
                retry = self._best(likelihood, target, self.axes @ detour)
                if retry[0] > value + 1e-3:
                    value, slope, found, moved = retry
            root = math.sqrt(2 * max(peak - value, 0.0)) if math.isfinite(value) else math.inf
            if root < z:
                inside = distance
            else:
                outside = distance
            if root < 1.5 * z:
                known, offset, drift = distance, found, moved
            following = math.inf
            if 0 < root < math.inf and side * slope < 0:
                following = distance - (z - root) * root / (side * slope)
                if abs(z - root) < 0.01 and abs(following - distance) < 0.02 * distance:
                    return self.estimate + side * following
            if inside >= OPEN:
                break
            if math.isinf(outside):
                distance = min(following, 2.5 * distance, OPEN)
            elif outside - inside < 1e-5 * outside:
                # A cliff where the arithmetic gives out is no evidence.
                return self.estimate + side * outside if root < math.inf else side * math.inf
            else:
                distance = following if inside < following < outside else (inside + outside) / 2
        return side * math.inf
