"""What following the advice on replacing vehicles costs, on simulated fleets of 100.

python -m benchmarks.vehicle_economics [FLEETS]

A life is set against the true best life of a usual vehicle. Verdicts are asked each year of 200 new
vehicles, and set against giving them all that best life, and against a seer who knows each one's
true costs from its first day and sells the dearer ones at once.
"""

import sys

import numpy as np

from maintenance.stats.economic_life import economic_life, likely_curves
from tests.support.ageing_fleets import WORLDS, World


def trial(world: World, seed: int) -> list[float]:
    """The four excess costs, and whether the bounds on the cost of a year held."""
    rng = np.random.default_rng(seed)
    fit, factor, true = world.fitted(rng), world.factors(rng, 200), world.cycle()
    followed = world.yearly(factor, world.follow(fit, factor, rng))
    plain = fit.costs.sum(0) / np.maximum(fit.exposure.sum(0), 1)
    life, plain_life = (economic_life(world.capital, m)[0] or len(m) for m in (fit.yearly, plain))
    lower, upper = np.quantile(likely_curves(world.capital, fit)[:, life - 1], [0.025, 0.975])
    return [
        true[life - 1] / true.min() - 1,
        true[plain_life - 1] / true.min() - 1,
        followed / world.yearly(factor, np.full(len(factor), true.argmin() + 1)) - 1,
        followed / world.optimum(factor) - 1,
        lower <= true[life - 1] <= upper,
    ]


def main(fleets: int) -> None:
    print("Cost over the optimum: the mean, and the worst fleet. Plain: mean costs by age.")
    names = ("advised life", "plain life", "verdicts", "against the seer")
    print(f"{'':28}{''.join(f'{name:>20}' for name in names)}  95% held")
    for name, world in WORLDS.items():
        *excess, held = np.transpose([trial(world, seed) for seed in range(fleets)])
        cells = (f"{each.mean():.2%} {each.max():6.2%}" for each in excess)
        print(f"{name:28}{''.join(f'{cell:>20}' for cell in cells)}  {held.mean():.0%}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
