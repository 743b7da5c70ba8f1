"""What the wear of many parts says of a component: its life, and how often to inspect it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy.special import bdtrc, ndtr, ndtri, stdtrit

from maintenance.stats.drift import STILL, Series, Trend
from reliability.stats.arrays import Floats

# Fewer parts than this give a mean rate to borrow, but no distribution.
MIN_PARTS = 3
_NORMAL_GRID = ndtri((np.arange(4000) + 0.5) / 4000)


@dataclass(frozen=True)
class Normal:
    mean: float
    sd: float


@dataclass(frozen=True)
class FleetWear:
    """The scatter among `parts` drifting parts, in wear and in wear per unit of usage.

    `rate` is the mean from onset to limit, and `late_rate` that across the warning zone; they
    differ only for wear that speeds up. `delays` are equally likely.
    """

    parts: int
    start: Normal
    delays: tuple[float, ...]
    rate: Normal
    late_rate: Normal
    warning_zone: float

    @property
    def delay(self) -> float:
        return float(np.mean(self.delays))

    @property
    def mean_life(self) -> float:
        """The life of the average part: delay + (X_limit − X₀) / γ."""
        return self.delay + (1 - self.start.mean) / self.rate.mean

    @property
    def mean_life_bounds(self) -> tuple[float, float | None]:
        """From Student's 95% interval of the mean rate, which takes two parts or more."""
        half = float(stdtrit(self.parts - 1, 0.975)) * self.rate.sd / self.parts**0.5
        fast, slow, room = self.rate.mean + half, self.rate.mean - half, 1 - self.start.mean
        return self.delay + room / fast, self.delay + room / slow if slow > 0 else None

    def worn_out(self, age: ArrayLike) -> Floats:
        """F(t) = P(X₀ + γ·(t − delay) is past the limit): Bernstein's law, mixed over delays."""
        run = np.maximum(np.asarray(age, dtype=float)[..., None] - np.array(self.delays), 0)
        sd = np.maximum(np.hypot(self.start.sd, self.rate.sd * run), 1e-12)
        return ndtr((self.start.mean + self.rate.mean * run - 1) / sd).mean(axis=-1)

    def life_at(self, share: float) -> float | None:
        """The age by which that share is worn out; None if so many never are."""
        far = 100 * self.mean_life
        if self.worn_out(0.0) >= share:
            return 0.0
        if self.worn_out(far) <= share:
            return None
        return float(
            scipy.optimize.brentq(lambda t: self.worn_out(t) - share, 0, far, xtol=far * 1e-12)
        )

    def unnoticed(self, period: float) -> float:
        """The risk that a part crosses the whole warning zone between two inspections.

        It stays there for W = zone / γ. Inspections follow the vehicle, not the part's age, so
        they miss that stay with probability 1 − W / period.
        """
        rates = self.late_rate.mean + self.late_rate.sd * _NORMAL_GRID
        covered = np.maximum(rates * period, self.warning_zone)
        return float(np.mean(1 - self.warning_zone / covered))

    def inspection_period(self, risk: float = 0.05) -> float:
        """The longest period whose risk of an unnoticed passing stays within `risk`."""
        if not 0 < risk <= 0.4:
            raise ValueError("The risk must be above 0 and at most 0.4.")
        stay = self.warning_zone / self.late_rate.mean
        return float(
            scipy.optimize.brentq(
                lambda t: self.unnoticed(t) - risk, 0, 1e6 * stay, xtol=stay * 1e-10
            )
        )


def fleet_wear(
    parts: Sequence[tuple[Series, Trend | None]], warning_zone: float = 0.25
) -> FleetWear | None:
    """Pool present and removed parts; None until one has clearly drifted toward its limit.

    Parts that have not yet moved are left out: their slopes of nearly zero would hide the rate
    that follows a delay.
    """
    if not 0 < warning_zone <= 1:
        raise ValueError("The warning zone must be above 0 and at most 1.")
    drifting = [
        (series, trend)
        for series, trend in parts
        if trend is not None and trend.scale > 0 and series.wear[-1] - series.wear[0] > STILL
    ]
    if not drifting:
        return None
    starts, delays, rates, late_rates = [], [], [], []
    for series, trend in drifting:
        last = float(series.wear[-1])
        start = _start(series, trend)
        if start is not None:
            starts.append(start)
        if trend.exponent == 1:
            rate = late_rate = trend.rate
            began = series.usage[trend.onset] - (series.wear[trend.onset] - (start or 0.0)) / rate
        else:
            end, began = trend.usage_for(1 - last), trend.origin
            rate = (1 - (start or 0.0)) / max(trend.reach + end, trend.reach * 1e-3)
            stay = end - trend.usage_for(1 - warning_zone - last)
            late_rate = warning_zone / stay if stay > 0 else trend.rate
        rates.append(rate)
        late_rates.append(late_rate)
        if series.fitted_at is not None:
            delays.append(began - series.fitted_at)
    return FleetWear(
        parts=len(drifting),
        start=_normal(starts or [0.0]),
        delays=_delays(np.array(delays)),
        rate=_normal(rates),
        late_rate=_normal(late_rates),
        warning_zone=warning_zone,
    )


def speeds_up(parts: Sequence[tuple[Series, Trend | None]]) -> bool:
    """Whether parts' last slopes outrun their first so often that a straight trend is unsafe.

    A one-sided sign test at 1%, of a rise by over a tenth. Stretches that begin before a part
    has clearly drifted are skipped: a delay alone makes them slow.
    """
    faster = []
    for series, trend in parts:
        if trend is not None and series.wear[-1] - series.wear[0] > STILL:
            slopes = np.diff(series.wear) / np.diff(series.usage)
            drifted = slopes[series.wear[:-1] > STILL]
            if drifted.size >= 2:
                faster.append(drifted[-1] > 1.1 * drifted[0])
    return bool(faster) and bool(bdtrc(sum(faster) - 1, len(faster), 0.5) < 0.01)


def _start(series: Series, trend: Trend) -> float | None:
    """X₀, where the part was measured new or before it began to drift, and within its limit."""
    if series.wear[0] >= 1:
        return None
    if trend.onset:
        return float(series.wear[: trend.onset + 1].mean())
    return float(series.wear[0]) if series.usage[0] == series.fitted_at else None


def _normal(sample: Sequence[float]) -> Normal:
    return Normal(float(np.mean(sample)), float(np.std(sample, ddof=1)) if len(sample) > 1 else 0.0)


def _delays(delays: Floats) -> tuple[float, ...]:
    """At most 50 equally likely delays; none where their mean is within the noise about zero."""
    if not delays.size or delays.mean() <= 2 * delays.std() / np.sqrt(delays.size):
        return (0.0,)
    if delays.size > 50:
        delays = np.quantile(delays, (np.arange(50) + 0.5) / 50)
    return tuple(np.maximum(delays, 0).tolist())
