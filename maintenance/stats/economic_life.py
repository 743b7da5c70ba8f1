"""The age at which a vehicle's years cost least, and whether to keep one of a given age."""

from dataclasses import dataclass

import numpy as np

from maintenance.stats.running_costs import RunningCosts
from reliability.stats.arrays import Floats
from reliability.stats.regression import Indices

DRAWS = 200
# So many years ahead are searched for the cheapest time to sell.
HORIZON = 15
# A depot's level of costs counts for half when so many other vehicles show it.
PEERS = 5


@dataclass(frozen=True)
class Capital:
    """A new vehicle's price, the share of its value that it loses a year, and the interest."""

    price: float
    resale_loss: float
    interest: float = 0.0

    def resale(self, age: Floats) -> Floats:
        return self.price * (1 - self.resale_loss) ** age

    def lost(self, age: Floats) -> Floats:
        """The value and the interest lost in the year that follows that age."""
        return self.resale(age) * (self.resale_loss + self.interest)

    def discounts(self, years: int) -> Floats:
        return (1 + self.interest) ** -np.arange(1.0, years + 1)


@dataclass(frozen=True)
class Verdicts:
    """An entry for each vehicle. `years` is how long to keep it; NaN where that is not known."""

    running: Floats
    capital: Floats
    keep_cost: Floats
    new_cost: Floats
    lower: Floats
    upper: Floats
    years: Floats


def cost_per_year(capital: Capital, running: Floats) -> Floats:
    """[P − S(T)·v^T + Σ M(t)·v^t] / Σ v^t for T = 1, 2, …, along the last axis of M."""
    years = running.shape[-1]
    return _averages(capital, capital.lost(np.arange(float(years))) + running)


def economic_life(capital: Capital, running: Floats) -> tuple[int | None, float]:
    """The cheapest life, or None if it may lie beyond the record, and the cost of its year."""
    costs = cost_per_year(capital, running)
    best = int(costs.argmin())
    # While the last year costs less than that, more such years would make a cheaper life.
    falling = running[-1] + capital.lost(np.arange(len(costs), dtype=float))[-1] < costs[best]
    return (None if falling or best + 1 == len(costs) else best + 1), float(costs[best])


def likely_curves(capital: Capital, fit: RunningCosts) -> Floats:
    """`cost_per_year` for each of many resamples of the vehicles."""
    rng = np.random.default_rng(0)
    return cost_per_year(capital, np.array([fit.resampled(rng)[0] for _ in range(DRAWS)]))


def depot_levels(factors: Floats, depots: Indices) -> Floats:
    """For each vehicle, the mean factor of the others at its depot over the fleet's, shrunk."""
    _, group, sizes = np.unique(depots, return_inverse=True, return_counts=True)
    if len(sizes) < 2:
        return np.ones_like(factors)
    over = factors - factors.mean()
    others = np.bincount(group, over)[group] - over
    return 1 + others / (sizes[group] - 1 + PEERS) / factors.mean()


def keep_or_replace(
    capital: Capital,
    fit: RunningCosts,
    rows: Indices,
    age: Floats,
    duty: Floats,
    setting: Floats | float = 1.0,
) -> Verdicts:
    """For the vehicles in these `rows` of the fit; `duty` is their usage over the usual.

    Next year's cost alone would sell every new vehicle, which loses most of its value first. So
    keeping is judged by its cheapest number of years, against a new vehicle at the same work.
    That one would be run and repaired at the same depot, whose level of costs is `setting`.
    """
    ages = age[:, None] + np.arange(HORIZON)
    lost = capital.lost(ages)

    def judge(yearly: Floats, factors: Floats) -> tuple[Floats, Floats, Floats]:
        running = (factors[rows] * duty)[:, None] * _at_ages(yearly, ages)
        new = cost_per_year(capital, (duty * setting)[:, None] * yearly).min(1)
        return running, _averages(capital, running + lost).min(1), new

    running, keep, new = judge(fit.yearly, fit.factors)
    rng = np.random.default_rng(0)
    likely = [np.subtract(*judge(*fit.resampled(rng))[1:]) for _ in range(DRAWS)]
    lower, doubtful, upper = np.quantile(likely, [0.025, 0.1, 0.975], axis=0)
    life = economic_life(capital, fit.yearly)[0]
    # Before its model's time, a vehicle goes only if it is likely to be a bad one.
    goes = (keep > new) & ((age >= (life or np.inf)) | ((doubtful > 0) & (age >= 1)))
    saved = np.cumsum((new[:, None] - running - lost) * capital.discounts(HORIZON), axis=1)
    years = np.where(goes, 0, saved.argmax(1) + 1 if life else np.nan)
    bounds = np.minimum(lower, keep - new), np.maximum(upper, keep - new)
    return Verdicts(running[:, 0], lost[:, 0], keep, new, *bounds, years)


def _averages(capital: Capital, costs: Floats) -> Floats:
    discounts = capital.discounts(costs.shape[-1])
    return np.cumsum(costs * discounts, axis=-1) / discounts.cumsum()


def _at_ages(yearly: Floats, ages: Floats) -> Floats:
    """The cost of the year from each age. Past the record it rises as in its last three years."""
    last, span = len(yearly) - 1, min(len(yearly) - 1, 3)
    rise = max((yearly[last] - yearly[last - span]) / max(span, 1), 0.0)
    return np.interp(ages, np.arange(last + 1), yearly) + rise * np.maximum(ages - last, 0)
