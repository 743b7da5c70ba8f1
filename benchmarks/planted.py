"""Simulated lives and monthly counts with known effects, for judging the comparisons."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from reliability.stats import Lives
from reliability.stats.conditions import Months
from reliability.stats.life_model import FleetLives

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Draw = Callable[[Generator, int], Floats]


@dataclass(frozen=True)
class Fleet:
    """Each vehicle's depot, usage run, road class and own life factor."""

    depot: Indices
    usage: Floats
    road: Indices
    luck: Floats


def fleet(rng: Generator, sizes: Sequence[int], *, usage: float = 300, spread: float = 0) -> Fleet:
    """Depots differ in their share of rough roads. `spread` is the σ of vehicles' ln(life)."""
    depot = np.repeat(np.arange(len(sizes)), sizes)
    rough = rng.random(len(depot)) < np.linspace(0.8, 0.1, len(sizes))[depot]
    run = usage * rng.uniform(0.4, 1.0, len(depot))
    return Fleet(depot, run, rough.astype(np.intp), rng.lognormal(0, spread, len(depot)))


def weibull(shape: float, scale: float) -> Draw:
    return lambda rng, size: scale * rng.weibull(shape, size)


def lognormal(sigma: float, median: float) -> Draw:
    return lambda rng, size: median * rng.lognormal(0, sigma, size)


def component(
    rng: Generator,
    vehicles: Fleet,
    draw: Draw,
    *,
    repairs: float = 1.0,
    surroundings: float = 1.0,
    rough: float = 1.0,
) -> FleetLives:
    """Renew one part to the end of each vehicle's usage.

    At depot 0, `repairs` multiplies later lives and `surroundings` all lives, unrecorded.
    `rough` multiplies all lives on rough roads. Later lives are 0.8 of first ones everywhere.
    """
    at_zero = vehicles.depot == 0
    factor = vehicles.luck * np.where(at_zero, surroundings, 1) * np.where(vehicles.road, rough, 1)
    who, left = np.arange(len(factor)), vehicles.usage
    rounds: list[tuple[Floats, NDArray[np.bool_], NDArray[np.bool_], Indices]] = []
    while len(who):
        life = draw(rng, len(who)) * factor[who]
        if rounds:
            life *= 0.8 * np.where(at_zero[who], repairs, 1)
        failed = life < left
        rounds.append((np.minimum(life, left), failed, np.full(len(who), not rounds), who))
        who, left = who[failed], (left - life)[failed]
    age, failed, first, who = (np.concatenate(column) for column in zip(*rounds, strict=True))
    return FleetLives(
        Lives(age, failed), first, who, vehicles.depot[who], {"road": vehicles.road[who]}
    )


def months(
    rng: Generator,
    *,
    depots: int,
    years: int,
    rate: float,
    winter: float = 1.0,
    shocks: float = 0.0,
) -> Months:
    """Counts that grow by 15% a year. `shocks` is the σ of ln(rate) common to a month's depots."""
    depot, month = (grid.ravel() for grid in np.indices((depots, 12 * years)))
    exposure = rng.uniform(0.7, 1.3, len(month))
    mean = rate * exposure * rng.lognormal(0, 0.3, depots)[depot] * 1.15 ** (month / 12)
    mean *= rng.lognormal(0, shocks, 12 * years)[month] / np.where(season(month) == 0, winter, 1)
    return Months(depot, month, exposure, rng.poisson(mean).astype(float))


def season(month: Indices) -> Indices:
    """0 for December to February, and 2 for June to August."""
    return (month + 1) % 12 // 3
