import numpy as np
import pytest
from scipy import optimize, stats

from reliability.stats import Lives, kaplan_meier
from tests.support.public_lives import expected, public_lives


@pytest.mark.parametrize(
    "name",
    ["shock_absorber", "bearing_cage", "generator_fans", "shock_absorber_M1", "shock_absorber_M2"],
)
def test_estimates_and_bounds_match_r_survfit(shared_data, name):
    reference = expected(shared_data, "lives", name)["kaplan_meier"]
    found, ages = kaplan_meier(public_lives(shared_data, name)), reference["ages"]
    lower, upper = found.bounds(ages)
    assert found(ages) == pytest.approx(reference["survival"], abs=1e-9)
    assert found.standard_error(ages) == pytest.approx(reference["greenwood_se"], abs=1e-9)
    assert lower == pytest.approx(reference["loglog95_lower"], abs=1e-9)
    assert upper == pytest.approx(reference["loglog95_upper"], abs=1e-9)


def test_tied_ages_agree_with_scipy():
    rng = np.random.default_rng(0)
    ages, failed = rng.integers(1, 30, 500), rng.random(500) < 0.5
    reference = stats.ecdf(stats.CensoredData.right_censored(ages, ~failed)).sf
    grid = np.arange(0, 31, 0.5)
    assert kaplan_meier(Lives(ages, failed))(grid) == pytest.approx(reference.evaluate(grid))


def test_a_life_that_enters_as_another_fails_is_not_at_risk_for_it():
    assert kaplan_meier(Lives([5, 9, 9], [1, 0, 0], [0, 0, 5]))(5) == 0.5


def test_current_status_lives_give_the_isotonic_regression():
    seen, failed_share = np.array([1.0, 2, 3, 4]), np.array([0.2, 0.5, 0.3, 0.8])
    lives = Lives(
        np.r_[np.zeros(4), seen],
        np.repeat([True, False], 4),
        count=np.round(10 * np.r_[failed_share, 1 - failed_share]),
        age_to=np.r_[seen, np.full(4, np.nan)],
    )
    found = kaplan_meier(lives)
    assert 1 - found(seen) == pytest.approx(optimize.isotonic_regression(failed_share).x, abs=1e-4)
    assert found.curve()[1]["lower"] is None


def test_a_long_curve_is_thinned_and_keeps_its_ends():
    points = kaplan_meier(Lives(np.arange(1, 5001))).curve()
    assert len(points) <= 500
    assert [(p["age"], p["value"]) for p in (points[0], points[-1])] == [(0, 1), (5000, 0)]
