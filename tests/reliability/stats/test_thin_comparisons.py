"""On any small, odd set of lives, a comparison gives ordered, finite figures or a reason."""

from contextlib import suppress

import numpy as np
import pytest

from reliability.stats import Lives, NoFit
from reliability.stats.conditions import mean_life_factors
from reliability.stats.homogeneity import homogeneity
from reliability.stats.life_model import FleetLives, fit_life_model
from reliability.stats.measures import before_and_after
from reliability.stats.repair_quality import judge_depots


def odd_lives(rng):
    size = rng.integers(1, 50)
    age = np.ceil(rng.weibull(rng.choice([0.4, 1, 3, 30]), size) * rng.choice([2, 50, 1e6]))
    entry = np.floor(age * rng.random(size)) * (rng.random(size) < rng.choice([0, 0.5, 1]))
    vehicle = rng.integers(0, rng.integers(1, 20), size)
    return FleetLives(
        Lives(age, rng.random(size) < rng.random() + 0.2, entry),
        rng.random(size) < rng.choice([0, 0.5, 0.5, 1]),
        vehicle,
        vehicle % rng.integers(1, 6),
        {"road": vehicle % rng.integers(1, 4), "load": vehicle // 10},
    )


def ordered(figure):
    known = [x for x in (figure.lower, figure.value, figure.upper) if x is not None]
    return np.isfinite(known).all() and known == sorted(known)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(50))
def test_comparisons_never_fail_on_thin_data(seed):
    rng = np.random.default_rng(seed)
    samples, models = [odd_lives(rng) for _ in range(2)], {}
    for key, sample in enumerate(samples):
        with suppress(NoFit):
            models[key] = fit_life_model(sample)
    judged = judge_depots(models)
    assert all(
        ordered(row) for rows in (judged.overall, *judged.components.values()) for row in rows
    )
    for factor in mean_life_factors(list(models.values())).values():
        assert ordered(factor)
        assert (factor.value is None) == bool(factor.reason)

    lives, first, after = samples[0].lives, samples[0].first, samples[0].vehicle % 2 == 1
    alike = homogeneity(lives, samples[0].depot)
    assert alike.reason or 0 <= alike.p_value <= 1
    measure = before_and_after(lives, after, first, (lives.age - lives.entry)[after], first[after])
    assert ordered(measure.ratio)
    assert ordered(measure.avoided)
    assert measure.ratio.value or measure.ratio.reason
