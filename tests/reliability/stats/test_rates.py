import numpy as np
import pytest
from scipy import stats

from reliability.stats import Lognormal, rates
from reliability.stats.restoration import restoration_curve


def test_ten_failures_in_a_million_km_give_the_worked_bounds():
    found = rates.mtbf(1e6, 10)
    assert (found.value, found.lower, found.upper) == pytest.approx((1e5, 54376, 208534), abs=0.5)


def test_with_no_failure_there_is_only_a_lower_bound():
    found = rates.mtbf(1e6, 0)
    assert (found.value, found.upper) == (None, None)
    assert found.lower == pytest.approx(2e6 / stats.chi2.ppf(0.975, 2))
    assert "No usage" in rates.mtbf(0, 3).reason


@pytest.mark.parametrize(("scatter", "least", "most"), [(0.01, 0, 0.09), (1, 0.99, 1)])
def test_bounds_widen_only_where_vehicles_differ_and_then_still_cover(scatter, least, most):
    rng, widened, covered = np.random.default_rng(0), 0, 0
    for _ in range(400):
        usage = rng.uniform(1, 9, 80)
        failures = rng.poisson(usage * rng.gamma(scatter**-2, scatter**2, 80))
        spread = rates.dispersion(failures, usage)
        found = rates.mtbf(usage.sum(), failures.sum(), dispersion=spread)
        widened, covered = widened + bool(found.note), covered + (found.lower < 1 < found.upper)
    assert least <= widened / 400 <= most
    assert covered / 400 > 0.91


def test_inherent_availability_compares_hours_with_hours():
    mtbf = rates.mtbf(200_000, 10)
    found = rates.inherent_availability(mtbf, 1 / 40, [4, 6, np.nan])
    assert found.value == pytest.approx(500 / 505)
    assert found.lower < found.value < found.upper
    assert "mean speed" in rates.inherent_availability(mtbf, None, [5]).reason
    assert "No card gives" in rates.inherent_availability(mtbf, 1, [np.nan]).reason


def test_overlapping_downtime_counts_once_for_each_vehicle():
    assert rates.downtime([1, 2, 1, 1], [0, 1, 2, 10], [5, 4, 7, 11]) == 7 + 1 + 3
    assert rates.downtime([], [], []) == 0
    assert rates.operational_availability(11, 100).value == 0.89


def test_the_prevention_coefficient_has_exact_binomial_bounds():
    found = rates.prevention_coefficient(3, 9)
    assert found.value == 0.25
    assert (found.lower, found.upper) == pytest.approx(stats.binomtest(3, 12).proportion_ci())


def test_open_repairs_are_censored_in_the_restoration_curve():
    rng = np.random.default_rng(0)
    hours, so_far = Lognormal(1.5, 0.8).sample(rng, 3000), rng.uniform(0, 20, 3000)
    found = restoration_curve(np.minimum(hours, so_far), hours < so_far)
    law = found["lognormal"]
    assert (law["mu"], law["sigma"]) == pytest.approx((1.5, 0.8), abs=0.05)
    assert found["median"] == pytest.approx(np.exp(1.5), rel=0.06)


def test_repairs_without_hours_give_a_reason():
    found = restoration_curve([np.nan])
    assert (found["empirical"], found["lognormal"]) == ([], None)
    assert "No card gives" in found["reason"]
