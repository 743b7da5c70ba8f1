import json

import numpy as np
import pytest
from scipy import integrate, stats

from maintenance.stats.replacement import advise_replacement, cost_rate, optimal_replacement
from reliability.stats import (
    Exponential,
    ExponentialMixture,
    Gamma,
    Lives,
    Lognormal,
    Normal,
    Weibull,
    analyse_lives,
)
from tests.support.public_lives import public_lives


@pytest.mark.parametrize("factor", [1, 0.0005, 200])
def test_the_worked_weibull_optimum_holds_at_any_scale(factor):
    found = optimal_replacement(Weibull(2.5, 1000 * factor), 1, 5)
    assert found.age / factor == pytest.approx(493.0, abs=0.05)
    assert found.cost_rate * factor == pytest.approx(0.003462, abs=5e-7)
    assert found.run_to_failure_cost_rate * factor == pytest.approx(0.005635, abs=5e-7)


@pytest.mark.parametrize(
    ("law", "preventive", "failure", "age", "rate"),
    [
        (Normal(550, 100), 500, 1800, 388.0, 1.4734),
        (Normal(550, 100), 500, 5800, 325.9, 1.7400),
        (Normal(550, 100), 500, 10800, 301.4, 1.8810),
        (Normal(450, 120), 400, 1700, 284.3, 1.8183),
    ],
)
def test_the_bucket_teeth_give_the_worked_optima(law, preventive, failure, age, rate):
    found = optimal_replacement(law, preventive, failure)
    assert found.age == pytest.approx(age, abs=0.05)
    assert found.cost_rate == pytest.approx(rate, abs=5e-5)


@pytest.mark.parametrize("failure", [4, 30, 1e5])
@pytest.mark.parametrize(
    ("law", "reference"),
    [
        (Weibull(1.6, 1), stats.weibull_min(1.6)),
        (Weibull(60, 1), stats.weibull_min(60)),
        (Lognormal(0, 0.4), stats.lognorm(0.4)),
        (Gamma(4, 0.2), stats.gamma(4, scale=0.2)),
    ],
)
def test_a_brute_force_search_agrees(law, reference, failure):
    ages = np.concatenate([[0], np.geomspace(1e-5, 6, 40_000)])
    usage = integrate.cumulative_trapezoid(reference.sf(ages), ages)
    rates = (1 + (failure - 1) * reference.cdf(ages[1:])) / usage
    near = ages[1:][rates <= 1.05 * rates.min()]
    found = optimal_replacement(law, 1, failure)
    assert found.age == pytest.approx(ages[1:][rates.argmin()], rel=1e-3)
    assert found.near_best == pytest.approx((near[0], near[-1]), rel=1e-3)


@pytest.mark.parametrize(
    ("law", "failure", "cause"),
    [
        (Weibull(0.7, 100), 50, "does not rise"),
        (Exponential(100), 50, "does not rise"),
        (ExponentialMixture(0.3, 5, 100), 50, "does not rise"),
        (Weibull(3, 100), 1, "costs no more"),
        (Weibull(1.2, 100), 3, "under 1%"),
    ],
)
def test_the_answer_is_run_to_failure_and_never_the_edge_of_a_search(law, failure, cause):
    found = optimal_replacement(law, 1, failure)
    assert (found.age, found.saving) == (None, 0)
    assert cause in found.reason
    assert cost_rate(law, np.geomspace(1, 1e4, 500), 1, failure).min() > 0.99 * found.cost_rate


def test_the_bearing_cages_are_not_yet_shown_to_wear_out(shared_data):
    advice = advise_replacement(analyse_lives(public_lives(shared_data, "bearing_cage")), 1, 50)
    assert (advice["age"], advice["verdict"]) == (None, "not_shown")


def test_wear_is_not_denied_where_the_exponential_wins_only_for_want_of_lives():
    life = analyse_lives(Lives([1, 5, 6, 8], [0, 1, 1, 1]))
    assert (life["best"], life["wears_out"]) == ("exponential", True)
    assert advise_replacement(life, 1, 5)["verdict"] == "not_shown"


def test_advice_brackets_the_true_optimum():
    lives = Lives(Weibull(2.5, 1000).sample(np.random.default_rng(1), 200))
    advice = json.loads(json.dumps(advise_replacement(analyse_lives(lives), 1, 5)))
    lower, upper = advice["age_bounds"]
    assert 400 < lower < 493 < upper < 600


def test_without_costs_or_a_law_the_advice_says_what_is_missing():
    assert "costs" in advise_replacement(analyse_lives(Lives([1, 2, 3])), None, 5)["reason"]
    assert "too few" in advise_replacement(analyse_lives(Lives([1])), 1, 5)["reason"]
