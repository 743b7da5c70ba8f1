import numpy as np
import pytest
from scipy import stats

from maintenance.stats.replacement import age_bounds, optimal_replacement
from reliability.stats import Lives, Normal, Weibull, analyse_lives


def test_corrected_bounds_on_a_normal_law_hold_as_the_exact_laws_say():
    ages = np.random.default_rng(1).normal(100, 10, 10)
    fit = Normal.fit(Lives(ages))

    def coverages(bounds):
        t = (bounds["mu"][1] - ages.mean()) / stats.sem(ages)
        high, low = stats.chi2.cdf(10 * ages.var() / np.square(bounds["sigma"]), 9)
        return [1 - 2 * stats.t.sf(t, 9), high - low]

    assert coverages(fit.bounds()) == pytest.approx([0.95, 0.95], abs=0.004)
    assert max(coverages(fit.bounds(corrected=False))) < 0.935


def test_a_law_chosen_from_ten_failures_is_no_surer_than_weibull_unless_pinned():
    lives = Lives(stats.expon.ppf((np.arange(10) + 0.5) / 10, scale=100))
    chosen, pinned = (analyse_lives(lives, pinned=name) for name in (None, "exponential"))
    assert chosen["best"] == "exponential"
    ours, weibull = (chosen["fits"][name]["bounds"]["b10"] for name in ("exponential", "weibull"))
    own = pinned["fits"]["exponential"]["bounds"]["b10"]
    assert ours[0] <= weibull[0] < own[0] < own[1] < weibull[1] <= ours[1]


def test_bounds_on_the_optimal_age_hold_with_ten_failures_among_a_hundred_lives():
    rng, truth, held = np.random.default_rng(2), Weibull(2.5, 1000), []
    for _ in range(1000):
        ages = np.sort(truth.sample(rng, 100))
        fit = Weibull.fit(Lives(np.minimum(ages, ages[9]), ages <= ages[9]))
        if advised := optimal_replacement(fit.law, 1, 5).age:
            lower, upper = age_bounds(fit, advised, 1, 5)
            held.append(lower <= 493.0 <= (upper or np.inf))
    assert 0.93 <= np.mean(held) <= 0.97
