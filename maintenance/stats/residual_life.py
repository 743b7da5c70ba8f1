"""The life left in a part, with its bounds and the risk of passing the limit by a given usage."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from maintenance.stats.drift import STILL, Series, Trend
from maintenance.stats.wear_life import MIN_PARTS, FleetWear
from reliability.stats.arrays import Floats
from reliability.stats.text import gettext_noop

NO_DRIFT = gettext_noop("The trend is flat or improving, so it gives no date.")
NO_RATE = gettext_noop(
    "One measurement shows no trend, and no other part has shown a rate to borrow. "
    "Measure it again."
)
NO_SCATTER = gettext_noop(
    "The measurements do not yet show how the rate scatters, so there are no bounds and no risk."
)

# The fleet's scatter counts for at most this many of a part's own stretches.
BORROWED_FREEDOM = 8
# Less wear than this over all the usage measured is rounding error: the trend is flat.
_FLAT = 1e-6
# Bounds are sought between these multiples of the residual life.
_MULTIPLES = np.geomspace(1e-4, 1e2, 601)


@dataclass(frozen=True)
class Scatter:
    """The variance of wear per unit of usage, and the degrees of freedom behind it."""

    variance: float = 0.0
    freedom: float = 0

    @classmethod
    def pooled(cls, trends: Iterable[Trend | None]) -> "Scatter":
        known = [trend for trend in trends if trend is not None]
        freedom = sum(trend.freedom for trend in known)
        return cls(sum(t.squares for t in known) / freedom, freedom) if freedom else cls()


@dataclass(frozen=True)
class Projection:
    """A part's wear after its last measurement. Every usage here counts from that measurement."""

    wear: float
    trend: Trend | None
    scatter: Scatter
    borrowed: bool = False

    @property
    def passed(self) -> bool:
        return self.wear >= 1 - 1e-12

    @property
    def residual(self) -> float | None:
        """(X_limit − X_last) / γ, or its like for a power law."""
        if self.passed:
            return 0.0
        if self.trend is None or self.trend.scale <= _FLAT:
            return None
        return self.trend.usage_for(1 - self.wear)

    @property
    def bounded(self) -> bool:
        return self.residual is not None and self.trend is not None and self.scatter.freedom > 0

    @property
    def reason(self) -> str | None:
        """Why there is no residual life, or else why it has no bounds."""
        if self.residual is None:
            return NO_RATE if self.trend is None else NO_DRIFT
        return None if self.passed or self.bounded else NO_SCATTER

    def risk(self, ahead: float) -> float | None:
        """The probability of being past the limit after `ahead` more usage."""
        if self.passed:
            return 1.0
        if not self.bounded:
            return None
        if ahead <= 0:
            return 0.0
        return float(stdtr(self.scatter.freedom, self._scores(np.array(ahead, dtype=float))))

    def band(self, ahead: ArrayLike, confidence: float = 0.95) -> tuple[Floats, Floats | None]:
        """The expected wear, and the half-width of its band where the scatter is known."""
        if self.trend is None:
            raise ValueError("There is no trend to project.")
        at = np.asarray(ahead, dtype=float)
        expected = self.wear + self.trend.gain(at)
        return expected, self._quantile(confidence) * self._sd(at) if self.bounded else None

    @cached_property
    def bounds(self) -> tuple[float | None, float | None]:
        """Where the edges of the 95% band meet the limit. The far edge may never do."""
        residual = self.residual
        if self.passed or residual is None or not self.bounded:
            return None, None
        ahead = residual * _MULTIPLES
        scores, edge = self._scores(ahead), self._quantile(0.95)

        def reached(score: float) -> float | None:
            index = int(np.argmax(scores >= score))
            if scores[index] < score:
                return None
            near = slice(index - 1, index + 1)
            return float(np.interp(score, scores[near], ahead[near])) if index else 0.0

        return reached(-edge), reached(edge)

    def _quantile(self, confidence: float) -> float:
        return float(stdtrit(self.scatter.freedom, (1 + confidence) / 2))

    def _sd(self, ahead: Floats) -> Floats:
        assert self.trend is not None
        return np.sqrt(self.scatter.variance * self.trend.gain_variance(ahead))

    def _scores(self, ahead: Floats) -> Floats:
        assert self.trend is not None
        return (self.wear + self.trend.gain(ahead) - 1) / self._sd(ahead)


def project(
    series: Series,
    trend: Trend | None,
    fleet: FleetWear | None = None,
    fleet_scatter: Scatter | None = None,
) -> Projection:
    """Project a part by its own trend or, with one measurement, by the fleet's rate.

    `fleet_scatter` is pooled over all parts, this one included.
    """
    wear, pooled = float(series.wear[-1]), fleet_scatter or Scatter()
    if trend is not None:
        if fleet and fleet.delay and wear - series.wear[0] <= STILL and wear <= STILL:
            # It is still in its delay, where a slope is only gauge error and promises nothing.
            trend = replace(trend, scale=0.0)
        return Projection(wear, trend, _own_scatter(trend, pooled))
    if fleet is None:
        return Projection(wear, None, Scatter())
    # The rate of a part drawn from the fleet, as a trend over one average life. The tiny floor
    # lets the scatter among parts be stated per unit of scatter within one where that is nil.
    reach = 1 / fleet.rate.mean
    within = max(pooled.variance, 1e-12 / reach)
    among = (fleet.rate.sd * reach) ** 2 * (1 + 1 / fleet.parts)
    borrowed = Trend(0, 0.0, reach, 1.0, 1.0, np.diag([among / within, 0.0]), 0.0, 0)
    known = fleet.parts >= MIN_PARTS and among > 1e-18
    return Projection(wear, borrowed, Scatter(within, fleet.parts - 1 if known else 0), True)


def _own_scatter(trend: Trend, pooled: Scatter) -> Scatter:
    """The part's own scatter, steadied by that of the other parts."""
    others = max(pooled.freedom - trend.freedom, 0)
    lent = min(others, BORROWED_FREEDOM)
    squares = trend.squares
    if lent:
        squares += lent * max(pooled.variance * pooled.freedom - trend.squares, 0) / others
    freedom = trend.freedom + lent
    # Points exactly on a line come from coarse gauges, not from a future known exactly.
    if not freedom or squares * trend.reach < 1e-12:
        return Scatter()
    return Scatter(squares / freedom, freedom)
