"""Do the advised intervals and the spares forecast hold on simulated fleets with known laws?

    python benchmarks/planning.py [--runs 500] [intervals] [stock] [young]

Each run simulates records, fits them as the worker does (all laws, chosen by AICc), and scores
the advice against the true law. It exits with 1 if a target is missed.
"""

import argparse
import sys
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from maintenance.stats.demand import Demand, Positions, forecast_demand
from maintenance.stats.lifetimes import Lifetimes
from maintenance.stats.replacement import advise_replacement
from reliability.stats import (
    Exponential,
    Gamma,
    Law,
    Lives,
    Lognormal,
    Normal,
    Weibull,
    analyse_lives,
)
from reliability.stats.arrays import Floats

Generator = np.random.Generator
# Usage is in years of an average vehicle.
INTERVAL_CASES = [
    ("Weibull 1.5", Weibull(1.5, 1), 5),
    ("Weibull 2.5", Weibull(2.5, 1), 2),
    ("Weibull 2.5", Weibull(2.5, 1), 5),
    ("Weibull 2.5", Weibull(2.5, 1), 20),
    ("Weibull 4", Weibull(4, 1), 5),
    ("normal, CV 0.18", Normal(1, 0.18).for_planning(), 3.6),
    ("lognormal 0.4", Lognormal(0, 0.4), 5),
    ("gamma 4", Gamma(4, 0.25), 5),
    ("exponential", Exponential(1), 5),
]
# Name, law, vehicles, the oldest vehicle's years, replacement interval.
STOCK_CASES = [
    ("exponential", Exponential(3), 100, 4, np.inf),
    ("exponential, short record", Exponential(3), 150, 0.7, np.inf),
    ("Weibull 0.8", Weibull(0.8, 2), 80, 4, np.inf),
    ("Weibull 2.5", Weibull(2.5, 3), 120, 6, np.inf),
    ("Weibull 3, young fleet", Weibull(3, 5), 400, 3, np.inf),
    ("Weibull 2.5, replaced at 1.5", Weibull(2.5, 3), 150, 5, 1.5),
    ("lognormal 0.5", Lognormal(0.7, 0.5), 100, 5, np.inf),
    ("normal, 4 lives a year", Normal(0.25, 0.05).for_planning(), 30, 1, np.inf),
]
YOUNG_CASES = [
    ("Weibull 2.5", Weibull(2.5, 6), 600, 2.5),
    ("Weibull 3", Weibull(3, 5), 500, 2.5),
    ("Weibull 4", Weibull(4, 4.5), 500, 2.5),
    ("normal, CV 0.3", Normal(4.5, 1.35).for_planning(), 500, 2.5),
]


@dataclass(frozen=True)
class Run:
    """The parts that were removed, the usage that was left at each removal, the present ages."""

    life: Floats
    failed: Floats
    left: Floats
    vehicle: NDArray[np.intp]
    age: Floats

    @property
    def lives(self) -> Lives:
        running = np.zeros(len(self.age), bool)
        return Lives(np.append(self.life, self.age), np.append(self.failed, running))


def operate(rng: Generator, law: Law, age: Floats, usage: Floats, interval: float) -> Run:
    """Run each vehicle's part on from `age` for `usage`, renewing it whenever it goes."""
    age, left, removed = age.copy(), usage.copy(), []
    going = np.arange(len(age))
    while going.size:
        life = law.quantile(1 - law.sf(age[going]) * rng.random(going.size))
        end = np.minimum(life, interval)
        ends = end - age[going] <= left[going]
        age[going[~ends]] += left[going[~ends]]
        going, life, end = going[ends], life[ends], end[ends]
        left[going] -= end - age[going]
        age[going] = 0
        removed.append((end, life <= interval, left[going], going))
    life, failed, rest, vehicle = (np.concatenate(c) for c in zip(*removed, strict=True))
    return Run(life, failed, rest, vehicle, age)


def forecast(past: Run, usage: Floats, interval: float) -> Demand:
    lives = past.lives
    lifetimes = Lifetimes.of(analyse_lives(lives))
    lifetimes = lifetimes or Lifetimes.at_observed_rate(max(lives.failures, 1), lives.exposure)
    positions = Positions.replaced_at(interval, past.age, usage)
    return forecast_demand(positions, lifetimes, interval).total()


def fifty_failures(rng: Generator, law: Law) -> Lives:
    """Parts watched for a random while each, taken until 50 of them have failed."""
    life, watched = law.quantile(rng.random(2000)), rng.uniform(0, 3 * law.mean, 2000)
    parts = int(np.searchsorted(np.cumsum(life <= watched), 50)) + 1
    return Lives(np.minimum(life, watched)[:parts], (life <= watched)[:parts])


def intervals(rng: Generator, runs: int) -> bool:
    print("| true law | C_f / C_p | advised, over the optimum | run to failure, over the optimum |")
    print("|---|---|---|---|")
    excesses = []
    for name, law, ratio in INTERVAL_CASES:
        # The true cost by plain quadrature, so that it owes nothing to the optimiser under test.
        ages = np.linspace(0, 30 * law.mean, 300_001)[1:]
        worked = np.cumsum(law.sf(ages - ages[0] / 2)) * ages[0]
        cost = (1 + (ratio - 1) * law.cdf(ages)) / worked
        advised = [
            advise_replacement(analyse_lives(fifty_failures(rng, law)), 1, ratio)["age"] or ages[-1]
            for _ in range(runs)
        ]
        excesses.append(np.interp(advised, ages, cost).mean() / cost.min() - 1)
        print(f"| {name} | {ratio} | {excesses[-1]:.1%} | {cost[-1] / cost.min() - 1:.0%} |")
    print(f"Mean {np.mean(excesses):.1%}, worst {max(excesses):.1%}; the target is 5%.")
    return max(excesses) <= 0.05


def stock(rng: Generator, runs: int) -> bool:
    print("| true law | failures fitted | demand | 95% stock sufficed | without the fit's doubt |")
    print("|---|---|---|---|---|")
    shares = []
    for name, law, vehicles, years, interval in STOCK_CASES:
        rows = []
        for _ in range(runs):
            rate = rng.uniform(0.6, 1.4, vehicles)
            run_so_far = rate * rng.uniform(years / 2, years, vehicles)
            past = operate(rng, law, np.zeros(vehicles), run_so_far, interval)
            demand = forecast(past, rate, interval)
            used = len(operate(rng, law, past.age, rate, interval).life)
            sure = replace(demand, doubt=0 * demand.doubt)
            rows.append(
                (past.failed.sum(), used, used <= demand.stock()[0], used <= sure.stock()[0])
            )
        fitted, used, covered, without = np.mean(rows, axis=0)
        shares.append(covered)
        print(f"| {name} | {fitted:.0f} | {used:.0f} | {covered:.1%} | {without:.1%} |")
    print(f"From {min(shares):.1%} to {max(shares):.1%}; the target is 93% to 99%.")
    return min(shares) >= 0.93 and max(shares) <= 0.99


def young(rng: Generator, runs: int) -> bool:
    print("| true law | failures next year | forecast's mean error | last year's rate's | ratio |")
    print("|---|---|---|---|---|")
    ratios = []
    for name, law, vehicles, years in YOUNG_CASES:
        rows = []
        for _ in range(runs):
            rate = rng.uniform(0.8, 1.2, vehicles)
            run_so_far = rate * rng.uniform(years - 0.5, years, vehicles)
            past = operate(rng, law, np.zeros(vehicles), run_so_far, np.inf)
            last_year = int(np.sum(past.left < rate[past.vehicle]))
            happened = len(operate(rng, law, past.age, rate, np.inf).life)
            ours = forecast(past, rate, np.inf).failures[0]
            rows.append((happened, abs(ours - happened), abs(last_year - happened)))
        happened, error, naive = np.mean(rows, axis=0)
        ratios.append(error / naive)
        print(f"| {name} | {happened:.0f} | {error:.1f} | {naive:.1f} | {ratios[-1]:.2f} |")
    print(f"Mean ratio {np.mean(ratios):.2f}, worst {max(ratios):.2f}; the target is 0.5.")
    return max(ratios) <= 0.5


def main() -> int:
    parts = {"intervals": intervals, "stock": stock, "young": young}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--runs", type=int, default=500)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    met = [parts[name](np.random.default_rng(7), options.runs) for name in options.parts or parts]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
