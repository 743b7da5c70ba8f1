import csv
import io
import json
from datetime import date
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from fleet.models.catalogue import VehicleModel
from fleet.models.records import Failure
from fleet.usage.doubts import Doubt
from reliability.engine import bring_up_to_date, read
from reliability.history import load_history

WORKED = Path(__file__).parents[2] / "data" / "worked-fleet"


def run(*arguments):
    output = io.StringIO()
    call_command(*arguments, stdout=output)
    return output.getvalue()


def report(code):
    return json.loads(run("report", code, "--json"), parse_constant=pytest.fail)


def component(result, code):
    return next(each for each in result["components"] if each["component"] == code)


def test_the_worked_fleet_gives_exactly_its_expected_lives(worked_fleet):
    assert run("lives", "T1") == (WORKED / "expected-lives.csv").read_text()


def test_the_worked_fleet_gives_its_totals(worked_fleet):
    result = report("T1")
    assert (result["vehicles"], result["exposure"], result["failures"]) == (4, 320_000, 6)
    assert (result["unit"], result["stale"], result["notes"]) == ("km", False, [])
    assert result["mtbf"]["value"] == pytest.approx(53_333.33)
    assert result["restoration"]["mean_hours"] == 4
    pump, brake = component(result, "PUMP"), component(result, "BRAKE")
    assert (pump["mtbf"]["value"], brake["mtbf"]["value"]) == (64_000, 320_000)
    survival = {point["age"]: point["value"] for point in pump["lives"]["all"]["survival"]}
    expected = {25_000: 6 / 7, 30_000: 24 / 35, 65_000: 12 / 35, 90_000: 0}
    assert {age: survival[age] for age in expected} == pytest.approx(expected)


def test_the_vehicles_renewal_is_the_sum_over_positions(worked_fleet):
    VehicleModel.objects.update(normative_life=640_000)
    result = report("T1")
    pump, brake = (component(result, code)["renewal"][-1]["value"] for code in ("PUMP", "BRAKE"))
    # One failure is too few for a law, so each of two brakes counts by half the observed rate.
    assert brake == pytest.approx(1)
    assert result["renewal"][-1]["value"] == pytest.approx(pump + 2)
    assert result["usage_per_failure"] == pytest.approx(640_000 / (pump + 2))


def test_inherent_availability_waits_for_the_mean_speed(worked_fleet, add):
    assert "mean speed" in report("T1")["availability"]["inherent"]["reason"]
    add("models", {"model": "T1", "mean_speed": 40.0})
    hours = 320_000 / 6 / 40
    assert report("T1")["availability"]["inherent"]["value"] == pytest.approx(hours / (hours + 4))


def test_operational_availability_is_withheld_when_no_card_gives_its_downtime(worked_fleet):
    Failure.objects.update(find_hours=None, fix_hours=None)
    operational = report("T1")["availability"]["operational"]
    assert operational["value"] is None
    assert "back in service" in operational["reason"]


def test_the_table_for_people_has_the_totals(worked_fleet):
    text = run("report", "t1")
    assert "320,000" in text
    assert "64,000" in next(line for line in text.splitlines() if line.startswith("PUMP"))


def test_an_unknown_model_is_named_with_those_that_exist(worked_fleet):
    with pytest.raises(CommandError, match=r"no model 'T9'\. The models are: T1"):
        run("report", "T9")


@pytest.mark.parametrize("failures", [None, 0, 1])
def test_a_model_with_next_to_no_records_gives_reasons(add, failures):
    add("models", {"model": "M"})
    add("components", {"component": "PUMP", "models": ["M"]})
    if failures is not None:
        add("vehicles", {"vehicle": "A", "model": "M", "depot": "N", "observed_from": 0})
        add("readings", {"vehicle": "A", "date": date(2024, 6, 1), "meter": 9000.0})
        card = {"vehicle": "A", "date": date(2024, 5, 1), "meter": 8000.0, "component": "PUMP"}
        add("failures", *[card] * failures)
    result = report("M")
    life = component(result, "PUMP")["lives"]["all"]
    assert (life["best"], life["fits"], bool(life["reason"])) == (None, {}, True)
    assert result["mtbf"]["value"] == (9000 if failures else None)
    assert bool(result["mtbf"]["reason"]) == (not failures)


def test_cards_that_name_no_position_leave_a_rate_but_no_law(worked_fleet, add):
    card = {"vehicle": "V2", "date": date(2024, 12, 1), "component": "BRAKE"}
    add("failures", *(card | {"meter": km} for km in (62e3, 66e3, 71e3, 79e3)))
    brake = component(report("T1"), "BRAKE")
    assert (brake["mtbf"]["value"], brake["lives"]["all"]["best"]) == (64_000, None)
    assert "no position" in brake["lives"]["all"]["reason"]


def test_many_removals_for_defects_get_a_life_of_their_own(worked_fleet, add):
    assert "removal" not in component(report("T1"), "PUMP")["lives"]
    card = {"vehicle": "V2", "date": date(2024, 12, 1), "component": "PUMP", "kind": "defect"}
    add("failures", card | {"meter": 62e3}, card | {"meter": 75e3})
    lives = component(report("T1"), "PUMP")["lives"]
    assert (lives["all"]["failures"], lives["removal"]["failures"]) == (4, 6)


def test_the_madison_buses_give_their_published_figures(shared_data, add):
    def rows(name):
        with (shared_data / "madison-buses" / f"{name}.csv").open() as file:
            return list(csv.DictReader(file))

    def record(row):
        return {"vehicle": row["bus"], "date": row["month"], "meter": float(row["odometer_mi"])}

    bus = {"model": "BUS", "depot": "Madison", "unit": "mi", "observed_from": 0}
    add("vehicles", *(bus | {"vehicle": row["bus"]} for row in rows("buses")))
    add("readings", *map(record, rows("odometer_readings")))
    add("failures", *(record(row) | {"component": "ENGINE"} for row in rows("engine_replacements")))
    result = report("BUS")
    life = result["components"][0]["lives"]["all"]
    assert (result["exposure"], life["failures"], life["suspensions"]) == (46_979_777, 124, 166)
    assert (round(result["mtbf"]["value"]), life["median"]) == (378_869, 235_400)
    weibull = life["fits"]["weibull"]
    assert (round(weibull["shape"], 4), round(weibull["scale"])) == (3.9363, 265_684)
    # So many replacements lie outside the readings of the months before and after their own.
    assert (
        load_history(VehicleModel.objects.get().pk).cards["doubt"] == Doubt.DISAGREES
    ).sum() == 53


def test_the_report_says_that_a_vehicle_with_no_usage_counts_for_nothing(worked_fleet, add):
    add("vehicles", {"vehicle": "V9", "model": "T1", "depot": "North"})
    bring_up_to_date(jobs=[])
    [note] = read(worked_fleet.pk, "report").data["notes"]
    assert "no usage on record" in note
