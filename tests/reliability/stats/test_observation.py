import numpy as np
import pytest

from reliability.stats.observation import (
    Sizing,
    failures_needed,
    fewest_vehicles,
    mtbf_precision,
    size_study,
    study_progress,
    unavailability_precision,
)

GOAL = {"error": 0.1, "confidence": 0.9, "usage_per_failure": 20_000, "usage_per_year": 60_000}


def test_ten_percent_at_ninety_percent_needs_22_vehicles_and_194_failures():
    assert (fewest_vehicles(0.1, 0.9), failures_needed(0.1, 0.9)) == (22, 194)
    assert mtbf_precision(194, 0.9) <= 0.1 < mtbf_precision(193, 0.9)


def test_a_standards_217_failures_on_22_vehicles_take_3_29_years():
    sizing = size_study("NMT", failures=217, **GOAL)
    assert (sizing.vehicles, round(sizing.years, 2)) == (22, 3.29)
    assert sizing.relative_duration == pytest.approx(217 / 22)


@pytest.mark.parametrize(("plan", "vehicles"), [("NUN", 30), ("NUr", 50)])
def test_the_length_of_a_plan_without_replacement_matches_a_simulation(plan, vehicles):
    sizing = size_study(plan, failures=30, vehicles=vehicles, **GOAL)
    lives = np.sort(np.random.default_rng(1).exponential(20_000, (4000, vehicles)))
    assert sizing.usage == pytest.approx(lives[:, 29].mean(), rel=0.02)


def test_the_stated_precisions_hold_at_their_confidence():
    rng = np.random.default_rng(2)
    up, down = rng.gamma(40, 1 / 40, 20_000), rng.gamma(30, 1 / 30, 20_000)
    assert np.mean(1 / up <= 1 + mtbf_precision(40, 0.9)) == pytest.approx(0.9, abs=0.01)
    within = up / down <= 1 + unavailability_precision(40, 30, 0.9)
    assert within.mean() == pytest.approx(0.9, abs=0.01)


@pytest.mark.parametrize(
    "change",
    [
        {"plan": "NXZ"},
        {"plan": "NUr", "vehicles": 22},
        {"error": 0},
        {"error": 1e-5},
        {"confidence": 1},
        {"usage_per_year": 0},
    ],
)
def test_impossible_plans_are_refused(change):
    with pytest.raises(ValueError, match=r"\.$"):
        size_study(**{"plan": "NMr", **GOAL, **change})


@pytest.mark.parametrize(
    ("plan", "failures", "run", "done"),
    [
        ("NMr", [1, 2], [10, 10], 0.75),
        ("NMr", [3, 2], [10, 10], 1),
        ("NMT", [9, 9], [100, 50], 0.75),
        ("NMT", [0, 0], [100, 100], 1),
        ("NMT", [0], [100], 0.5),
        ("NUT", [1, 0], [10, 100], 1),
        ("NUN", [1, 0], [10, 900], 0.5),
    ],
)
def test_a_study_may_stop_only_when_its_plans_rule_is_met(plan, failures, run, done):
    progress = study_progress(
        plan,
        Sizing(vehicles=2, failures=4, relative_duration=2, usage=100, years=1),
        0.9,
        failures=np.array(failures),
        run=np.array(run),
        limit=np.full(len(run), 100),
        closed=np.zeros(len(run), dtype=bool),
    )
    assert (progress.done, progress.may_stop) == (done, done == 1)
