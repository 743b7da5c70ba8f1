import numpy as np
import pytest
from scipy import stats

from maintenance.stats.drift import Limits, Series, fit_trend, split_at_renewals
from maintenance.stats.residual_life import NO_DRIFT, NO_RATE, NO_SCATTER, Scatter, project
from maintenance.stats.wear_life import fleet_wear

LINING = Limits(initial=20, limit=8)


def projected(usage, values, method="mean_slope", limits=LINING):
    series = Series.of(usage, values, limits, fitted_at=0)
    return project(series, fit_trend(series, method))


def test_the_worked_lining_has_its_rate_mean_life_and_residual_life():
    series = Series.of([0, 10, 20, 30], [20, 18, 15, 13], LINING, fitted_at=0)
    trend = fit_trend(series)
    assert trend.rate * LINING.span == pytest.approx(-0.2333, abs=5e-5)
    assert fleet_wear([(series, trend)]).mean_life == pytest.approx(51.43, abs=5e-3)
    assert project(series, trend).residual == pytest.approx(21.43, abs=5e-3)


@pytest.mark.parametrize("scale", [0.01, 1e5])
def test_a_rising_parameter_in_any_order_and_at_any_scale_gives_the_same_life(scale):
    found = projected(np.array([30, 0, 20, 10]) * scale, [8, 1, 6, 3], limits=Limits(1, 13))
    assert found.residual == pytest.approx(150 / 7 * scale)


def test_the_risk_is_a_student_prediction_from_the_slopes():
    # The mean of the next two slopes against three seen: t with 2 degrees of freedom.
    slopes = np.array([0.2, 0.3, 0.2])
    t = (slopes.mean() - 5 / 20) / (slopes.std(ddof=1) * np.sqrt(1 / 2 + 1 / 3))
    found = projected([0, 10, 20, 30], [20, 18, 15, 13])
    assert found.risk(20) == pytest.approx(stats.t.cdf(t, 2))
    assert [found.risk(bound) for bound in found.bounds] == pytest.approx([0.025, 0.975], abs=1e-4)


def test_uneven_spacing_separates_the_mean_slope_from_least_squares():
    usage, values = [0, 1, 20, 30], [20, 19, 15, 13]
    assert projected(usage, values).residual == pytest.approx(5 / ((1 + 4 / 19 + 0.2) / 3))
    slope = np.polyfit(usage, values, 1)[0]
    assert projected(usage, values, "least_squares").residual == pytest.approx(-5 / slope)


def test_a_power_law_recovers_wear_that_speeds_up():
    usage = np.array([5.0, 10, 20, 30])
    found = projected(usage, 20 - 12 * (usage / 50) ** 2.5, "power")
    assert found.trend.exponent == pytest.approx(2.5, abs=1e-4)
    assert found.residual == pytest.approx(20, abs=1e-3)


def test_the_rate_counts_from_the_onset_of_drift():
    series = Series.of([0, 10, 20, 30, 40, 50], [20, 20, 20, 18, 15, 13], LINING, fitted_at=0)
    trend = fit_trend(series)
    assert project(series, trend).residual == pytest.approx(21.43, abs=5e-3)
    assert fleet_wear([(series, trend)]).mean_life == pytest.approx(71.43, abs=5e-3)


def test_slow_steady_wear_is_not_taken_for_a_delay():
    usage = np.arange(12.0)
    assert fit_trend(Series.of(usage, 20 - 0.1 * usage, LINING)).onset == 0


@pytest.mark.parametrize("method", ["mean_slope", "least_squares", "power"])
@pytest.mark.parametrize("values", [[15, 15, 15], [14, 15, 16], [20, 20, 20]])
def test_a_flat_or_improving_trend_gives_no_date(values, method):
    found = projected([0, 10, 20], values, method)
    assert (found.residual, found.risk(100), found.reason) == (None, None, NO_DRIFT)


@pytest.mark.parametrize("values", [[8], [20, 7], [6, 7.5]])
def test_a_passed_limit_is_due_now(values):
    found = projected(range(len(values)), values)
    assert (found.passed, found.residual, found.risk(0), found.reason) == (True, 0, 1, None)


def test_one_measurement_borrows_the_fleets_rate_or_says_why_it_cannot():
    others = [Series.of([0, 10], [20, 20 - lost], LINING, 0) for lost in (1, 2, 3)]
    fleet = fleet_wear([(s, fit_trend(s)) for s in others])
    found = project(Series.of([5], [14], LINING), None, fleet)
    assert (found.borrowed, found.residual) == (True, pytest.approx(30))
    assert found.risk(20) == pytest.approx(
        stats.t.cdf((0.2 - 0.3) / (0.1 * np.sqrt(4 / 3)), 2), rel=1e-6
    )
    assert projected([5], [14]).reason == NO_RATE


@pytest.mark.parametrize("values", [[20, 18], [20, 18, 16]])
def test_points_exactly_on_a_line_give_a_life_but_no_false_certainty(values):
    found = projected(np.arange(len(values)) * 10, values)
    assert found.residual == pytest.approx((values[-1] - 8) / 0.2)
    assert (found.bounds, found.risk(10), found.reason) == ((None, None), None, NO_SCATTER)


@pytest.mark.parametrize("method", ["mean_slope", "least_squares"])
def test_the_band_holds_the_later_wear_of_95_simulated_parts_in_100(method):
    rng = np.random.default_rng(4)
    parts, later = [], []
    for _ in range(600):
        steps = np.append(rng.uniform(5, 15, 3), 20)
        wear = np.cumsum(rng.normal(0.012, 0.002) * steps + rng.normal(0, 0.006 * np.sqrt(steps)))
        series = Series(np.append(0, np.cumsum(steps[:3])), np.append(0, wear[:3]), 0)
        parts.append((series, fit_trend(series, method)))
        later.append(wear[-1])
    scatter = Scatter.pooled(trend for _, trend in parts)
    bands = [project(*part, None, scatter).band(20) for part in parts]
    held = [abs(truth - mid) <= half for truth, (mid, half) in zip(later, bands, strict=True)]
    assert 0.93 < np.mean(held) < 0.99


def parts_of(usage, values, renewals, from_new=True):
    found = split_at_renewals(
        np.array(usage, float), np.array(values, float), LINING, np.array(renewals, float),
        from_new=from_new,
    )  # fmt: skip
    return [([values[i] for i in indices], fitted_at) for indices, fitted_at in found]


def test_a_replacement_starts_the_series_anew():
    assert parts_of([10, 30, 50], [18, 16, 19], [40]) == [([18, 16], 0), ([19], 40)]
    assert parts_of([10], [18], [40], from_new=False) == [([18], None), ([], 40)]


def test_the_worn_and_the_new_part_measured_at_the_replacement_are_told_apart():
    assert parts_of([10, 40, 40], [18, 20, 9], [40]) == [([18, 9], 0), ([20], 40)]


def test_a_jump_back_to_new_is_a_replacement_that_nobody_recorded():
    assert parts_of([10, 40, 50], [18, 9, 19], []) == [([18, 9], 0), ([19], None)]


def test_a_check_just_after_a_measurement_does_not_swamp_the_rate():
    found = projected([0, 10, 20, 20.001, 30], [20, 18, 15.1, 14.9, 13])
    assert found.residual == pytest.approx(21.43, abs=5e-3)


def test_gauge_error_during_a_delay_promises_no_long_life():
    delayed = Series.of([0, 10, 20, 30], [20, 20, 17, 14], LINING, 0)
    fleet = fleet_wear([(delayed, fit_trend(delayed))])
    young = Series.of([0, 5], [20, 19.9], LINING, 0)
    assert project(young, fit_trend(young), fleet).reason == NO_DRIFT
