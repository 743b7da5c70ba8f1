import numpy as np
import pytest

from maintenance.stats.drift import Series, fit_trend
from maintenance.stats.wear_life import FleetWear, Normal, fleet_wear, speeds_up

RATE = Normal(0.02, 0.004)
FLEET = FleetWear(50, Normal(0, 0.03), (0.0, 10.0, 20.0), RATE, RATE, warning_zone=0.25)


def test_the_life_distribution_agrees_with_simulated_parts():
    rng, n = np.random.default_rng(5), 100_000
    lives = rng.choice([0, 10, 20], n) + (1 - rng.normal(0, 0.03, n)) / rng.normal(0.02, 0.004, n)
    ages = [40, 55, 70, 100]
    assert FLEET.worn_out(ages) == pytest.approx([np.mean(lives <= age) for age in ages], abs=0.005)
    assert FLEET.life_at(0.1) == pytest.approx(np.quantile(lives, 0.1), rel=0.005)


@pytest.mark.parametrize("risk", [0.01, 0.05, 0.2])
def test_at_the_advised_period_that_share_of_simulated_parts_pass_unnoticed(risk):
    rng, n = np.random.default_rng(6), 100_000
    period = FLEET.inspection_period(risk)
    rates, phase = rng.normal(0.02, 0.004, n), rng.uniform(0, period, n)
    last_look = phase + np.floor((1 / rates - phase) / period) * period
    assert np.mean(last_look * rates < 0.75) == pytest.approx(risk, rel=0.1)


def test_without_scatter_the_period_is_the_stay_in_the_zone_over_one_less_the_risk():
    steady = FleetWear(9, Normal(0, 0), (0.0,), Normal(0.02, 0), Normal(0.02, 0), 0.25)
    assert steady.inspection_period(0.05) == pytest.approx(12.5 / 0.95)


def test_the_life_is_known_before_any_part_has_worn_out():
    rng, n = np.random.default_rng(7), 400
    start, delay = rng.normal(0, 0.02, n), rng.uniform(5, 15, n)
    rate, usage = rng.normal(0.015, 0.002, n), np.arange(0, 41, 4.0)
    series = [
        Series(usage, s + r * np.maximum(usage - d, 0) + rng.normal(0, 0.003, usage.size), 0)
        for s, d, r in zip(start, delay, rate, strict=True)
    ]
    assert max(s.wear.max() for s in series) < 1
    fleet = fleet_wear([(s, fit_trend(s)) for s in series])
    lives = delay + (1 - start) / rate
    assert fleet.delay == pytest.approx(10, abs=1.5)
    for share in (0.1, 0.5):
        assert fleet.life_at(share) == pytest.approx(np.quantile(lives, share), rel=0.04)


def test_wear_that_speeds_up_is_inspected_by_its_rate_near_the_limit():
    usage = np.arange(0, 41, 10.0)
    series = Series(usage, (usage / 50) ** 2, 0)
    fleet = fleet_wear([(series, fit_trend(series, "power"))])
    assert fleet.mean_life == pytest.approx(50, rel=1e-4)
    assert fleet.inspection_period() == pytest.approx(50 * (1 - 0.75**0.5) / 0.95, rel=1e-3)


def test_parts_that_have_not_moved_give_no_fleet_rate():
    still = Series(np.array([0.0, 10]), np.array([0, 0.01]), 0)
    assert fleet_wear([(still, fit_trend(still))]) is None


@pytest.mark.parametrize(
    ("exponent", "delay", "warned"), [(1, 0, False), (1, 15, False), (2, 0, True)]
)
def test_wear_that_speeds_up_is_told_from_noise_and_from_a_delay(exponent, delay, warned):
    rng, usage = np.random.default_rng(9), np.arange(0, 51, 10.0)
    wear = (np.maximum(usage - delay, 0) / 60) ** exponent
    series = [Series(usage, wear + rng.normal(0, 0.01, usage.size), 0) for _ in range(30)]
    assert speeds_up([(s, fit_trend(s)) for s in series]) is warned


def test_the_mean_lifes_bounds_are_those_of_the_mean_rate():
    half = 2.0096 * 0.004 / 50**0.5  # t(0.975; 49)
    expected = (10 + 1 / (0.02 + half), 10 + 1 / (0.02 - half))
    assert FLEET.mean_life_bounds == pytest.approx(expected, rel=1e-5)


def test_a_part_past_its_limit_when_new_gives_its_rate_but_no_negative_life():
    series = Series(np.array([0.0, 10.0, 20.0]), np.array([1.1, 1.3, 1.5]), fitted_at=0.0)
    assert fleet_wear([(series, fit_trend(series))]).mean_life == pytest.approx(1 / 0.02)
