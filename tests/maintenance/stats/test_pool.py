import numpy as np
import pytest
from scipy.stats import poisson

from maintenance.stats.pool import pool_size, turnaround


@pytest.mark.parametrize("away", [0.2, 1.0, 3.7, 25.0])
@pytest.mark.parametrize("level", [0.8, 0.95, 0.99])
def test_a_known_rate_needs_one_more_than_the_poisson_quantile(away, level):
    assert pool_size(away, level) == poisson.ppf(level, away) + 1


def test_the_pool_is_the_least_that_serves_a_simulated_workshop():
    rng = np.random.default_rng(3)
    removed = rng.exponential(10, 40_000).cumsum()
    back = np.sort(removed + rng.lognormal(np.log(30) - 0.32, 0.8, len(removed)))
    away = np.arange(len(removed)) - np.searchsorted(back, removed)
    size = pool_size(30 / 10, 0.95)
    assert np.mean(away < size - 1) < 0.95 <= np.mean(away < size)


def test_doubt_about_the_rate_adds_units_and_no_removals_need_none():
    assert pool_size(20, 0.95, uncertainty=0.1) > pool_size(20, 0.95)
    assert pool_size(0, 0.95) == 0


def test_repairs_that_drag_on_lengthen_the_turnaround():
    assert turnaround([10, 20], waiting=[60]) == 45
