"""How often a position's part is removed over some usage, given its present age.

A part goes when it fails or when it reaches its planned age, whichever is first, and a new one
follows. That is a delayed renewal process, and the spares it takes are a reward on it.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reliability.stats import Law
from reliability.stats.arrays import Floats

# Past this many cycles the mean and the variance of the count grow along straight lines.
MOST_CYCLES = 48
STEPS_PER_CYCLE = 24
FEWEST_STEPS = 62
# exp(-HAZARD_CAP) is as good as zero, and differences of capped hazards are never NaN.
HAZARD_CAP = 1e12

HAZARD_GRID = np.linspace(0.0, 1.0, 192) ** 2

_nodes, _weights = np.polynomial.legendre.leggauss(6)
NODES, WEIGHTS = (_nodes + 1) / 2, _weights / 2


@dataclass(frozen=True)
class Removals:
    """Expected failures and planned replacements, and the variance of the spares they take."""

    failures: Floats
    planned: Floats
    variance: Floats


@dataclass(frozen=True)
class Takes:
    """The share of failures, and of planned replacements, that take a spare."""

    failure: float = 1.0
    planned: float = 1.0

    def spares(self, failures: Floats, planned: Floats) -> Floats:
        return self.failure * failures + self.planned * planned


@dataclass(frozen=True)
class Cycle:
    """The removals that follow a new part, tabulated against usage."""

    usage: Floats
    table: Removals
    takes: Takes
    length: float
    failure_share: float

    def __call__(self, usage: Floats) -> Removals:
        planned = self.table.planned
        return Removals(
            np.interp(usage, self.usage, self.table.failures),
            np.interp(usage, self.usage, planned) if planned[-1] else np.zeros_like(usage),
            np.interp(usage, self.usage, self.table.variance),
        )


@lru_cache(maxsize=16)
def tabulate_cycle(law: Law, interval: float, horizon: float, takes: Takes) -> Cycle:
    """Removals up to `horizon` of new parts that are replaced at `interval` (inf: never)."""
    planned = bool(np.isfinite(interval))
    length = float(law.integral_sf(interval)) if planned else law.mean
    reach = float(law.sf(interval)) if planned else 0.0
    span = min(horizon, MOST_CYCLES * length) or length
    step = min(span / FEWEST_STEPS, length / STEPS_PER_CYCLE)
    if planned and interval <= 2 * span:
        step = interval / np.ceil(interval / step)
    size = int(np.ceil(span / step)) + 2

    # Averaging R over each step puts the cycle on a lattice and keeps its mean exact.
    edges = np.minimum(np.arange(size + 1) * step, interval)
    survival = np.diff(law.integral_sf(edges)) / step
    ends = -np.diff(survival, prepend=1.0)
    plans = np.zeros(size)
    if planned and round(interval / step) < size:
        plans[round(interval / step)] = reach
    fails = np.maximum(ends - plans, 0.0)

    renewals = _renewal_masses(ends)
    failures = np.convolve(fails, renewals)[:size]
    replacements = np.convolve(plans, renewals)[:size]
    spares = takes.spares(failures, replacements)
    mean = np.cumsum(spares)
    # The process restarts at each removal, so E[N(N − 1)] = 2·(dM ∗ M).
    variance = np.maximum(2 * np.convolve(spares, mean)[:size] + mean - mean**2, 0.0)

    # A lattice point stands for the half step on either side of it.
    usage = np.concatenate([[0.0], (np.arange(size) + 0.5) * step])
    columns = [
        np.concatenate([[0.0], c]) for c in (failures.cumsum(), replacements.cumsum(), variance)
    ]
    if horizon > usage[-1]:
        slopes = ((1 - reach) / length, reach / length, variance[-1] / usage[-1])
        rest = horizon - usage[-1]
        columns = [np.append(c, c[-1] + s * rest) for c, s in zip(columns, slopes, strict=True)]
        usage = np.append(usage, horizon)
    return Cycle(usage, Removals(*columns), takes, length, 1 - reach)


def _renewal_masses(masses: Floats) -> Floats:
    """The power series 1 / (1 − g), by Newton's doubling."""
    series = -masses
    series[0] += 1
    inverse = np.array([1 / series[0]])
    while len(inverse) < len(series):
        size = min(2 * len(inverse), len(series))
        correction = -np.convolve(series[:size], inverse)[:size]
        correction[0] += 2
        inverse = np.convolve(inverse, correction)[:size]
    return inverse


def removals_from_age(
    law: Law, cycle: Cycle, age: Floats, due_in: Floats, usage: Floats
) -> Removals:
    """Removals of parts of `law` now at `age`, and of the `cycle` that follows each.

    `age` and `due_in` (usage until the planned replacement) have a value per position;
    `usage` has a row per position and a column per horizon.
    """
    age, due_in = age[:, None], due_in[:, None]
    run = np.minimum(usage, due_in)
    start = _cumulative_hazard(law, age)
    gained = np.maximum(_cumulative_hazard(law, age + run) - start, 0.0)
    fails = np.where((start >= HAZARD_CAP) & (run > 0), 1.0, -np.expm1(-gained))
    reaches = np.where((due_in <= usage) & (usage > 0), 1 - fails, 0.0)

    # Integrating over the probability of the first failure, not over its usage, stays accurate
    # whether a life is far shorter than the horizon or far longer.
    grid = HAZARD_GRID * float((age + run).max(initial=0.0))
    hazard = start[..., None] - np.log1p(-fails[..., None] * NODES)
    failed_after = np.interp(hazard, _cumulative_hazard(law, grid), grid) - age[..., None]
    after_failure = cycle(usage[..., None] - np.clip(failed_after, 0.0, run[..., None]))

    takes = cycle.takes
    failures = fails * (1 + after_failure.failures @ WEIGHTS)
    planned = fails * (after_failure.planned @ WEIGHTS)
    square = fails * (_second_moment(after_failure, takes.failure, takes) @ WEIGHTS)
    if reaches.any():
        after_plan = cycle(usage - run)
        failures += reaches * after_plan.failures
        planned += reaches * (1 + after_plan.planned)
        square += reaches * _second_moment(after_plan, takes.planned, takes)
    variance = np.maximum(square - takes.spares(failures, planned) ** 2, 0.0)
    return Removals(failures, planned, variance)


def removals_at_unknown_age(cycle: Cycle, usage: Floats) -> Removals:
    """Removals at the long-run rate, which is what a part of unknown age gives on average."""
    removals = usage / cycle.length
    failures = removals * cycle.failure_share
    planned = removals - failures
    spares = cycle.takes.spares(failures, planned)
    # Poisson for what is less than a cycle; the cycle's own scatter for the whole ones.
    return Removals(failures, planned, np.maximum(cycle(usage).variance, np.minimum(spares, 1.0)))


def _second_moment(rest: Removals, first: float, takes: Takes) -> Floats:
    """E[(B + N)²], where B is 1 with probability `first` and N is the spares of the rest."""
    mean = takes.spares(rest.failures, rest.planned)
    return first * (1 + 2 * mean) + rest.variance + mean**2


def _cumulative_hazard(law: Law, age: Floats) -> Floats:
    with np.errstate(over="ignore", divide="ignore"):
        return np.minimum(-law.log_sf(age), HAZARD_CAP)
