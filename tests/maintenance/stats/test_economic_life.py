import numpy as np
import pytest

from maintenance.stats.economic_life import Capital, depot_levels, economic_life, keep_or_replace
from maintenance.stats.running_costs import fit_running_costs
from tests.support.ageing_fleets import WORKED_CAPITAL, WORLDS, worked

YEARS = np.arange(1, 16)


@pytest.mark.parametrize(("interest", "years", "cost"), [(0, 7, 21_290), (0.08, 10, 25_904)])
def test_the_worked_example(interest, years, cost):
    found = economic_life(Capital(100_000, 0.2, interest), worked(YEARS))
    assert found == (years, pytest.approx(cost, abs=0.5))


def test_a_minimum_beyond_the_records_is_not_claimed():
    assert economic_life(WORKED_CAPITAL, worked(YEARS[:5]))[0] is None
    # A cheap first year, and then running costs that stay level.
    assert economic_life(WORKED_CAPITAL, np.r_[0, np.full(5, 11_000.0)])[0] is None


def excess(world, running):
    """The mean cost over the optimum of the lives that `running(fit)` gives on 30 fleets."""
    curves = (running(world.fitted(np.random.default_rng(seed))) for seed in range(30))
    lives = np.array([economic_life(world.capital, each)[0] or len(each) for each in curves])
    return world.cycle()[lives - 1].mean() / world.cycle().min() - 1


@pytest.mark.parametrize("name", WORLDS)
def test_the_advised_life_costs_within_two_per_cent_of_the_best(name):
    assert excess(WORLDS[name], lambda fit: fit.yearly) < 0.02


def test_where_the_bad_ones_were_sold_it_beats_the_mean_costs_by_age():
    world = WORLDS["bad ones sold"]
    plain = excess(world, lambda fit: fit.costs.sum(0) / fit.exposure.sum(0))
    assert excess(world, lambda fit: fit.yearly) < 0.4 * plain


def test_following_the_verdicts_costs_within_two_per_cent_of_the_best_life():
    world, rng = WORLDS["linear rise"], np.random.default_rng(1)
    fit, factor = world.fitted(rng), world.factors(rng, 100)
    followed = world.yearly(factor, world.follow(fit, factor, rng))
    assert followed < 1.02 * world.yearly(factor, np.full(100, 7))


def test_a_new_vehicle_is_kept_and_an_old_or_a_bad_one_goes():
    costs = np.tile(worked(YEARS), (30, 1))
    costs[0] *= 3
    fit = fit_running_costs(costs, np.ones_like(costs))
    rows, ages = np.array([1, 1, 1, 0]), np.array([0.0, 4, 12, 4])
    years = keep_or_replace(WORKED_CAPITAL, fit, rows, ages, np.ones(4)).years
    assert years.tolist() == [7, 3, 0, 0]


def test_a_dear_depot_is_not_held_against_its_vehicles():
    depots = np.repeat([1, 2, 3, 4], 50)
    costs = np.outer(np.where(depots == 1, 1.4, 1.0), worked(YEARS))
    fit = fit_running_costs(costs, np.ones_like(costs))
    rows, age, duty = np.arange(200), np.full(200, 3.0), np.ones(200)
    blamed, fair = (
        keep_or_replace(WORKED_CAPITAL, fit, rows, age, duty, setting).years[:50]
        for setting in (1.0, depot_levels(fit.factors, depots))
    )
    assert (blamed == 0).all()
    assert (fair > 0).all()
