"""How well residual life is foreseen on simulated parts whose true lives are known.

Each fleet has 100 parts, measured five times by a third to two thirds of their lives. The
baseline gives every part the fleet's true mean life, as an interval by age alone would.

    python benchmarks/condition.py
"""

import numpy as np

from maintenance.stats.drift import Series, fit_trend
from maintenance.stats.residual_life import Scatter, project
from maintenance.stats.wear_life import fleet_wear, speeds_up

FLEETS, PARTS, MEASUREMENTS = 10, 100, 5
GRID = np.linspace(0, 4, 2001)
# Name, method, gauge error and wander over a life (as shares of the allowed wear), delay, exponent.
CASES = (
    ("Wandering rate", "mean_slope", 0.0, 0.06, 0.0, 1.0),
    ("Gauge error", "mean_slope", 0.01, 0.0, 0.0, 1.0),
    ("Gauge error", "least_squares", 0.01, 0.0, 0.0, 1.0),
    ("Both, after a delay", "least_squares", 0.01, 0.04, 0.2, 1.0),
    ("Both, speeding up", "power", 0.01, 0.04, 0.0, 1.8),
    ("Both, speeding up", "mean_slope", 0.01, 0.04, 0.0, 1.8),
)


def simulate(
    rng: np.random.Generator, gauge: float, wander: float, delay: float, exponent: float
) -> tuple[Series, float]:
    """A part's measurements, and the age at which it really reaches the limit."""
    run = np.maximum(GRID * rng.normal(1, 0.15) - delay, 0) / (1 - delay)
    steps = rng.normal(0, wander * np.sqrt(GRID[1]), GRID.size) * (run > 0)
    wear = run**exponent + np.cumsum(steps)
    ages = np.linspace(0, rng.uniform(1 / 3, 2 / 3), MEASUREMENTS)
    ages[1:-1] += rng.uniform(-0.3, 0.3, MEASUREMENTS - 2) * ages[1]
    measured = np.interp(ages, GRID, wear) + rng.normal(0, gauge, MEASUREMENTS)
    return Series(ages, measured, 0.0), float(GRID[np.argmax(wear >= 1)])


def main() -> None:
    print("| wear | trend | life within the 95% bounds | worn out before the lower bound", end="")
    print(" | median error | by age alone | error of the fleet's B10 | fleets warned |")
    print("|---" * 8 + "|")
    for name, method, *truth in CASES:
        rng = np.random.default_rng(8)
        rows, b10_errors, warned = [], [], 0
        for _ in range(FLEETS):
            series, lives = zip(*(simulate(rng, *truth) for _ in range(PARTS)), strict=True)
            parts = [(each, fit_trend(each, method)) for each in series]
            fleet, scatter = fleet_wear(parts), Scatter.pooled(trend for _, trend in parts)
            assert fleet is not None
            warned += method != "power" and speeds_up(parts)
            b10_errors.append((fleet.life_at(0.1) or np.nan) / np.quantile(lives, 0.1) - 1)
            for (each, trend), life in zip(parts, lives, strict=True):
                found, left = project(each, trend, fleet, scatter), life - each.usage[-1]
                lower, upper = found.bounds
                early = left < (lower or 0)
                rows.append(
                    (
                        found.bounded and not early and left <= (upper or np.inf),
                        early,
                        abs((found.residual or np.inf) / left - 1),
                        abs((np.mean(lives) - life) / left),
                    )
                )
        held, too_late, error, baseline = np.array(rows).T
        figures = (held.mean(), too_late.mean(), np.median(error), np.median(baseline))
        shown = " | ".join(f"{figure:.1%}" for figure in figures)
        print(f"| {name} | `{method}` | {shown} | {np.mean(b10_errors):+.1%} | {warned} |")


if __name__ == "__main__":
    main()
