from datetime import date, timedelta

import pytest
from scipy import stats

from fleet.writes.store import void
from maintenance.models.strategies import ServiceLevel
from maintenance.wear.job import NO_LIMITS, NO_SERVICES, TOO_FEW
from maintenance.wear.parts import residual_lives, wear_lives
from reliability.engine import Context, bring_up_to_date
from reliability.history import load_history


@pytest.fixture
def condition(api):
    def condition(url="models/M"):
        bring_up_to_date(jobs=["condition"])
        return api.get(f"/api/v1/{url}/condition/").json()

    return condition


def test_the_worked_lining_comes_through_from_its_records(worked, condition):
    found = condition()
    [part], [wear] = found["parts"], found["parameters"]
    assert part["rate"] == pytest.approx(-0.2333e-3, rel=2e-4)
    assert part["residual"]["value"] == pytest.approx(21_429, abs=1)
    assert wear["mean_life"] == pytest.approx(51_429, abs=1)
    assert abs(date.fromisoformat(part["due_on"]) - date.today() - timedelta(21)).days <= 1
    assert (part["status"], part["risk_reason"], wear["reason"]) == ("sound", NO_SERVICES, TOO_FEW)


@pytest.mark.parametrize(
    ("period", "status"), [(60_000, "before_service"), (25_000, "next_service"), (10_000, "sound")]
)
def test_the_risk_runs_to_the_next_planned_service(worked, condition, period, status):
    ServiceLevel.objects.create(model=worked.model, code="S", period=period)
    [part] = condition()["parts"]
    steps = (30_000 // period + 1) * period / 10_000 - 3
    # Wear of 2, 3 and 2 mm a step has the mean 7/3 and the variance 1/3; 5 mm are left.
    t = (steps * 7 / 3 - 5) / ((steps + steps**2 / 3) / 3) ** 0.5
    assert (part["status"], part["risk"]) == (status, pytest.approx(stats.t.cdf(t, 2)))


def test_a_replacement_starts_the_series_anew_and_one_measurement_borrows(linings, condition):
    linings.measure({0: 20, 10: 16, 20: 12})
    linings.add("actions", linings.at(22, type="replacement"))
    assert condition()["parts"] == []
    linings.measure({25: 18})
    [part] = condition()["parts"]
    assert (part["borrowed_rate"], part["residual"]["value"]) == (True, pytest.approx(25_000))


def test_a_worn_part_measured_with_no_meter_on_the_day_it_went_is_not_the_new_one(
    linings, condition
):
    linings.add("actions", linings.at(20, type="replacement", meter=19_700))
    linings.measure({20: 7.5}, meter=None)
    assert condition()["parts"] == []


def test_a_new_meter_and_a_missing_meter_value_do_not_bend_the_trend(linings, condition):
    linings.add("vehicles", {"vehicle": "X", "model": "M", "depot": "North", "observed_from": 0})
    swap = {"vehicle": "X", "date": linings.day(15), "meter": 15_000, "new_meter": 0}
    linings.add("readings", swap, {"vehicle": "X", "date": linings.day(25), "meter": 10_000})
    linings.measure({0: 20, 10: 18}, vehicle="X")
    linings.measure({20: 15}, vehicle="X", meter=5000)
    linings.measure({30: 13}, vehicle="X", meter=None)
    assert condition()["parts"][0]["due_usage"] == pytest.approx(51_429, abs=1)


def test_a_fleet_with_no_meters_wears_by_the_day(add, condition):
    add("vehicles", {"vehicle": "V", "model": "D", "depot": "North", "unit": "d"})
    named = {"component": "PAD", "parameter": "gap"}
    add("parameters", named | {"initial": 1, "limit": 5})
    for days, value in ((100, 1), (0, 2)):
        day = date.today() - timedelta(days)
        add("measurements", named | {"vehicle": "V", "date": day, "value": value})
    assert condition("models/D")["parts"][0]["residual"]["value"] == pytest.approx(300)


def test_a_passed_limit_comes_first_and_voiding_its_measurement_takes_it_back(worked, condition):
    [wrong] = worked.measure({30: 1.3}, position="R")
    first = condition()["parts"][0]
    assert (first["position"], first["status"], first["left"], first["risk"]) == (
        "R",
        "passed",
        0,
        1,
    )
    void(kind="measurements", pk=wrong, actor=None)
    assert [part["position"] for part in condition()["parts"]] == ["L"]


def test_what_cannot_be_projected_is_counted_and_explained(linings, condition):
    linings.measure({10: 18}, position=None)
    linings.measure({10: 3}, parameter="scoring")
    depth, scoring = condition()["parameters"]
    assert (depth["unplaced"], scoring["reason"]) == (1, NO_LIMITS)


def test_three_parts_give_an_inspection_period_that_follows_the_accepted_risk(
    worked, condition, api
):
    worked.measure({0: 20, 30: 11}, position="R")
    worked.measure({0: 20, 30: 15}, vehicle="S1")
    usual = condition()["parameters"][0]
    assert usual["b10"] < usual["mean_life"]
    url = f"/api/v1/parameters/{worked.parameter}/wear-rule/"
    assert api.patch(url, {"risk": 0.9}).status_code == 400
    assert api.patch(url, {"risk": 0.01}).json()["method"] == "mean_slope"
    assert condition()["parameters"][0]["inspection_period"] < usual["inspection_period"]


def test_the_plan_gets_each_parts_most_urgent_parameter(worked):
    worked.add("parameters", {"component": "LINING", "parameter": "play", "initial": 0, "limit": 4})
    worked.measure({0: 0, 30: 3}, parameter="play")
    context = Context(load_history(worked.model.pk))
    [row] = residual_lives(context).itertuples()
    assert (row.position, row.parameter, row.due) == ("L", "play", pytest.approx(40_000))
    assert wear_lives(context) == {row.component: pytest.approx(40_000)}


def test_a_vehicles_parts_come_with_their_curves(worked, condition):
    [part] = condition("vehicles/N1")["parts"]
    assert [point["value"] for point in part["measured"]] == pytest.approx([20, 18, 15, 13])
    last = part["projection"][-1]
    assert last["value"] == pytest.approx(13 - (last["age"] - 30_000) * 7 / 30_000)
    assert last["lower"] < last["value"] < last["upper"]


def test_a_slip_of_the_pen_is_left_out_and_counted(worked, condition):
    worked.measure({15: 165, 25: -1e12})
    found = condition()
    assert found["parameters"][0]["implausible"] == 2
    assert found["parts"][0]["residual"]["value"] == pytest.approx(21_429, abs=1)
