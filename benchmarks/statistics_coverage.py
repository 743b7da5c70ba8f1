"""How often do the 95% bounds hold the truth, in simulations with a known law?

    python benchmarks/statistics_coverage.py [--runs 1000] [--laws weibull ...] [--failures 10 ...]

Each run watches a fleet that enters service gradually until its r-th failure. Heavy censoring
leaves 90% of lives suspended. A figure outside 93 to 97% is starred; an open side counts as held.
"""

import argparse
from collections import defaultdict

import numpy as np

from maintenance.stats.replacement import age_bounds, optimal_replacement
from reliability.stats import (
    Exponential,
    Gamma,
    Law,
    Lives,
    Lognormal,
    NoFit,
    Normal,
    Weibull,
    analyse_lives,
    kaplan_meier,
    rates,
)
from reliability.stats.goodness import goodness_of_fit
from reliability.stats.recurrent import Histories, mean_cumulative

TRUTHS = {
    law.name: law
    for law in (Weibull(2, 100), Exponential(100), Normal(100, 20), Lognormal(4, 0.6), Gamma(3, 30))
}


def simulate(truth: Law, failures: int, heavy: bool, rng: np.random.Generator) -> Lives:
    if not heavy:
        return Lives(truth.sample(rng, failures))
    life, pace = truth.sample(rng, 10 * failures), rng.uniform(0.3, 1, 10 * failures)
    stop = np.partition(life / pace, failures - 1)[failures - 1]
    return Lives(np.minimum(life, stop * pace), life / pace <= stop)


def holds(value: float, lower: float | None, upper: float | None) -> bool:
    return (lower is None or lower <= value) and (upper is None or value <= upper)


def one_run(truth: Law, lives: Lives, age: float, optimum: float | None) -> dict[str, bool]:
    fit, alive = truth.fit(lives), float(truth.sf(age))
    held = {name: holds(getattr(truth, name), *ends) for name, ends in fit.bounds().items()}
    held["R(t)"] = holds(alive, *map(float, fit.survival_bounds(age)))
    if isinstance(truth, Exponential):
        mtbf = rates.mtbf(lives.exposure, lives.failures)
        held["MTBF"] = holds(truth.mean, mtbf.lower, mtbf.upper)
    plain = fit.bounds(corrected=False)["b10"]
    held["(uncorrected b10)"] = holds(truth.b10, *plain)
    life = analyse_lives(lives)
    held["chosen law's b10"] = holds(truth.b10, *life["fits"][life["best"]]["bounds"]["b10"])
    if optimum and (advised := optimal_replacement(fit.law, 1, 5).age):
        held["optimal age"] = holds(optimum, *age_bounds(fit, advised, 1, 5))
    if isinstance(truth, Weibull):
        lower, upper = map(float, kaplan_meier(lives).bounds(age))
        if np.isfinite(lower):
            held["Kaplan–Meier"] = holds(alive, lower, upper)
    if (rejected := goodness_of_fit(fit, lives).rejected) is not None:
        held["fit accepted"] = not rejected
    return held


def coverage(truth: Law, failures: int, heavy: bool, runs: int) -> dict[str, float]:
    rng, held = np.random.default_rng([failures, heavy]), defaultdict(list)
    # R is checked amid the failures that are seen.
    age = float(truth.quantile(0.05 if heavy else 0.5))
    optimum, refused = optimal_replacement(truth, 1, 5).age, 0
    for _ in range(runs):
        try:
            found = one_run(truth, simulate(truth, failures, heavy, rng), age, optimum)
        except NoFit:
            refused += 1
            continue
        for name, inside in found.items():
            held[name].append(inside)
    if refused:
        print(f"({refused} runs of the next row gave no fit)")
    return {name: 100 * float(np.mean(values)) for name, values in held.items()}


def repairs_coverage(failures: int, runs: int) -> dict[str, float]:
    """40 vehicles that fail at a steady rate of 1, with lognormal repairs."""
    rng, repair = np.random.default_rng(failures), Lognormal(-4, 0.8)
    held: dict[str, list[bool]] = defaultdict(list)
    for _ in range(runs):
        end = rng.uniform(0.5, 1.5, 40) * failures / 40
        unit = np.repeat(np.arange(40), rng.poisson(end))
        histories = Histories(np.zeros(40), end, unit, rng.uniform(0, end[unit]))
        mtbf = rates.mtbf(end.sum(), len(unit))
        found = rates.inherent_availability(mtbf, 1, repair.sample(rng, len(unit)))
        held["availability"].append(holds(1 / (1 + repair.mean), found.lower, found.upper))
        age = failures / 40
        held["mean cumulative"].append(
            holds(age, *map(float, mean_cumulative(histories).bounds(age)))
        )
    return {name: 100 * float(np.mean(values)) for name, values in held.items()}


def show(title: str, found: dict[str, float]) -> None:
    cells = [f"{name} {x:.1f}{'' if 93 <= x <= 97 else '*'}" for name, x in found.items()]
    print(title, *cells, sep="  ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--laws", nargs="*", choices=TRUTHS, default=list(TRUTHS))
    parser.add_argument("--failures", nargs="*", type=int, default=[10, 30, 300])
    options = parser.parse_args()
    print(f"Standard error of each figure: {100 * (0.95 * 0.05 / options.runs) ** 0.5:.1f}")
    for name in options.laws:
        for failures in options.failures:
            for heavy in (False, True):
                found = coverage(TRUTHS[name], failures, heavy, options.runs)
                show(f"{name:11} {failures:3} {'90% suspended' if heavy else 'complete':13}", found)
    for failures in options.failures:
        show(f"{'repairs':11} {failures:3}", repairs_coverage(failures, options.runs))


if __name__ == "__main__":
    main()
