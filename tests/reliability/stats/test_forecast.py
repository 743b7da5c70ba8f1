"""Against simulated counts whose true rates are known."""

import numpy as np
import pytest
from scipy import stats

from reliability.stats import Weibull
from reliability.stats.ageing import Stretches, implied_failures
from reliability.stats.forecast import follow
from reliability.stats.forecast_bounds import (
    amount_bounds,
    amount_errors,
    chance_of_at_least,
    count_bounds,
    dispersion,
)
from reliability.stats.gaps import missing_months
from reliability.stats.shares import proneness

WINTER = np.tile([3.0, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2], 6) * 40


@pytest.fixture
def rng():
    return np.random.default_rng(5)


def test_a_steady_rate_is_forecast_better_than_by_last_year(rng):
    counts = rng.poisson(10, (300, 60))
    year = follow(counts).paths[:, -1].sum(axis=1)
    assert year.mean() == pytest.approx(120, rel=0.01)
    assert np.abs(year - 120).mean() < 0.9 * np.abs(counts[:, -12:].sum(axis=1) - 120).mean()


def test_the_season_is_learned(rng):
    assert follow(rng.poisson(WINTER)).paths[0, -1] == pytest.approx(WINTER[:12], rel=0.2)


def test_a_new_level_is_followed_sooner_than_by_last_year(rng):
    counts = rng.poisson(np.r_[np.full(40, 100), np.full(5, 200)])
    assert counts[-12:].mean() + 20 < follow(counts).paths[0, -1, 0] < 200


def test_a_fleet_that_has_just_doubled_fails_nearly_twice_as_often(rng):
    found = follow(rng.poisson(100, 36), fleet=np.r_[np.full(36, 50), 100])
    assert 155 < found.paths[0, -1].mean() < 210


@pytest.mark.parametrize("seed", range(5))
def test_no_origin_knows_what_came_after_it(seed):
    rng = np.random.default_rng(seed)
    counts = rng.poisson(rng.gamma(2, 10 ** rng.uniform(-2, 2), 50))
    origin = rng.integers(1, 50)
    whole, cut = follow(counts).paths, follow(counts[:origin]).paths
    assert whole[0, origin] == pytest.approx(cut[0, -1])
    assert (whole >= 0).all()
    known = dispersion(counts, whole, 3)[0, origin]
    assert known == pytest.approx(dispersion(counts[:origin], cut, 3)[0, -1])


def test_months_lost_from_a_log_are_found_and_a_quiet_season_is_not(rng):
    counts = rng.poisson(np.tile([90, 90, 90, 90, 90, 90, 10, 90, 90, 90, 90, 90], 4))
    counts[[38, 39]] = 2, 0
    missing = missing_months(counts)
    assert np.flatnonzero(missing).tolist() == [38, 39]
    assert follow(counts, seen=~missing).paths[0, -1].sum() == pytest.approx(1000, rel=0.08)


def test_a_law_that_foretold_the_rise_is_trusted_and_one_that_did_not_is_dropped(rng):
    rising = np.arange(1, 43) ** 2 / 30
    trusted = follow(rng.poisson(rising[:30]), law=rising)
    assert trusted.paths[0, -1].sum() == pytest.approx(rising[30:].sum(), rel=0.15)
    dropped = follow(rng.poisson(20, 30), law=rising)
    assert dropped.paths[0, -1].sum() == pytest.approx(240, rel=0.15)


def test_bounds_hold_for_rates_that_drift(rng):
    counts = rng.poisson(60 * np.exp(rng.normal(0, 0.05, (400, 72)).cumsum(axis=1)))
    paths = follow(counts[:, :60]).paths
    spread, came = dispersion(counts[:, :60], paths, 12)[:, -1], counts[:, 60:].sum(axis=1)
    lower, upper = count_bounds(paths[:, -1].sum(axis=1), spread)
    assert 0.92 < np.mean((lower <= came) & (came <= upper)) < 0.99


def test_bounds_and_chances_are_scipys():
    counts = stats.nbinom(25, 25 / (25 + 40))
    assert count_bounds(40, 1 / 25) == counts.interval(0.95)
    assert chance_of_at_least(50, 40, 1 / 25) == pytest.approx(counts.sf(49))
    costs = stats.lognorm(0.8, scale=50)
    assert amount_bounds(costs.mean(), costs.var()) == pytest.approx(costs.interval(0.95))


def test_vehicles_are_told_apart_only_where_they_differ(rng):
    exposure, true = np.ones((60, 48)), np.repeat([0.5, 1.5], 30)
    assert proneness(rng.poisson(exposure), exposure)[:, -1] == pytest.approx(1, abs=0.25)
    found = proneness(rng.poisson(exposure * true[:, None]), exposure)[:, -1]
    assert found.reshape(2, 30).mean(axis=1) == pytest.approx([0.5, 1.5], abs=0.15)


def test_implied_failures_are_the_hazard_gathered():
    # From new to the age 20 in 4 days, with H(t) = (t / 10)².
    part = Stretches(*np.array([[0.0], [20], [0], [4]]), group=np.array([0]))
    found = implied_failures(Weibull(2, 10), part, np.array([0.0, 2, 4, 6]), 1)
    assert found[0] == pytest.approx([1, 3, 0])


def test_bounds_of_cost_learn_how_far_it_has_strayed(rng):
    costs = 500 * rng.lognormal(0, 0.6, (200, 60))
    found = amount_errors(costs, np.full((200, 61, 12), 500.0), 1, np.zeros((200, 61)))
    assert np.median(found[:, -1]) == pytest.approx(
        stats.lognorm(0.6).var() / np.exp(0.36), rel=0.1
    )
