"""Demand for a component over a fleet: from each position's age, usage and planned replacement."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from maintenance.stats.lifetimes import Lifetimes
from maintenance.stats.removals import (
    Removals,
    Takes,
    removals_at_unknown_age,
    removals_from_age,
    tabulate_cycle,
)
from maintenance.stats.stock import DEFAULT_SERVICE_LEVEL, demand_quantile
from reliability.stats import Law
from reliability.stats.arrays import Floats

# The fit's uncertainty is a ratio, so a spread of positions measures it as well as all do.
SAMPLED_POSITIONS = 48
# Beyond this variance of its logarithm a forecast says nothing, and exp() would only overflow.
LOG_VARIANCE_CAP = 2.0
ONE_EACH = Takes()


@dataclass(frozen=True)
class Positions:
    """The parts now in service. `usage` has a row for each, and a column for each horizon.

    `age` is NaN where unknown; `due_in` is the usage until the planned replacement, inf for none.
    """

    age: Floats
    usage: Floats
    first: NDArray[np.bool_]
    due_in: Floats

    @classmethod
    def replaced_at(cls, interval: float, age: Floats, usage: Floats) -> Self:
        """Factory-fitted parts of known age, each to be replaced when it reaches `interval`."""
        usage = np.asarray(usage, dtype=float).reshape(len(age), -1)
        return cls(age, usage, np.ones(len(age), bool), np.maximum(interval - age, 0.0))

    def select(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> "Positions":
        return Positions(self.age[rows], self.usage[rows], self.first[rows], self.due_in[rows])


@dataclass(frozen=True)
class Demand:
    """Expected counts up to each horizon: a row for each position or group, a column a horizon.

    `mean` counts the spares. `variance` is their chance scatter; `doubt` is the standard error
    that the fit adds, which all rows share; `certain` of them are needed whatever happens.
    """

    failures: Floats
    planned: Floats
    other: Floats
    mean: Floats
    variance: Floats
    doubt: Floats
    certain: Floats

    def stock(self, level: float = DEFAULT_SERVICE_LEVEL) -> NDArray[np.int64]:
        """The count that demand stays within, with probability `level`."""
        # A fit errs by a factor, as likely up as down. So `mean` is the median of what the true
        # mean may be, and the mean of that is larger by √(1 + cv²).
        centre = np.hypot(self.mean, self.doubt)
        factor = centre / np.maximum(self.mean, 1e-300)
        variance = factor * self.variance + (factor * self.doubt) ** 2
        return demand_quantile(centre, variance, level, self.certain)

    @classmethod
    def stacked(cls, demands: Sequence["Demand"]) -> Self:
        return cls(*(np.array([getattr(d, f.name) for d in demands]) for f in fields(cls)))

    @classmethod
    def nothing(cls, shape: tuple[int, ...]) -> Self:
        return cls(*(np.zeros(shape) for _ in fields(cls)))

    def with_failures(self, failures: Floats, spread: Floats, spare_share: float) -> "Demand":
        """Put a forecast of the failures, which strays by c² = `spread`, in the place of these."""
        change = (failures - self.failures) * spare_share
        mean = np.maximum(self.mean + change, 0.0)
        factor = mean / np.maximum(self.mean, 1e-3)
        return replace(
            self,
            failures=failures,
            mean=mean,
            variance=np.maximum(self.variance * factor, self.variance + change),
            doubt=np.maximum(
                self.doubt * np.minimum(factor, 1.0), np.sqrt(spread) * failures * spare_share
            ),
        )

    def by_group(self, group: NDArray[np.intp], groups: int) -> "Demand":
        member = (np.arange(groups)[:, None] == group).astype(float)
        return Demand(*(member @ getattr(self, f.name) for f in fields(self)))

    def total(self) -> "Demand":
        return Demand(*(getattr(self, f.name).sum(axis=0) for f in fields(self)))

    def plus(self, other: "Demand") -> "Demand":
        """Add a demand that rests on another fit, whose error is independent of this one's."""
        total = Demand(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))
        return replace(total, doubt=np.hypot(self.doubt, other.doubt))

    def with_other(self, usage: Floats, used: float, exposure: float) -> "Demand":
        """Add the parts that go for other causes, of which `used` went in `exposure`."""
        if used <= 0 or exposure <= 0:
            return self
        other = usage * used / exposure
        return replace(
            self,
            other=self.other + other,
            mean=self.mean + other,
            variance=self.variance + other,
            doubt=np.hypot(self.doubt, other / np.sqrt(used)),
        )


def forecast_demand(
    positions: Positions,
    lifetimes: Lifetimes | None,
    interval: float = np.inf,
    takes: Takes = ONE_EACH,
) -> Demand:
    """Each position's failures, planned replacements and spares, repeats included.

    New parts are replaced at `interval`. With no `lifetimes`, nothing is taken to fail.
    """
    certain = _planned_without_failures(positions, interval)
    nothing = np.zeros_like(positions.usage)
    if lifetimes is None or not nothing.size:
        spares = takes.spares(nothing, certain)
        return Demand(nothing, certain, nothing, spares, nothing, nothing, spares)
    removals = _removals(positions, lifetimes, interval, takes)
    mean = takes.spares(removals.failures, removals.planned)
    doubt = mean * _relative_doubt(positions, lifetimes, interval, takes)
    # A failure only brings the next replacement nearer, unless it is mended without a spare.
    certain = certain if takes == ONE_EACH else nothing
    return Demand(
        removals.failures, removals.planned, nothing, mean, removals.variance, doubt, certain
    )


def first_failures(law: Law, age: Floats, usage: float | Floats) -> Floats:
    """The chance that each part now at `age` fails within `usage`; its successors are left out."""
    return np.asarray(-np.expm1(law.log_sf(age + usage) - law.log_sf(age)))


def _planned_without_failures(positions: Positions, interval: float) -> Floats:
    after = positions.usage - positions.due_in[:, None]
    count = 1 + np.floor(np.maximum(after, 0.0) / interval)
    return np.where((after >= 0) & (positions.usage > 0), count, 0.0)


def _removals(
    positions: Positions, lifetimes: Lifetimes, interval: float, takes: Takes
) -> Removals:
    usage = positions.usage
    cycle = tabulate_cycle(lifetimes.later, interval, float(usage.max()), takes)
    result = Removals(np.zeros_like(usage), np.zeros_like(usage), np.zeros_like(usage))

    def fill(rows: NDArray[np.bool_], part: Removals) -> None:
        for column in fields(Removals):
            getattr(result, column.name)[rows] = getattr(part, column.name)

    known = ~np.isnan(positions.age)
    first = known & positions.first & (lifetimes.first != lifetimes.later)
    for rows, law in ((first, lifetimes.first), (known & ~first, lifetimes.later)):
        if rows.any():
            some = positions.select(rows)
            fill(rows, removals_from_age(law, cycle, some.age, some.due_in, some.usage))
    if not known.all():
        fill(~known, removals_at_unknown_age(cycle, usage[~known]))
    return result


def _relative_doubt(
    positions: Positions, lifetimes: Lifetimes, interval: float, takes: Takes
) -> Floats:
    """The coefficient of variation that the fit gives the fleet's demand, at each horizon."""
    order = np.argsort(positions.age, kind="stable")
    count = min(len(order), SAMPLED_POSITIONS)
    picks = (np.arange(count) + 0.5) * len(order) / count
    sample = positions.select(order[picks.astype(np.intp)])

    def log_spares(variant: Lifetimes) -> Floats:
        removals = _removals(sample, variant, interval, takes)
        spares = takes.spares(removals.failures, removals.planned).sum(axis=0)
        return np.asarray(np.log(spares + 1e-9))

    log_variance = np.zeros(positions.usage.shape[1])
    for one, other in lifetimes.doubts:
        log_variance += ((log_spares(one) - log_spares(other)) / 2) ** 2
    if lifetimes.rival:
        log_variance += (log_spares(lifetimes.rival) - log_spares(lifetimes)) ** 2
    return np.sqrt(np.expm1(np.minimum(log_variance, LOG_VARIANCE_CAP)))
