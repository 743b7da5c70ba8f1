"""The drift of one part's parameter toward its limit, and the life that is left.

The mathematics works in *wear*: 0 at the initial value and 1 at the limit, whichever way the
parameter moves. Wear over separate stretches of usage scatters normally and independently, with
a variance in proportion to the stretch.
"""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike, NDArray

from reliability.stats.arrays import Floats

METHODS = ("mean_slope", "least_squares", "power")
# A part within this much wear of where it began has not clearly started to drift.
STILL = 0.05
# An improvement of over half the allowed wear is a new part, whether recorded or not.
RENEWAL_JUMP = 0.5
# Measurements closer than this share of their usual spacing are one.
SAME_USAGE = 0.02
MAX_EXPONENT = 6.0


@dataclass(frozen=True)
class Limits:
    initial: float
    limit: float

    def __post_init__(self) -> None:
        if not np.isfinite(self.span) or self.span == 0:
            raise ValueError("The initial value and the limit must be finite and differ.")

    @property
    def span(self) -> float:
        return self.limit - self.initial

    def wear(self, value: ArrayLike) -> Floats:
        return (np.asarray(value, dtype=float) - self.initial) / self.span

    def value(self, wear: ArrayLike) -> Floats:
        return self.initial + np.asarray(wear, dtype=float) * self.span


@dataclass(frozen=True)
class Series:
    """One part's wear at rising usages. `fitted_at` is None where the part's age is unknown."""

    usage: Floats
    wear: Floats
    fitted_at: float | None = None

    @classmethod
    def of(
        cls, usage: ArrayLike, values: ArrayLike, limits: Limits, fitted_at: float | None = None
    ) -> "Series":
        """Measurements in any order. Those at one usage, or very nearly, are averaged.

        The slope between a measurement and its check a mile later is all gauge error.
        """
        at, wear = np.asarray(usage, dtype=float), limits.wear(values)
        if at.ndim != 1 or at.shape != wear.shape or not at.size:
            raise ValueError("Give one usage for each value, and at least one of each.")
        if not (np.isfinite(at).all() and np.isfinite(wear).all()):
            raise ValueError("Usages and values must be finite numbers.")
        if fitted_at is not None and fitted_at > at.min():
            raise ValueError("A part cannot be measured before it was fitted.")
        order = np.argsort(at, kind="stable")
        at, wear = at[order], wear[order]
        apart = np.diff(at) > SAME_USAGE * np.ptp(at) / at.size
        index = np.cumsum(np.r_[0, apart])
        return cls(at[np.r_[True, apart]], np.bincount(index, wear) / np.bincount(index), fitted_at)


@dataclass(frozen=True)
class Trend:
    """Wear grows as `scale`·((usage − origin) / `reach`)^`exponent`, up to a constant.

    `reach` runs from the origin to the last measurement. `covariance` is that of the estimates
    (scale, exponent) for a unit of scatter; `squares` / `freedom` estimates that scatter.
    """

    onset: int
    origin: float
    reach: float
    scale: float
    exponent: float
    covariance: Floats
    squares: float
    freedom: int

    @property
    def rate(self) -> float:
        """Wear per unit of usage at the last measurement."""
        return self.scale * self.exponent / self.reach

    def gain(self, ahead: Floats) -> Floats:
        """The wear expected over `ahead` more usage."""
        return self.scale * ((1 + ahead / self.reach) ** self.exponent - 1)

    def gain_variance(self, ahead: Floats) -> Floats:
        """The variance of that wear for a unit of scatter: the road ahead, and the estimate."""
        x = 1 + ahead / self.reach
        by_scale = x**self.exponent - 1
        by_exponent = self.scale * x**self.exponent * np.log(x)
        (a, b), (_, c) = self.covariance
        return ahead + a * by_scale**2 + 2 * b * by_scale * by_exponent + c * by_exponent**2

    def usage_for(self, gain: float) -> float:
        """The usage after the last measurement at which wear is `gain` further on (or back)."""
        return self.reach * (max(1 + gain / self.scale, 0.0) ** (1 / self.exponent) - 1)


def fit_trend(series: Series, method: str = "mean_slope") -> Trend | None:
    """The trend from the onset of drift; None for a single measurement.

    A power law needs three measurements from the onset; with two the trend is straight.
    """
    if method not in METHODS:
        raise ValueError(f"The method must be one of {', '.join(METHODS)}.")
    if series.usage.size < 2:
        return None
    onset = _onset(series, strict=method == "power")
    usage, wear = series.usage[onset:], series.wear[onset:]
    if method == "power" and usage.size >= 3:
        from_new = series.fitted_at is not None and onset == 0
        return _power(usage, wear, onset, series.fitted_at if from_new else None)

    steps, gains = np.diff(usage), np.diff(wear)
    reach = float(usage[-1] - usage[0])
    if method == "least_squares":
        # The least-squares slope is itself a weighted mean of the successive slopes.
        centred = usage - usage.mean()
        weights = -steps * np.cumsum(centred)[:-1] / (centred @ centred)
    else:
        weights = np.full(steps.size, 1 / steps.size)
    return Trend(
        onset=onset,
        origin=float(usage[0]),
        reach=reach,
        scale=float(weights @ (gains / steps)) * reach,
        exponent=1.0,
        covariance=np.diag([float(np.sum(weights**2 / steps)) * reach**2, 0.0]),
        squares=float(np.sum((gains - steps * gains.sum() / reach) ** 2 / steps)),
        freedom=steps.size - 1,
    )


def split_at_renewals(
    usage: Floats, values: Floats, limits: Limits, renewals: Floats, *, from_new: bool
) -> list[tuple[NDArray[np.intp], float | None]]:
    """Sort one position's measurements into parts: their indices, and when each was fitted.

    The last entry is the present part, and is empty if that has not been measured. A measurement
    at the very usage of a renewal is the new part's if it looks new, and else the old one's.
    """
    wear = limits.wear(values)
    renewals = np.unique(renewals)
    part = np.where(
        wear < 0.25,
        np.searchsorted(renewals, usage, side="right"),
        np.searchsorted(renewals, usage, side="left"),
    )
    order = np.lexsort((-wear, usage))
    parts: list[tuple[NDArray[np.intp], float | None]] = []
    for number in np.unique(np.append(part, renewals.size)):
        own = order[part[order] == number]
        fitted_at = float(renewals[number - 1]) if number else 0.0 if from_new else None
        jumps = np.flatnonzero(np.diff(wear[own]) < -RENEWAL_JUMP) + 1
        first, *unrecorded = np.split(own, jumps)
        parts += [(first, fitted_at), *((indices, None) for indices in unrecorded)]
    return parts


def _onset(series: Series, *, strict: bool) -> int:
    """The last measurement of the still stretch that a series may open with, else 0.

    The stretch must drift at under a quarter of the rate after it, so that slow, steady wear is
    not taken for a delay. `strict` allows it no drift, since a power law itself starts slowly.
    """
    usage, moved = series.usage, series.wear - series.wear[0]
    left = np.flatnonzero(moved > STILL)
    if series.wear[0] > 2 * STILL or not left.size:
        return 0
    for index in range(left[0] - 1, 0, -1):
        before = moved[index] / (usage[index] - usage[0])
        after = (moved[-1] - moved[index]) / (usage[-1] - usage[index])
        if before <= (0 if strict else after / 4):
            return index
    return 0


def _power(usage: Floats, wear: Floats, onset: int, fitted_at: float | None) -> Trend:
    origin = float(usage[0]) if fitted_at is None else fitted_at
    reach = float(usage[-1]) - origin
    x = (usage - origin) / reach
    root = np.sqrt(np.diff(usage))
    gains = np.diff(wear) / root

    def fit(exponent: float) -> tuple[float, float]:
        shape = np.diff(x**exponent) / root
        scale = float(shape @ gains / (shape @ shape))
        return scale, float(np.sum((gains - scale * shape) ** 2))

    found = scipy.optimize.minimize_scalar(
        lambda p: fit(p)[1], bounds=(1, MAX_EXPONENT), method="bounded", options={"xatol": 1e-7}
    )
    exponent = float(found.x) if found.fun < fit(1.0)[1] else 1.0
    scale, squares = fit(exponent)
    logs = np.log(x, out=np.zeros_like(x), where=x > 0)
    jacobian = np.stack([np.diff(x**exponent), scale * np.diff(x**exponent * logs)]) / root
    covariance = np.linalg.pinv(jacobian @ jacobian.T).astype(np.float64)
    return Trend(onset, origin, reach, scale, exponent, covariance, squares, gains.size - 2)
