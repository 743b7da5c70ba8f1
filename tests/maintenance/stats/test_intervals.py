import numpy as np
import pytest

from maintenance.stats.intervals import (
    Offer,
    best_cost,
    cycle_cost,
    cycle_optimum,
    reliability_interval,
    saving_at,
)
from maintenance.stats.strategy import suggest_strategy
from reliability.stats import Exponential, Normal, Weibull

TOOTH = Offer(Normal(550, 100).for_planning(), 500, 800)
CHEAP_TOOTH = Offer(Normal(450, 120).for_planning(), 400, 700)


@pytest.mark.parametrize(
    ("offer", "damage", "cycle_age", "cost", "age", "rate"),
    [
        (TOOTH, 1_000, 391.0, 11_717, 388.0, 1.4734),
        (TOOTH, 5_000, 326.5, 13_902, 325.9, 1.7400),
        (TOOTH, 10_000, 301.6, 15_037, 301.4, 1.8810),
        (CHEAP_TOOTH, 1_000, 290.6, 14_303, 284.3, 1.8183),
    ],
)
def test_bucket_teeth_give_the_worked_values(offer, damage, cycle_age, cost, age, rate):
    costs = (offer.preventive_cost, offer.repair_cost + damage)
    found = cycle_optimum(offer.law, *costs)
    assert found == pytest.approx(cycle_age, abs=0.06)
    assert cycle_cost(offer.law, found, *costs, 8000) == pytest.approx(cost, abs=0.6)
    best_age, best_rate = best_cost(offer, damage)
    assert best_age == pytest.approx(age, abs=0.06)
    assert best_rate == pytest.approx(rate, abs=6e-5)


def test_required_reliability_gives_the_worked_ages():
    assert reliability_interval(TOOTH.law, 0.9) == pytest.approx(421.8, abs=0.06)
    assert reliability_interval(CHEAP_TOOTH.law, 0.9) == pytest.approx(296.3, abs=0.06)


@pytest.mark.parametrize("required", [0, 1, -0.1, 90, float("nan")])
def test_a_reliability_outside_zero_to_one_is_refused(required):
    with pytest.raises(ValueError, match="between 0 and 1"):
        reliability_interval(TOOTH.law, required)


@pytest.mark.parametrize(
    ("law", "costs"),
    [
        (Exponential(100), (1, 50)),
        (Weibull(0.7, 100), (1, 50)),
        (Weibull(3, 100), (5, 5)),
        (Weibull(1.5, 100), (1, 2)),
    ],
)
def test_a_cycle_cost_that_only_falls_has_no_optimum(law, costs):
    assert (np.diff(cycle_cost(law, np.linspace(1, 900, 900), *costs, 1000)) < 0).all()
    assert cycle_optimum(law, *costs) is None


@pytest.mark.parametrize("scale", [0.5, 200_000])
def test_intervals_do_not_depend_on_the_unit(scale):
    law = Weibull(2.5, scale)
    ages = np.linspace(0.01, 0.8, 79_001) * scale
    by_search = ages[np.argmin((1 + 4 * -np.expm1(-((ages / scale) ** 2.5))) / ages)]
    assert cycle_optimum(law, 1, 5) == pytest.approx(by_search, rel=1e-4)
    assert best_cost(Offer(law, 1, 5), 0)[0] == pytest.approx(0.4930 * scale, rel=2e-4)


def test_the_saving_is_that_of_the_worked_weibull_and_doubt_widens_it():
    law = Weibull(2.5, 1000)
    saving = saving_at(law, [Weibull(0.9, 1000), law, law, Weibull(4, 1000)], 493.0, 1, 5)
    assert saving.value == pytest.approx(1 - 0.003462 / 0.005635, abs=2e-4)
    assert saving.lower < 0 < saving.value < saving.upper
    assert saving.chance == 0.75


@pytest.mark.parametrize(
    ("facts", "strategy"),
    [
        ({"measured": True, "critical": True}, "on_condition"),
        ({"critical": True, "preventive_cost": 10, "wears_out": True}, "by_reliability"),
        ({"critical": True}, "on_condition"),
        ({"critical": True, "wears_out": True}, "by_reliability"),
        ({"wears_out": True, "verdict": "replace"}, "by_reliability"),
        ({"verdict": "not_shown"}, "run_to_failure"),
        ({"wears_out": True, "preventive_cost": None}, "run_to_failure"),
    ],
)
def test_each_kind_of_part_gets_its_strategy(facts, strategy):
    plain = {"measured": False, "critical": False, "wears_out": False, "verdict": "unknown"}
    costs = {"preventive_cost": 300, "failure_cost": 1000}
    assert suggest_strategy(**{**plain, **costs, **facts}).strategy == strategy
