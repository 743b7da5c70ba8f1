import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from reliability.stats import Lives, NoFit
from reliability.stats.homogeneity import (
    ONE_GROUP,
    TOO_FEW,
    homogeneity,
    likelihood_ratio,
    log_rank,
)
from reliability.stats.multiplicity import holm
from reliability.stats.regression import poisson_regression, weibull_regression

RECORDED = Path(__file__).parents[2] / "data" / "lifelines"
FRAME = pd.read_csv(RECORDED / "lives.csv")
LIFELINES = json.loads((RECORDED / "expected.json").read_text())
LIVES = Lives(FRAME.age, FRAME.failed == 1)
TRUNCATED = Lives(FRAME.age, FRAME.failed == 1, FRAME.entry)
TERMS = ["Intercept", "rough", "load"]
DESIGN = FRAME.assign(Intercept=1)[TERMS].to_numpy(float)


@pytest.mark.parametrize(("name", "lives"), [("censored", LIVES), ("truncated", TRUNCATED)])
def test_weibull_regression_agrees_with_lifelines(name, lives):
    fit, expected = weibull_regression(lives, DESIGN), LIFELINES[name]
    assert fit.coefficients == pytest.approx([expected["coefficients"][t] for t in TERMS], abs=1e-5)
    errors = [expected["standard_errors"][term] for term in TERMS]
    assert fit.standard_errors == pytest.approx(errors, rel=1e-5)
    assert fit.shapes[0] == pytest.approx(expected["shape"], rel=1e-5)
    assert fit.loglik == pytest.approx(expected["loglik"], abs=1e-6)


def test_log_rank_and_likelihood_ratio_agree_with_lifelines():
    test = log_rank(LIVES, FRAME.depot).test
    assert test.statistic == pytest.approx(LIFELINES["log_rank"]["statistic"], rel=1e-9)
    assert test.p_value == pytest.approx(LIFELINES["log_rank"]["p_value"], rel=1e-8)
    ratio = likelihood_ratio(LIVES, FRAME.depot)
    assert (ratio.statistic, ratio.degrees) == (pytest.approx(LIFELINES["likelihood_ratio"]), 3)


def test_cutting_a_life_in_two_changes_neither_the_log_rank_nor_the_regression():
    cut = FRAME[FRAME.entry > 0]
    pieces = pd.concat([FRAME, cut.assign(age=cut.entry, entry=0, failed=0)])
    lives = Lives(pieces.age, pieces.failed == 1, pieces.entry)
    assert log_rank(lives, pieces.depot).test.statistic == pytest.approx(
        LIFELINES["log_rank"]["statistic"]
    )
    fit = weibull_regression(lives, DESIGN[pieces.index])
    assert fit.loglik == pytest.approx(LIFELINES["censored"]["loglik"])


def test_a_count_stands_for_that_many_lives():
    count = np.arange(len(FRAME)) % 3 + 1
    rows = np.repeat(np.arange(len(FRAME)), count)
    counted = Lives(FRAME.age, FRAME.failed == 1, FRAME.entry, count)
    repeated = TRUNCATED.select(rows)
    assert weibull_regression(counted, DESIGN).coefficients == pytest.approx(
        weibull_regression(repeated, DESIGN, row=rows).coefficients
    )
    assert log_rank(counted, FRAME.depot).test.statistic == pytest.approx(
        log_rank(repeated, FRAME.depot.to_numpy()[rows]).test.statistic
    )


def test_strata_with_their_own_scales_fit_as_if_apart():
    row = FRAME.rough.to_numpy()
    joint = weibull_regression(TRUNCATED, np.eye(2), row=row, stratum=np.arange(2))
    for level in (0, 1):
        lives = TRUNCATED.select(row == level)
        alone = weibull_regression(lives, np.ones((len(lives), 1)))
        assert joint.shapes[level] == pytest.approx(alone.shapes[0], rel=1e-5)


def test_lives_that_all_fail_at_one_age_have_no_fit():
    with pytest.raises(NoFit):
        weibull_regression(Lives([5.0] * 4, [True] * 4), np.ones((4, 1)))


def test_poisson_regression_gives_the_closed_form_rate_ratio():
    fit = poisson_regression(np.array([20.0, 45.0]), np.array([100.0, 150.0]), [[1, 0], [1, 1]])
    assert np.exp(fit.coefficients) == pytest.approx([0.2, 1.5])
    assert fit.standard_errors[1] == pytest.approx(np.sqrt(1 / 20 + 1 / 45))


def test_holm_gives_the_textbook_adjustment():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_one_early_failure_in_a_tiny_group_is_not_a_difference():
    lives = Lives([1.0, *range(10, 70)], [True] * 61)
    group = [9] + [0, 1] * 30
    assert log_rank(lives, group).test.p_value < 1e-6
    assert homogeneity(lives, group).p_value > 0.5


@pytest.mark.parametrize(
    ("failed", "group", "reason"),
    [
        ([], [], TOO_FEW),
        ([True, True], [1, 1], ONE_GROUP),
        ([False, False], [1, 2], TOO_FEW),
        ([True, True, False], [1, 2, 2], TOO_FEW),
    ],
)
def test_homogeneity_is_withheld_on_thin_data(failed, group, reason):
    result = homogeneity(Lives(np.arange(len(failed)) + 1.0, np.array(failed, dtype=bool)), group)
    assert (result.p_value, result.reason) == (None, reason)
