"""Repeated failures of repairable vehicles: mean cumulative function, failure flow and trend."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from reliability.stats.arrays import Floats, floats
from reliability.stats.curves import Curve, curve, z_score
from reliability.stats.fit import NoFit
from reliability.stats.rates import dispersion, failure_rate
from reliability.stats.text import gettext_noop
from reliability.stats.weibull import solve_profile

FEWEST_FOR_TREND = 5
NO_TREND = gettext_noop("A trend needs at least 5 failures.")


@dataclass(frozen=True, init=False, eq=False)
class Histories:
    """Vehicles watched from `start` to `end`, and events: `unit` is the vehicle's index.

    Events are kept in order of age. One on a vehicle with no usage observed is left out.
    """

    start: Floats
    end: Floats
    unit: NDArray[np.intp]
    age: Floats
    cost: Floats

    def __init__(
        self,
        start: ArrayLike,
        end: ArrayLike,
        unit: ArrayLike,
        age: ArrayLike,
        cost: ArrayLike | None = None,
    ) -> None:
        starts, ends, ages = floats(start), floats(end), floats(age)
        units = np.asarray(unit, dtype=np.intp)
        costs = np.zeros(len(ages)) if cost is None else np.nan_to_num(floats(cost))
        watched = ends > starts
        slack = 1e-9 * np.abs(ages)
        outside = ~((ages + slack >= starts[units]) & (ages - slack <= ends[units]))
        if (outside := outside & watched[units]).any():
            raise ValueError(f"Event {outside.argmax() + 1} lies outside its vehicle's window.")
        ages = np.clip(ages, starts[units], ends[units])
        order = np.argsort(ages)
        order = order[watched[units[order]]]
        vars(self).update(
            start=starts[watched],
            end=ends[watched],
            unit=(np.cumsum(watched) - 1)[units[order]],
            age=ages[order],
            cost=costs[order],
        )


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """Nelson's estimate of failures, or cost, per vehicle by each age. Call it with ages."""

    histories: Histories
    # For each event: the vehicles then watched, and its amount shared among them.
    at_risk: Floats
    step: Floats

    def __call__(self, ages: ArrayLike) -> Floats:
        passed = np.searchsorted(self.histories.age, floats(ages), side="right")
        return np.concatenate([[0.0], np.cumsum(self.step)])[passed]

    def standard_error(self, ages: ArrayLike) -> Floats:
        """Lawless and Nadeau's, which holds however vehicles differ; NaN for a single vehicle."""
        h, at = self.histories, floats(ages)
        if len(h.start) < 2:
            return np.full(at.shape, np.nan)
        # Each vehicle's own steps, less its share of everyone's while it was watched.
        shares = np.concatenate([[0.0], np.cumsum(self.step / self.at_risk)])
        entered, left = np.searchsorted(h.age, h.start), np.searchsorted(h.age, h.end, "right")
        passed = np.searchsorted(h.age, at.ravel(), side="right")
        own, done, squares = np.zeros(len(h.start)), 0, np.empty(at.size)
        for index in np.argsort(passed):
            new, done = slice(done, passed[index]), passed[index]
            own += np.bincount(h.unit[new], self.step[new], len(own))
            residual = own - shares[np.minimum(left, done)] + shares[np.minimum(entered, done)]
            squares[index] = residual @ residual
        return np.sqrt(squares).reshape(at.shape)

    @np.errstate(all="ignore")
    def bounds(self, ages: ArrayLike, level: float = 0.95) -> tuple[Floats, Floats]:
        """On the log scale, which keeps them positive; NaN before the first event."""
        value = self(ages)
        spread = np.exp(
            z_score(level) * self.standard_error(ages) / np.where(value > 0, value, np.nan)
        )
        return value / spread, value * spread

    def curve(self, level: float = 0.95, points: int = 80) -> Curve:
        h = self.histories
        if not len(h.start):
            return []
        steps = np.unique(h.age)
        if len(steps) > points - 2:
            steps = np.linspace(steps[0], steps[-1], points - 2)
        ages = np.unique(np.concatenate([[h.start.min()], steps, [h.end.max()]]))
        return curve(ages, self(ages), *self.bounds(ages, level))


def mean_cumulative(histories: Histories, cost: bool = False) -> MeanCumulative:
    h = histories
    entered = np.searchsorted(np.sort(h.start), h.age, side="right")
    at_risk = floats(entered - np.searchsorted(np.sort(h.end), h.age))
    return MeanCumulative(h, at_risk, (h.cost if cost else 1.0) / at_risk)


def round_edges(low: float, high: float, bands: int) -> Floats:
    """About that many bands of a round width, which cover low to high."""
    rough = (high - low) / bands or high / bands
    power = 10.0 ** math.floor(math.log10(rough))
    width = power * min((1, 2, 2.5, 5, 10), key=lambda step: abs(math.log(step * power / rough)))
    first = math.floor(low / width)
    return width * np.arange(first, max(math.ceil(high / width), first + 1) + 1, dtype=np.float64)


def band_of(edges: Floats, ages: Floats) -> NDArray[np.intp]:
    """The index of the band (from, to] that holds each age; the first band keeps its start."""
    return np.clip(np.searchsorted(edges, ages) - 1, 0, len(edges) - 2)


def failure_flow(
    histories: Histories, bands: int | ArrayLike = 10, level: float = 0.95
) -> list[dict[str, Any]]:
    """Failures per unit of usage in each band. `bands` is roughly how many, or their edges."""
    h = histories
    if not len(h.start):
        return []
    edges = (
        round_edges(h.start.min(), h.end.max(), bands) if isinstance(bands, int) else floats(bands)
    )
    band = np.where((h.age >= edges[0]) & (h.age <= edges[-1]), band_of(edges, h.age), -1)
    rows = []
    for index, (low, high) in enumerate(itertools.pairwise(edges)):
        usage = np.clip(h.end, low, high) - np.clip(h.start, low, high)
        counts = np.bincount(h.unit[band == index], minlength=len(usage))
        exposure, failures = float(usage.sum()), int(counts.sum())
        rate = failure_rate(exposure, failures, dispersion=dispersion(counts, usage), level=level)
        rows.append(
            {
                "from": float(low),
                "to": float(high),
                "vehicles": int(np.count_nonzero(usage)),
                "exposure": exposure,
                "failures": failures,
                "rate": rate.to_dict(),
            }
        )
    return rows


@dataclass(frozen=True)
class PowerLaw:
    """Crow–AMSAA: failures per vehicle by age t are (t / scale)^shape."""

    shape: float
    scale: float
    shape_bounds: tuple[float, float]


@dataclass(frozen=True)
class Trend:
    """Laplace's z is positive where each vehicle's own failures come faster with its age."""

    z: float | None = None
    p_value: float | None = None
    # "rising", "falling" or "none" at the level asked for, allowing for vehicles that disagree.
    direction: str | None = None
    power_law: PowerLaw | None = None
    reason: str | None = None
    # The same for the fleet's flow, in which different vehicles are seen at different ages.
    pooled: str | None = None


def trend(histories: Histories, level: float = 0.95) -> Trend:
    h = histories
    if len(h.age) < FEWEST_FOR_TREND:
        return Trend(reason=NO_TREND)
    middle, width = (h.start + h.end) / 2, h.end - h.start
    counts = np.bincount(h.unit, minlength=len(width))
    within = floats(np.bincount(h.unit, h.age - middle[h.unit], len(width)))
    variance = counts * width**2 / 12
    z = float(within.sum() / math.sqrt(variance.sum()))
    at_one_rate, offset = width * len(h.age) / width.sum(), middle - middle @ width / width.sum()
    across = within + (counts - at_one_rate) * offset
    return Trend(
        z,
        float(2 * special.ndtr(-abs(z))),
        _direction(within, variance, level),
        _power_law(h, level),
        pooled=_direction(across, at_one_rate * (width**2 / 12 + offset**2), level),
    )


def _direction(scores: Floats, variances: Floats, level: float) -> str:
    """Of the sum of the vehicles' scores, against the larger of chance and their scatter."""
    total, variance, vehicles = scores.sum(), variances.sum(), np.count_nonzero(variances)
    needed = z_score(level) ** 2 * variance
    if vehicles > 2:
        scatter = ((scores - total * variances / variance) ** 2).sum() * vehicles / (vehicles - 1)
        needed = max(needed, special.stdtrit(vehicles - 1, 0.5 + level / 2) ** 2 * scatter)
    return "none" if total**2 < needed else "rising" if total > 0 else "falling"


@np.errstate(all="ignore")
def _power_law(h: Histories, level: float) -> PowerLaw | None:
    """Its likelihood is that of Weibull lives patched after each failure."""
    longest, starts, ages = float(h.end.max()), h.start[h.start > 0], h.age[h.age > 0]
    if len(ages) < FEWEST_FOR_TREND:
        return None
    logs = np.log(np.concatenate([h.end, starts]) / longest)
    weights = np.repeat([1.0, -1.0], [len(h.end), len(starts)])
    try:
        law, _, covariance = solve_profile(
            logs, weights, float(np.log(ages / longest).mean()), len(ages), longest
        )
    except NoFit:
        return None
    spread = math.exp(z_score(level) * math.sqrt(covariance[0, 0]))
    return PowerLaw(law.shape, law.scale, (law.shape / spread, law.shape * spread))
