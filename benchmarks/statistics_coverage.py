"""How often do the 95% bounds hold the truth, in simulations with a known law?

    python benchmarks/statistics_coverage.py [--runs 1000] [--laws weibull lognormal ...]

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
    if isinstance(truth, Weibull) and optimum:
        life = analyse_lives(lives)
        held["chosen law's b10"] = holds(truth.b10, *life["fits"][life["best"]]["bounds"]["b10"])
        lower, upper = map(float, kaplan_meier(lives).bounds(age))
        if np.isfinite(lower):
            held["Kaplan–Meier"] = holds(alive, lower, upper)
        if advised := optimal_replacement(fit.law, 1, 5).age:
            held["optimal age"] = holds(optimum, *age_bounds(fit, advised, 1, 5))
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--laws", nargs="+", choices=TRUTHS, default=list(TRUTHS))
    options = parser.parse_args()
    print(f"Standard error of each figure: {100 * (0.95 * 0.05 / options.runs) ** 0.5:.1f}")
    for name in options.laws:
        for failures in (10, 30, 300):
            for heavy in (False, True):
                found = coverage(TRUTHS[name], failures, heavy, options.runs)
                cells = [f"{k} {v:.1f}{'' if 93 <= v <= 97 else '*'}" for k, v in found.items()]
                censoring = "90% suspended" if heavy else "complete"
                print(f"{name:11} {failures:3} {censoring:13}", *cells, sep="  ", flush=True)


if __name__ == "__main__":
    main()
