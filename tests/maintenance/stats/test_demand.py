import numpy as np
import pandas as pd
import pytest
from scipy import stats

from maintenance.stats.demand import Positions, first_failures, forecast_demand
from maintenance.stats.lifetimes import Lifetimes
from maintenance.stats.removals import Takes
from maintenance.stats.stock import demand_quantile
from reliability.stats import Exponential, Gamma, Lives, Lognormal, Normal, Weibull


def simulate(rng, law, age, usage, interval, runs, spare_share=1.0):
    """Failures and spares of each run, part by part."""
    age, left = np.tile(age, (runs, 1)), np.tile(usage, (runs, 1))
    failures, spares = np.zeros(runs), np.zeros(runs)
    while (left >= 0).any():
        life = law.quantile(1 - law.sf(age) * rng.random(age.shape))
        left = left - (np.minimum(life, np.maximum(interval, age)) - age)
        failed = life < interval
        failures += ((left >= 0) & failed).sum(axis=1)
        spares += ((left >= 0) & (~failed | (rng.random(age.shape) < spare_share))).sum(axis=1)
        age = np.zeros_like(age)
    return failures, spares


@pytest.mark.parametrize(
    ("law", "renewals"),
    [
        (Weibull(0.7, 100), [0.6767, 1.1590, 3.2756]),
        (Weibull(3.5, 100), [0.0848, 0.6547, 3.4408]),
        (Lognormal(np.log(100), 0.5), [0.0829, 0.5184, 2.7306]),
        (Gamma(2, 50), [0.2838, 0.7546, 3.2500]),
    ],
)
def test_a_new_part_that_runs_to_failure_follows_the_renewal_function(law, renewals):
    new = Positions.replaced_at(np.inf, np.zeros(1), np.array([50.0, 100, 350]))
    demand = forecast_demand(new, Lifetimes.known(law))
    assert demand.mean[0] == pytest.approx(renewals, rel=0.01)


def test_first_and_later_parts_follow_their_own_laws():
    new = Positions.replaced_at(np.inf, np.zeros(1), np.array([50.0, 100, 350]))
    demand = forecast_demand(new, Lifetimes(Weibull(2, 100), Weibull(1.2, 40)))
    assert demand.mean[0] == pytest.approx([0.3037, 1.2274, 7.7969], rel=0.01)


@pytest.mark.parametrize("usage", [1e-3, 30, 5_000, 1e6])
def test_a_steady_rate_gives_poisson_demand_at_any_age(usage):
    parts = Positions.replaced_at(np.inf, np.array([0, 70, 900.0]), np.full(3, usage))
    demand = forecast_demand(parts, Lifetimes.known(Exponential(100)))
    assert demand.mean.ravel() == pytest.approx([usage / 100] * 3, rel=0.003)
    assert demand.variance.ravel() == pytest.approx([usage / 100] * 3, rel=0.03)


@pytest.mark.parametrize(
    ("law", "interval", "spare_share"),
    [
        (Weibull(3, 100), np.inf, 1),
        (Weibull(3, 100), 55, 1),
        (Weibull(2, 100), 70, 0.5),
        (Normal(30, 6).for_planning(), 22, 1),
    ],
)
def test_demand_from_present_ages_matches_a_simulation(law, interval, spare_share):
    rng = np.random.default_rng(7)
    age, usage = rng.uniform(0, law.mean, 40), rng.uniform(20, 160, 40)
    failures, spares = simulate(rng, law, age, usage, interval, 3000, spare_share)
    parts = Positions.replaced_at(interval, age, usage)
    demand = forecast_demand(parts, Lifetimes.known(law), interval, Takes(spare_share)).total()
    assert demand.failures[0] == pytest.approx(failures.mean(), rel=0.02)
    assert demand.mean[0] == pytest.approx(spares.mean(), rel=0.01)
    assert demand.variance[0] == pytest.approx(spares.var(), rel=0.25)
    assert abs(demand.stock()[0] - np.quantile(spares, 0.95)) <= 1


def test_a_part_of_unknown_age_fails_at_the_long_run_rate():
    parts = Positions(np.array([np.nan]), np.array([[50.0]]), np.zeros(1, bool), np.array([np.inf]))
    demand = forecast_demand(parts, Lifetimes.known(Gamma(4, 50)))
    assert demand.mean[0, 0] == pytest.approx(50 / 200)


def test_a_part_far_past_any_likely_age_fails_at_once():
    parts = Positions.replaced_at(np.inf, np.array([1e6]), np.array([10.0]))
    assert forecast_demand(parts, Lifetimes.known(Weibull(20, 100))).mean[0, 0] == pytest.approx(1)


def test_with_no_law_only_planned_replacements_are_counted():
    parts = Positions.replaced_at(40, np.array([0.0, 35, 90]), np.full(3, 100.0))
    demand = forecast_demand(parts, None, 40)
    assert demand.stock().ravel().tolist() == [2, 3, 3]


def test_few_failures_behind_a_rate_raise_the_stock_but_not_the_mean():
    parts = Positions.replaced_at(np.inf, np.zeros(100), np.full(100, 50.0))
    few = forecast_demand(parts, Lifetimes.at_observed_rate(10, 1_000)).total()
    many = forecast_demand(parts, Lifetimes.at_observed_rate(100_000, 1e7)).total()
    assert few.mean == pytest.approx(many.mean)
    assert many.stock()[0] == stats.poisson.ppf(0.95, 50)
    # The predictive law of a Poisson count whose rate is known from 10 events (Jeffreys' prior).
    assert few.stock()[0] == pytest.approx(stats.nbinom.ppf(0.95, 10.5, 1 / 6), abs=2)


def test_bearing_cages_expect_5_06_first_failures_in_300_hours(shared_data):
    table = pd.read_csv(shared_data / "lives" / "bearing_cage.csv")
    table = table.loc[table.index.repeat(table["count"])]
    age, failed = table["age"].to_numpy(float), (table["failed"] == "yes").to_numpy()
    fit = Weibull.fit(Lives(age, failed))
    assert first_failures(fit.law, age[~failed], 300).sum() == pytest.approx(5.06, abs=0.005)
    running = Positions.replaced_at(np.inf, age[~failed], np.full((~failed).sum(), 300.0))
    assert forecast_demand(running, Lifetimes.fitted(fit)).mean.sum() == pytest.approx(
        5.06, abs=0.01
    )


@pytest.mark.parametrize("level", [0.025, 0.5, 0.95, 0.99])
@pytest.mark.parametrize(
    "law",
    [
        stats.poisson(0.02),
        stats.poisson(7.3),
        stats.poisson(40_000),
        stats.binom(12, 0.7),
        stats.binom(1, 0.3),
        stats.nbinom(2.5, 0.1),
    ],
)
def test_the_stock_is_the_quantile_that_scipy_gives(law, level):
    assert demand_quantile(law.mean(), law.var(), level) == law.ppf(level)


def test_certain_parts_are_added_to_the_stock_for_the_rest():
    assert demand_quantile(3.2, 0.2, 0.99, certain=3) == 3 + stats.poisson.ppf(0.99, 0.2)
    assert demand_quantile(0, 0, 0.99) == 0


def test_a_service_level_outside_zero_to_one_is_refused():
    with pytest.raises(ValueError, match="between 0 and 1"):
        demand_quantile(3, 3, 95)
