import json

import pytest

from fleet.models.records import Failure
from reliability.engine import read
from reliability.report.reading import full_report


@pytest.fixture
def reported(compute):
    def reported(model, code="PUMP"):
        compute()
        return next(c for c in full_report(model)["components"] if c["component"] == code)

    return reported


def test_the_interval_comes_from_typed_and_learnt_costs(pumps, reported):
    replacement = reported(pumps)["replacement"]
    # For the true law, Weibull 3 and 40,000 with C_f = 5 C_p, the optimum is 0.503 scales.
    assert replacement["age"] == pytest.approx(20_100, rel=0.1)
    assert replacement["run_to_failure_cost_rate"] == pytest.approx(500 / 35_719, rel=0.1)


def test_spares_run_to_failure_until_a_strategy_is_chosen(pumps, add, reported):
    spares = reported(pumps)["spares_next_year"]
    assert spares["mean"] == pytest.approx(40 * 36_500 / 35_719, rel=0.12)
    assert spares["mean"] < spares["stock"] < 1.3 * spares["mean"]
    assert spares["planned"] == 0
    assert "life law alone" in spares["covers"]
    add("strategies", {"model": "P", "component": "PUMP", "strategy": "scheduled", "interval": 1e4})
    planned = reported(pumps)["spares_next_year"]
    assert 40 * 3.65 < planned["mean"] < 40 * 4.65
    assert planned["failures"] < 5


def test_a_failure_mended_in_place_takes_no_spare_and_a_defect_takes_one(
    simulate, add, ago, reported
):
    model = simulate("P", 10, 730, card={"remedy": "repaired"})
    defect = {"vehicle": "P-0", "component": "PUMP", "kind": "defect"}
    add("failures", *({**defect, "date": ago(d), "meter": 100 * (730 - d)} for d in (5, 9)))
    spares = reported(model)["spares_next_year"]
    assert spares["failures"] > 5
    assert spares["mean"] == pytest.approx(2 / 2, rel=1e-3)  # two defects in two years


def test_one_repair_in_place_does_not_empty_the_store(worked_fleet, reported):
    spares = reported(worked_fleet, "BRAKE")["spares_next_year"]
    assert spares["mean"] == pytest.approx(spares["failures"] / 2)
    assert spares["stock"] >= 1


def test_random_failures_get_no_interval(simulate, add, reported):
    model = simulate("P", 20, 1100, shape=0.8)
    add("components", {"component": "PUMP", "preventive_cost": 1, "failure_cost": 50})
    replacement = reported(model)["replacement"]
    assert replacement["age"] is None
    assert replacement["reason"].startswith("Run to failure")


def test_parts_often_caught_before_failing_get_the_shorter_interval(pumps, add, ago, reported):
    before = reported(pumps)["replacement"]
    caught = {"component": "PUMP", "kind": "defect", "date": ago(980), "meter": 12_000}
    add("failures", *({**caught, "vehicle": f"P-{i}"} for i in range(40)))
    after = reported(pumps)
    assert after["replacement"]["by_removal"]
    assert after["replacement"]["age"] < before["age"]


def test_with_no_failures_the_figures_are_withheld_with_reasons(trucks, add, reported):
    add("components", {"component": "PUMP", "models": ["M"]})
    pump = reported(trucks)
    assert pump["spares_next_year"]["mean"] is None
    assert pump["spares_next_year"]["reason"]
    assert pump["replacement"]["age"] is None
    assert pump["replacement"]["reason"]
    json.dumps(pump, allow_nan=False)
    # 36,500 km more take A past 50,000 once; B is overdue now, and new again for 50,000.
    assert reported(trucks, "BELT")["spares_next_year"]["stock"] == 2


def test_a_new_model_borrows_from_its_analog_and_follows_it(simulate, reported, compute):
    new = simulate("NEW", 20, 30)
    assert reported(new)["spares_next_year"]["mean"] is None
    compute("plan")
    simulate("P", 40, 1100)
    compute("plan")
    spares = reported(new)["spares_next_year"]
    assert spares["basis"] == "analogs"
    # From 3,000 to 39,500 km, F = 0.62 and second failures add 0.04.
    assert spares["mean"] == pytest.approx(20 * 0.66, rel=0.2)


def test_a_model_whose_own_record_contradicts_its_analog_does_not_borrow(simulate, reported):
    simulate("P", 20, 1100)
    sturdy = simulate("STURDY", 4, 1100, scale=1e7)
    assert reported(sturdy)["spares_next_year"]["mean"] is None


def test_with_no_costs_parts_caught_before_failing_still_shorten_the_interval(simulate, compute):
    model = simulate("P", 30, 1100)
    every_other = list(Failure.objects.order_by("pk").values_list("pk", flat=True))[::2]
    Failure.objects.filter(pk__in=every_other).update(kind="defect")
    compute("intervals")
    [pump] = read(model.pk, "intervals").data["components"].values()
    # B10 to removal is 40,000·(−ln 0.9)^⅓. Half as many failures would make it 23,800.
    assert pump["options"]["reliability"]["age"] == pytest.approx(18_892, rel=0.1)
