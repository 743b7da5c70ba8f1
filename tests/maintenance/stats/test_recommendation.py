import numpy as np
import pytest

from maintenance.stats.phasing import evenly, within_hours
from maintenance.stats.recommendation import recommend
from maintenance.stats.savings import saved
from reliability.stats import Lives, analyse_lives


def life(shape, count=400):
    """Lives at the quantiles of a Weibull law of scale 1,000."""
    shares = (np.arange(count) + 0.5) / count
    return analyse_lives(Lives(1000 * (-np.log1p(-shares)) ** (1 / shape), np.ones(count, bool)))


def advise(life, preventive, failure, critical=True):
    return recommend(life, preventive, failure, critical=critical, measured=False, required=0.9)


@pytest.mark.parametrize("costs", [(1, 5), (1, 1.01), (None, None)])
def test_a_critical_part_that_wears_goes_at_its_required_reliability(costs):
    advice = advise(life(2.5), *costs)
    assert advice["strategy"] == "by_reliability"
    assert advice["age"] == pytest.approx(1000 * (-np.log(0.9)) ** 0.4, rel=0.02)


def test_a_cheaper_age_that_is_also_safer_wins():
    wearing = life(2.5)
    assert advise(wearing, 1, 50)["age"] == advise(wearing, 1, 50, critical=False)["age"] < 250
    assert advise(wearing, 1, 5, critical=False)["age"] == pytest.approx(493, rel=0.02)


def test_a_critical_part_that_does_not_wear_is_inspected():
    advice = advise(life(1), 1, 50)
    assert (advice["verdict"], advice["age"]) == ("inspect", None)
    assert "first doubt" in advice["reason"]
    assert "change its design" in advise(life(1), 1, 2)["reason"]
    assert advise(life(1), 1, 50, critical=False)["strategy"] == "run_to_failure"


def test_the_riskiest_job_comes_first_and_none_before_its_hours_are_spare():
    found = within_hours(np.array([1.0, 3, 2]), 10, np.array([30.0, 60]), np.array([15.0, 30]))
    assert (found.days.tolist(), found.shortfall) == ([45, 20, 35], 0)
    assert evenly(np.array([1.0, 3, 2])).days.tolist() == [90, 30, 60]


def test_hours_that_a_workshop_lacks_are_named():
    found = within_hours(np.ones(4), 10, np.array([100.0]), np.array([25.0]))
    assert (found.days.tolist(), found.shortfall) == ([25, 50, 75, 100], 15)


def test_bounds_on_a_saving_hold_nineteen_times_in_twenty():
    rng = np.random.default_rng(0)
    bills = ((rng.exponential(100, rng.poisson(n)) for n in (80, 20)) for _ in range(1000))
    found = [saved(*sides, 0.5) for sides in bills]
    assert 0.93 < np.mean([each.lower < 2000 < each.upper for each in found]) < 0.97
