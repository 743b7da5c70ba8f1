import numpy as np
import pytest
from scipy import stats

from reliability.stats import Lives
from reliability.stats.surveillance import discovery_threshold, from_lives, from_rate


@pytest.mark.parametrize(("before", "recent"), [(0, 4), (3, 5), (40, 9), (40, 0)])
def test_a_steady_rate_gives_the_exact_binomial_test(before, recent):
    p_value = from_rate(before, 1000.0, np.array([100.0])).p_value([recent])[0]
    assert p_value == pytest.approx(stats.binom.sf(recent - 1, before + recent, 1 / 11))


def test_what_is_expected_follows_the_parts_ages():
    ages = 100 * np.random.default_rng(1).weibull(3, 4000)
    entry, group = np.array([0.0, 100.0]), np.array([0, 1])
    forecast = from_lives(Lives(ages, ages > 0), entry, entry + 20, group, 2)
    assert forecast.mean == pytest.approx([0.008, 0.728, 0.736], rel=0.12)


def test_discoveries_are_those_of_benjamini_and_hochberg():
    rng = np.random.default_rng(2)
    for _ in range(30):
        p = np.r_[rng.random(40), rng.random(rng.integers(6)) / 200]
        found = p <= discovery_threshold(p[p <= 0.05], len(p))
        assert found.tolist() == (stats.false_discovery_control(p) <= 0.05).tolist()
