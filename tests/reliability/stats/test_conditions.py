from dataclasses import replace

import numpy as np
import pytest

from benchmarks import planted
from reliability.stats import conditions
from reliability.stats.conditions import (
    life_factors,
    mean_life_factors,
    rate_factors,
    reduced_usage,
)
from reliability.stats.life_model import fit_life_model


def simulate(seed=1, **effects):
    rng = np.random.default_rng(seed)
    vehicles = planted.fleet(rng, (80,) * 5)
    return planted.component(rng, vehicles, planted.weibull(2, 100), **effects)


def test_a_planted_road_factor_is_recovered_despite_poor_repairs_at_the_roughest_depot():
    factor = life_factors(fit_life_model(simulate(rough=0.7, repairs=0.5)))["road", 1]
    assert 0.6 < factor.lower < 0.7 < factor.upper < 0.8


def test_the_mean_over_components_is_more_precise_than_each():
    models = [fit_life_model(simulate(seed, rough=0.7)) for seed in range(4)]
    mean, one = mean_life_factors(models)["road", 1], life_factors(models[0])["road", 1]
    assert mean.lower < 0.7 < mean.upper
    assert mean.upper / mean.lower < one.upper / one.lower


def test_conditions_that_always_come_together_are_withheld():
    sample = simulate(rough=0.7)
    both = replace(sample, conditions={**sample.conditions, "climate": sample.conditions["road"]})
    found = life_factors(fit_life_model(both)).values()
    assert [(f.value, f.reason) for f in found] == [(None, conditions.ENTANGLED)] * 2


def test_a_level_with_no_failures_is_withheld():
    sample = simulate()
    calm = (sample.first & ~sample.lives.failed).astype(np.intp)
    factor = life_factors(fit_life_model(replace(sample, conditions={"road": calm})))["road", 1]
    assert (factor.value, factor.reason) == (None, conditions.TOO_FEW)


def test_a_planted_winter_is_found_and_ageing_is_not_taken_for_autumn():
    months = planted.months(np.random.default_rng(2), depots=5, years=3, rate=60, winter=0.6)
    factors = rate_factors(months, planted.season(months.month), reference=2)
    assert 0.5 < factors[0].lower < 0.6 < factors[0].upper < 0.7
    assert factors[3].lower < 1 < factors[3].upper


def test_less_than_a_year_says_nothing_of_seasons():
    months = planted.months(np.random.default_rng(2), depots=2, years=1, rate=9)
    season = np.where(months.month < 9, planted.season(months.month), -1)
    assert {f.reason for f in rate_factors(months, season, 2).values()} == {conditions.TOO_SHORT}


def test_usage_under_harsh_conditions_counts_for_more():
    levels = {"road": np.array([0, 1, 1]), "season": np.array([0, 0, 1])}
    factors = {("road", 1): 0.5, ("season", 1): 0.8}
    assert reduced_usage(np.full(3, 100.0), levels, factors) == pytest.approx([100, 200, 250])
