"""Detection and false-alarm rates of the comparisons, on simulated fleets with known truth.

    python -m benchmarks.comparisons [--fleets N] [depots conditions seasons measures]

Each row gives a plain baseline from the same fleets beside Meantime's figure.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from benchmarks import planted
from reliability.stats import Lives, NoFit
from reliability.stats.conditions import mean_life_factors, rate_factors
from reliability.stats.homogeneity import homogeneity, log_rank
from reliability.stats.life_model import FleetLives, fit_life_model
from reliability.stats.measures import before_and_after
from reliability.stats.repair_quality import judge_depots

Trial = Callable[[Generator], dict[str, float]]
UNEVEN = (15, 40, 25, 15, 10, 8, 5, 2)
SHAPES_AND_SCALES = ((1.0, 90), (1.5, 130), (2.0, 100), (2.5, 170), (3.0, 120), (1.3, 400))


@dataclass(frozen=True)
class Case:
    """A fleet of six components; `repairs` acts at depot 0 on the first `affected` of them."""

    sizes: tuple[int, ...] = UNEVEN
    usage: float = 300
    spread: float = 0.0
    repairs: float = 1.0
    affected: int = 6
    surroundings: float = 1.0
    rough: float = 1.0
    lognormal: bool = False

    def simulate(self, rng: Generator) -> list[FleetLives]:
        vehicles = planted.fleet(rng, self.sizes, usage=self.usage, spread=self.spread)
        return [
            planted.component(
                rng,
                vehicles,
                planted.lognormal(1 / shape, scale)
                if self.lognormal
                else planted.weibull(shape, scale),
                repairs=self.repairs if (i - 2) % 6 < self.affected else 1.0,
                surroundings=self.surroundings,
                rough=self.rough,
            )
            for i, (shape, scale) in enumerate(SHAPES_AND_SCALES)
        ]

    def depots(self, rng: Generator) -> dict[str, float]:
        samples = self.simulate(rng)
        models = {}
        for i, sample in enumerate(samples):
            with suppress(NoFit):
                models[i] = fit_life_model(sample)
        judged = judge_depots(models)
        rows = [row for group in (judged.overall, *judged.components.values()) for row in group]
        blamed = {row.depot for row in rows if row.verdict == "poor"}
        guilty = {0} if self.repairs < 1 else set()
        plain = {depot for sample in samples for depot in _plainly_blamed(sample)}
        found = {"found": 0 in blamed, "plain found": 0 in plain} if guilty else {}
        return {"false": bool(blamed - guilty), "plain false": bool(plain - guilty), **found}

    def first_lives(self, rng: Generator) -> dict[str, float]:
        firsts = [sample.select(sample.first) for sample in self.simulate(rng)]
        tests = [homogeneity(sample.lives, sample.depot).p_value for sample in firsts]
        plain = [log_rank(sample.lives, sample.depot).test.p_value for sample in firsts]
        return {
            "differ": float(np.mean([p is not None and p < 0.05 for p in tests])),
            "plain differ": float(np.mean(np.array(plain) < 0.05)),
        }

    def conditions(self, rng: Generator) -> dict[str, float]:
        models = []
        for sample in self.simulate(rng):
            with suppress(NoFit):
                models.append(fit_life_model(sample))
        factor = mean_life_factors(models).get(("road", 1))
        if factor is None or factor.lower is None or factor.upper is None:
            return {"shown": 0, "withheld": 1}
        return {
            "shown": not factor.lower <= 1 <= factor.upper,
            "covered": factor.lower <= self.rough <= factor.upper,
            "withheld": 0,
        }


def _plainly_blamed(sample: FleetLives) -> list[int]:
    """The baseline: each depot's later lives against the rest, by log-rank at 5%."""
    later = sample.select(~sample.first)
    ranks = {depot: log_rank(later.lives, later.depot == depot) for depot in set(later.depot)}
    return [
        depot
        for depot, rank in ranks.items()
        if rank.test.p_value < 0.05 and rank.observed[-1] > rank.expected[-1]
    ]


def seasons(years: int, rate: float, winter: float = 1.0, shocks: float = 0.0) -> Trial:
    def trial(rng: Generator) -> dict[str, float]:
        months = planted.months(rng, depots=4, years=years, rate=rate, winter=winter, shocks=shocks)
        season = planted.season(months.month)
        factor = rate_factors(months, season, reference=2)[0]
        counts, usage = np.bincount(season, months.failures), np.bincount(season, months.exposure)
        share, total = usage[0] / (usage[0] + usage[2]), counts[0] + counts[2]
        plain = abs(counts[0] - share * total) > 1.96 * np.sqrt(total * share * (1 - share))
        if factor.lower is None or factor.upper is None:
            return {"shown": 0, "plain shown": plain}
        return {
            "shown": not factor.lower <= 1 <= factor.upper,
            "plain shown": plain,
            "covered": factor.lower <= winter <= factor.upper,
        }

    return trial


def measure(parts: int, ratio: float) -> Trial:
    """Parts before are followed for 150, and those after for 90; the old scale is 100."""

    def trial(rng: Generator) -> dict[str, float]:
        after = np.arange(2 * parts) >= parts
        life = 100 * rng.weibull(2, 2 * parts) * np.where(after, ratio, 1)
        limit = np.where(after, 90, 150) * rng.uniform(0.5, 1, 2 * parts)
        lives = Lives(np.minimum(life, limit), life < limit)
        result = before_and_after(lives, after, np.zeros_like(after), limit[after], ~after[after])
        if result.verdict == "unknown":
            return {"worked": 0, "worse": 0}
        return {
            "worked": result.verdict == "worked",
            "worse": result.verdict == "worse",
            "covered": (result.ratio.lower or 0) <= ratio <= (result.ratio.upper or np.inf),
        }

    return trial


def trials() -> Iterator[tuple[str, str, Trial]]:
    small, two = (4, 6, 3, 5), (30, 30)
    for name, case in {
        "nothing planted": Case(),
        "nothing planted, 18 vehicles": Case(small),
        "nothing planted, young fleet": Case(usage=120),
        "nothing planted, two depots": Case(two),
        "nothing planted, lognormal lives": Case(lognormal=True),
        "vehicles differ by 25%": Case(spread=0.25),
        "rough roads x0.6, recorded": Case(rough=0.6),
        "one depot's surroundings x0.6, unrecorded": Case(surroundings=0.6),
        "one depot's repairs x1.6": Case(repairs=1.6),
        "repairs x0.5 on one component": Case(repairs=0.5, affected=1),
        "repairs x0.6 on two components": Case(repairs=0.6, affected=2),
        "repairs x0.6 on all": Case(repairs=0.6),
        "repairs x0.8 on all": Case(repairs=0.8),
        "repairs x0.6 on all, 18 vehicles": Case(small, repairs=0.6),
    }.items():
        yield "depots", name, case.depots
    yield "first", "nothing planted", Case().first_lives
    yield "first", "nothing planted, young fleet", Case(usage=120).first_lives
    yield "first", "one depot x0.6", Case(surroundings=0.6).first_lives
    for name, case in {
        "nothing planted": Case(),
        "nothing planted, 18 vehicles": Case(small),
        "vehicles differ by 25%": Case(spread=0.25),
        "the roughest depot's repairs x0.6": Case(repairs=0.6),
        "rough roads x0.8": Case(rough=0.8),
    }.items():
        yield "conditions", name, case.conditions
    yield "seasons", "nothing planted, 3 years", seasons(3, 5)
    yield "seasons", "nothing planted, 1 year", seasons(1, 5)
    yield "seasons", "nothing planted, 30 failures", seasons(3, 0.16)
    yield "seasons", "months differ by 20%", seasons(3, 20, shocks=0.2)
    yield "seasons", "winter x0.7, 3 years", seasons(3, 5, winter=0.7)
    for parts, ratio in ((10, 1.0), (60, 1.0), (10, 2.0), (60, 1.5)):
        yield "measures", f"{parts} parts a side, life x{ratio}", measure(parts, ratio)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*")
    parser.add_argument("--fleets", type=int, default=500)
    parser.add_argument("--seed", type=int, default=2024)
    options = parser.parse_args()
    for number, (topic, name, trial) in enumerate(trials()):
        if options.topics and topic not in options.topics:
            continue
        rng, began = np.random.default_rng([options.seed, number]), time.process_time()
        outcomes = [trial(rng) for _ in range(options.fleets)]
        keys = dict.fromkeys(key for outcome in outcomes for key in outcome)
        rates = (f"{key} {np.mean([o[key] for o in outcomes if key in o]):.1%}" for key in keys)
        spent = 1000 * (time.process_time() - began) / options.fleets
        print(f"{topic:<11}{name:<44}{', '.join(rates)}  ({spent:.0f} ms a fleet)", flush=True)


if __name__ == "__main__":
    main()
