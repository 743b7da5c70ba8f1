"""Each vehicle's usage against time: straight lines between its trusted readings."""

from dataclasses import dataclass

import numpy as np

from fleet.usage.arrays import Floats, Ints, pairs


@dataclass(frozen=True)
class Curves:
    """Knots sorted by vehicle, along which neither time nor usage ever falls.

    Outside its knots a curve is flat. A vehicle with no knots gives NaN.
    """

    vehicle: Ints
    time: Floats
    usage: Floats

    def usage_at(self, vehicle: Ints, time: Floats) -> Floats:
        return self._interpolate(self.time, self.usage, vehicle, time)

    def time_at(self, vehicle: Ints, usage: Floats) -> Floats:
        return self._interpolate(self.usage, self.time, vehicle, usage)

    def _interpolate(self, xs: Floats, ys: Floats, vehicle: Ints, x: Floats) -> Floats:
        if not len(xs) or not len(x):
            return np.full(len(x), np.nan)
        bounds = np.searchsorted(self.vehicle, np.arange(vehicle.max() + 2))
        first, last = bounds[vehicle], bounds[vehicle + 1] - 1
        after = np.searchsorted(pairs(self.vehicle, xs), pairs(vehicle, x), side="right")
        left = np.clip(after - 1, first, last).clip(0, len(xs) - 1)
        right = np.clip(after, first, last).clip(0, len(xs) - 1)
        width = xs[right] - xs[left]
        share = np.divide(x - xs[left], width, out=np.zeros(len(x)), where=width > 0)
        y = ys[left] + share * (ys[right] - ys[left])
        return np.where((last < first) | np.isnan(x), np.nan, y)
