"""Vehicles differ, and seasons come round: neither may pass for a finding."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from reliability.displays.words import pattern
from reliability.stats import Lives, Weibull, analyse_lives
from reliability.stats.frailty import own_shape
from reliability.stats.recurrent import Histories, trend
from reliability.stats.repeats import fleet_clock, repeats
from reliability.stats.surges import surges

WINTERS = 1 + 0.6 * np.cos(np.arange(73) * np.pi / 6)


def unlike_vehicles(rng, shape, vehicles=80):
    """Lives within a window of 8 typical ones, at rates that differ by a gamma factor."""
    scale = rng.gamma(1.5, 1 / 1.5, (vehicles, 1)) ** (-1 / shape)
    ends = (scale * rng.weibull(shape, (vehicles, 400))).cumsum(axis=1)
    starts = np.c_[np.zeros(vehicles), ends[:, :-1]]
    began = starts < 8
    return Lives((np.minimum(ends, 8) - starts)[began], (ends < 8)[began]), np.nonzero(began)[0]


@pytest.mark.parametrize(("shape", "verdict"), [(1.0, "unlike"), (0.7, "early")])
def test_parts_fail_early_only_if_they_do_so_on_each_vehicle(shape, verdict):
    rng = np.random.default_rng(1)
    fleets = [unlike_vehicles(rng, shape) for _ in range(40)]
    found = [analyse_lives(lives, laws=(), vehicles=owners) for lives, owners in fleets]
    assert all(life["fits"]["weibull"]["bounds"]["shape"][1] < 1 for life in found)
    assert [pattern(life) for life in found].count(verdict) >= 37
    assert np.mean([life["own_shape"]["value"] for life in found]) == pytest.approx(shape, rel=0.02)


def test_the_own_shape_maximises_the_likelihood_integrated_numerically():
    lives, owners = unlike_vehicles(np.random.default_rng(2), 0.9, vehicles=25)
    factors = np.geomspace(1e-7, 40, 1500)[:, None]

    def loss(point):
        shape, rate, a = np.exp(point)
        hazard = rate * lives.age**shape
        logs = lives.failed * np.log(factors * shape * hazard / lives.age) - factors * hazard
        each = np.exp(logs @ np.eye(25)[owners]) * stats.gamma.pdf(factors, a, scale=1 / a)
        total = np.log(integrate.trapezoid(each * factors, np.log(factors), axis=0)).sum()
        return -total - stats.norm.logpdf(point[2], 2, 3)

    expected = np.exp(optimize.minimize(loss, np.zeros(3)).x[0])
    assert own_shape(lives, owners, Weibull.fit(lives).law).value == pytest.approx(expected, 1e-3)


def test_vehicles_that_each_drift_their_own_way_show_no_trend():
    rng, claims, plain = np.random.default_rng(3), 0, 0
    owner = np.arange(30).repeat(60)
    for _ in range(200):
        ages = rng.beta(*rng.uniform(0.7, 1.4, (2, 30))[:, owner])
        found = trend(Histories(np.zeros(30), np.ones(30), owner, ages))
        claims, plain = claims + (found.direction != "none"), plain + (found.p_value < 0.05)
    assert claims <= 18 < 60 < plain


def daily_repeats(failing):
    vehicle, day = np.nonzero(failing)
    first, last = np.zeros(len(day)), np.full(len(day), failing.shape[1] - 1.0)
    clock = fleet_clock(day * 1.0, np.zeros(len(failing)), np.full(len(failing), last[0] + 1))
    found = repeats(vehicle, day * 1.0, first, last, 7, clock)
    return found.repeated[found.known], found.chance[found.known]


def test_repeats_are_no_more_than_chance_where_vehicles_and_seasons_merely_differ():
    rng = np.random.default_rng(4)
    rate = 0.012 * rng.gamma(2, 0.5, (300, 1)) * (1 + 0.6 * np.cos(np.arange(1500) / 58.1))
    failing = rng.random(rate.shape) < rate
    repeated, chance = daily_repeats(failing)
    assert repeated.mean() > 1.4 * (1 - (1 - failing.mean()) ** 7)
    assert repeated.sum() / chance.sum() == pytest.approx(1, abs=0.08)
    again = np.roll(failing & (rng.random(rate.shape) < 0.2), 3, axis=1)
    repeated, chance = daily_repeats(failing | again)
    assert repeated.sum() / chance.sum() > 1.5


def warned(counts):
    found = surges(counts * 1.0, np.ones(counts.shape))
    return np.mean([bool(surge and surge.p_value < 0.05) for surge in found])


@pytest.mark.parametrize(
    "rate",
    [100 * WINTERS, 100 * 1.01 ** np.arange(73), np.r_[np.full(70, 1e5), np.full(3, 1.15e5)]],
    ids=["winter", "slow drift", "certain but small"],
)
def test_what_was_foreseen_or_does_not_matter_is_no_surge(rate):
    assert warned(np.random.default_rng(5).poisson(rate, (200, 73))) <= 0.03


def test_a_doubling_is_a_surge_even_in_the_quiet_season_but_not_once_it_is_over():
    rng, rate = np.random.default_rng(6), 100 * WINTERS[:67]
    assert warned(rng.poisson(rate * np.r_[np.ones(65), 2, 2], (100, 67))) >= 0.9
    assert warned(rng.poisson(rate * np.r_[np.ones(61), 2, 2, np.ones(4)], (100, 67))) <= 0.03
