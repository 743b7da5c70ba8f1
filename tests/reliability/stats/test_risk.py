"""Against simulated vehicles whose true rates are known."""

import numpy as np
import pytest

from reliability.stats.risk import vehicle_risk

ALWAYS = np.ones((200, 48))
OLD = np.full(200, 100.0)


@pytest.fixture
def rng():
    return np.random.default_rng(3)


def test_vehicles_that_are_alike_stay_so(rng):
    found = vehicle_risk(rng.poisson(0.5 * ALWAYS), ALWAYS, rng.uniform(48, 150, 200))
    assert found.ratio.std() < 0.1
    assert found.spread < 0.15


def test_a_plough_leads_in_winter_and_a_mower_in_summer(rng):
    winter = np.tile([2, 2, 2, 1, 0.3, 0.3, 0.3, 0.3, 0.3, 1, 2, 2], 4)
    rates = np.repeat([winter, np.roll(winter, 6)], 100, axis=0)
    found = vehicle_risk(rng.poisson(rates), ALWAYS, OLD)
    ploughs, mowers = found.ratio.reshape(2, 100, 12).mean(axis=1)
    assert ploughs[0] > 3 * mowers[0]
    assert mowers[6] > 3 * ploughs[6]
    assert found.causes["season"][:100].mean() > 1.3


def test_a_silent_vehicle_is_taken_to_stand_where_others_did(rng):
    parked = np.r_[rng.integers(20, 44, 60), np.full(140, 48)]
    found = vehicle_risk(rng.poisson(2.0 * (np.arange(48) < parked[:, None])), ALWAYS, OLD)
    assert found.ratio[:60, 0].mean() < 0.1 * found.ratio[60:, 0].mean()


def test_age_tells_vehicles_apart_before_their_own_few_failures_do(rng):
    age = np.repeat([50.0, 200.0], 100)
    rates = (age[:, None] - np.arange(48, 0, -1) + 12) / 3000
    young, old = vehicle_risk(rng.poisson(rates), ALWAYS, age).ratio[:, 0].reshape(2, 100)
    assert old.mean() / young.mean() == pytest.approx(212 / 62, rel=0.35)


def test_failures_that_come_in_runs_are_seen_to_hit_fewer_vehicles(rng):
    counts = rng.poisson(rng.gamma(1.0, 1.0, ALWAYS.shape))
    assert vehicle_risk(counts, ALWAYS, OLD).spread == pytest.approx(1.0, abs=0.3)


@pytest.mark.parametrize("seed", range(20))
def test_any_small_log_gives_finite_ratios(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 6), rng.integers(1, 40)
    exposure = rng.random(shape) * (rng.random(shape) < rng.random())
    counts = rng.poisson(exposure * 10 ** rng.uniform(-2, 3, (shape[0], 1)))
    found = vehicle_risk(counts, exposure, rng.uniform(0, 60, shape[0]))
    assert found.ratio.shape == (shape[0], 12)
    assert np.isfinite(np.log(found.ratio)).all()
