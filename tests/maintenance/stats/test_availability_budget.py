import math

import numpy as np
import pytest

from maintenance.stats.availability_budget import Element, availability_budget

THREE = [Element(500, 5), Element(1000, 4), Element(2000, 20)]


def test_the_worked_vehicle_has_its_availability_mtbf_and_restoration_time():
    budget = availability_budget(THREE, 0.98)
    assert budget.availability == pytest.approx(0.97656, abs=5e-6)
    assert budget.mtbf_hours == pytest.approx(285.71, abs=5e-3)
    assert budget.restoration_hours == pytest.approx(6.857, abs=5e-4)
    assert budget.allowed_hours == pytest.approx(5.831, abs=5e-4)  # 285.71 · 0.02 / 0.98
    assert budget.met is False


def test_the_first_and_third_components_exceed_their_allowances():
    allowances = availability_budget(THREE, 0.98).allowances
    assert [a.allowed_hours for a in allowances] == pytest.approx([3.401, 6.803, 13.605], abs=5e-4)
    assert [a.over_budget for a in allowances] == [True, False, True]


def test_the_gain_is_what_meeting_the_allowance_adds():
    first, second, _ = availability_budget(THREE, 0.98).allowances
    assert first.availability_gain == pytest.approx(
        1 / (1 + 3.40136 / 500 + 0.014) - 1 / 1.024, rel=1e-5
    )
    assert second.availability_gain == 0


def test_the_mtbf_that_would_do_instead_keeps_the_present_time():
    allowances = availability_budget(THREE, 0.98).allowances
    assert [a.sufficient_mtbf_hours for a in allowances] == pytest.approx([735, 588, 2940])


def test_meeting_every_allowance_gives_exactly_the_required_availability():
    rng = np.random.default_rng(1)
    for _ in range(50):
        mtbfs, required = rng.uniform(10, 1e5, rng.integers(1, 9)), rng.uniform(0.5, 0.9999)
        allowances = availability_budget([Element(m, 1) for m in mtbfs], required).allowances
        met = [Element(m, a.allowed_hours) for m, a in zip(mtbfs, allowances, strict=True)]
        budget = availability_budget(met, required)
        assert budget.availability == pytest.approx(required)
        assert budget.met
        assert not any(a.over_budget for a in budget.allowances)


def test_availability_agrees_with_a_simulated_vehicle():
    rng = np.random.default_rng(2)
    running = 5e6
    down = sum(
        rng.exponential(e.restoration_hours, rng.poisson(running / e.mtbf_hours)).sum()
        for e in THREE
    )
    expected = running / (running + down)
    assert availability_budget(THREE, 0.9).availability == pytest.approx(expected, abs=8e-4)


def test_an_unknown_time_keeps_its_allowance_and_leaves_the_verdict_open():
    elements = [Element(500, 5), Element(1000, None)]
    budget = availability_budget(elements, 0.98)
    assert budget.allowances[1].allowed_hours == pytest.approx(10.204, abs=5e-4)
    assert (budget.complete, budget.met, budget.allowances[1].over_budget) == (False, None, None)
    assert availability_budget(elements, 0.999).met is False


@pytest.mark.parametrize("required", [0, 1, -0.1, 98, math.nan, math.inf])
def test_a_required_availability_outside_zero_to_one_is_refused(required):
    with pytest.raises(ValueError, match="between 0 and 1"):
        availability_budget(THREE, required)
