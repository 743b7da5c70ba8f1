"""Simulated fleets whose running costs are known, and what following advice on them costs."""

from dataclasses import dataclass, replace

import numpy as np

from maintenance.stats.economic_life import Capital, keep_or_replace
from maintenance.stats.running_costs import fit_running_costs

OLDEST = 60
WORKED_CAPITAL = Capital(100_000, 0.2)


@dataclass(frozen=True)
class World:
    """A year's cost is a Poisson number of lognormal bills, with mean factor · running(t)."""

    running: object
    capital: Capital = WORKED_CAPITAL
    oldest: int = 14
    window: int = 14
    spread: float = 0.25
    bill: float = 800
    # Vehicles whose factor is above this were sold at the age of five.
    sold_above: float = np.inf

    def factors(self, rng, size):
        return rng.gamma(self.spread**-2, self.spread**2, size)

    def bills(self, rng, means):
        counts = rng.poisson(means / self.bill)
        each = rng.lognormal(np.log(self.bill) - 0.5, 1, counts.sum())
        cell = np.repeat(np.arange(counts.size), counts.ravel())
        return np.bincount(cell, each, counts.size).reshape(counts.shape)

    def fitted(self, rng, size=100):
        """The fit to the records of a fleet of vehicles of all ages."""
        age, factor = rng.integers(1, self.oldest + 1, size), self.factors(rng, size)
        end = np.where(factor > self.sold_above, np.minimum(age, 5), age)
        t = np.arange(1, self.oldest + 1)
        exposure = 1.0 * ((t <= end[:, None]) & (t > age[:, None] - self.window))
        exposure = exposure[:, : np.flatnonzero(exposure.sum(0) >= 3).max() + 1]
        means = exposure * factor[:, None] * self.running(t[: exposure.shape[1]])
        return fit_running_costs(self.bills(rng, means), exposure, end < age)

    def lives(self, factor):
        """For each factor and life: the true cost, by the textbook, and the discounted years."""
        t = np.arange(1, OLDEST + 1)
        price, v = self.capital.price, (1 + self.capital.interest) ** -t.astype(float)
        resale = price * (1 - self.capital.resale_loss) ** t
        running = np.cumsum(np.multiply.outer(factor, self.running(t) * v), axis=-1)
        return price - resale * v + running, v.cumsum()

    def cycle(self):
        """A usual vehicle's true cost of a year, for each life."""
        return np.divide(*self.lives(1.0))

    def yearly(self, factor, life):
        """The long-run cost of a year when vehicles of these factors get these lives."""
        cost, years = self.lives(factor)
        return cost[np.arange(len(factor)), life - 1].sum() / years[life - 1].sum()

    def optimum(self, factor):
        """The same for one who knows the true curve, and each vehicle's factor from the start."""
        (cost, years), best = self.lives(factor), self.cycle().min()
        for _ in range(8):
            best = self.yearly(factor, (cost - best * years).argmin(1) + 1)
        return best

    def follow(self, fit, factor, rng):
        """The lives of new vehicles that are judged each year, by their own bills so far."""
        t = np.arange(1, fit.costs.shape[1] + 1)
        costs = self.bills(rng, factor[:, None] * self.running(t))
        life, rows = np.full(len(factor), len(t)), np.arange(len(factor))
        for age in t[:-1]:
            seen = np.broadcast_to(1.0 * (t <= age), costs.shape)
            own, ones = (
                replace(fit, costs=costs * seen, exposure=seen, level=1.0),
                np.ones(len(rows)),
            )
            goes = keep_or_replace(self.capital, own, rows, age * ones, ones).years == 0
            life[rows[goes]], rows = age, rows[~goes]
            if not len(rows):
                break
        return life


def worked(t):
    return 4000 + 2000 * (t - 1.0)


WORLDS = {
    "linear rise": World(worked),
    "8% interest": World(worked, Capital(100_000, 0.2, 0.08)),
    "three years of records": World(worked, window=3),
    "bad ones sold": World(worked, window=4, spread=0.5, sold_above=1.1),
    "bad ones sold, all on record": World(worked, spread=0.5, sold_above=1.1),
    "late rise": World(lambda t: 5000 + 3000 * np.maximum(t - 6.0, 0)),
    "steep rise, few big bills": World(lambda t: 3000 * 1.3**t, oldest=10, bill=4000),
}
