import numpy as np
import pytest

from reliability.stats import Estimate, Lives, measures
from reliability.stats.measures import before_and_after, economic_effect


def compare(life, limit, after, first=None):
    first = np.zeros_like(after) if first is None else first
    lives = Lives(np.minimum(life, limit), life < limit)
    return before_and_after(lives, after, first, lives.age[after], first[after])


def test_suspensions_reveal_a_longer_life_that_the_failures_alone_would_hide():
    after = np.arange(800) >= 400
    life = np.random.default_rng(1).weibull(2, 800) * np.where(after, 200, 100)
    limit = np.where(after, 70, 300)
    assert life[after & (life < limit)].mean() < life[~after].mean()
    result = compare(life, limit, after)
    assert result.verdict == "worked"
    assert 1.5 < result.ratio.lower < 2 < result.ratio.upper < 2.6
    assert result.log_rank.p_value < 1e-6


def test_failures_avoided_match_the_difference_of_rates_for_exponential_lives():
    after = np.arange(6000) >= 3000
    life = np.random.default_rng(2).exponential(np.where(after, 200, 100))
    result = compare(life, np.full(6000, 250.0), after)
    expected = np.minimum(life, 250)[after].sum() * (1 / 100 - 1 / 200)
    assert result.avoided.lower < expected < result.avoided.upper
    assert result.avoided.value == pytest.approx(expected, rel=0.1)


def test_no_failure_since_the_measure_still_gives_a_lower_bound():
    after = np.arange(80) >= 40
    life = np.where(after, 1e9, 100 * np.random.default_rng(3).weibull(2, 80))
    result = compare(life, np.full(80, 120.0), after)
    assert (result.verdict, result.ratio.value, result.ratio.upper) == ("worked", None, None)
    assert result.ratio.lower > 2
    assert 0 < result.avoided.lower < result.avoided.value


def test_later_lives_after_are_not_set_against_factory_lives_before():
    group = np.repeat([0, 1, 2], 300)
    life = np.random.default_rng(4).weibull(2, 900) * np.where(group == 0, 200, 100)
    result = compare(life, np.full(900, 400.0), group == 2, group == 0)
    assert result.verdict == "not_shown"
    assert not result.compared[group == 0].any()


def test_a_measure_that_shortens_life_is_called_worse():
    after = np.arange(200) >= 100
    life = np.random.default_rng(5).weibull(2, 200) * np.where(after, 60, 100)
    result = compare(life, np.full(200, 150.0), after)
    assert result.verdict == "worse"
    assert result.avoided.upper < 0


@pytest.mark.parametrize(
    ("after", "reason"),
    [([0, 0, 0, 0], measures.NOTHING_AFTER), ([0, 0, 1, 1], measures.TOO_FEW_BEFORE)],
)
def test_thin_data_gives_a_reason(after, reason):
    result = compare(np.arange(1.0, 5), np.full(4, 9.0), np.array(after, dtype=bool))
    assert (result.verdict, result.ratio.reason) == ("unknown", reason)


def test_the_economic_effect_is_failures_avoided_times_their_cost_less_the_measures():
    effect = economic_effect(Estimate(12, 4, 20), cost_per_failure=500, cost=2500)
    assert (effect.value, effect.lower, effect.upper) == (3500, -500, 7500)
