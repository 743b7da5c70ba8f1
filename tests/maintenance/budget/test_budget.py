"""One machine runs 2,000 h, with T₀ = 500, 1000 and 2000 h and T_r = 5, 4 and 20 h."""

import io
import json
from datetime import date, datetime, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from fleet.models.catalogue import VehicleModel
from maintenance.budget.allowances import NEVER_FAILED, NO_SPEED
from reliability.engine import bring_up_to_date

REPAIRS = [("A", 2), ("A", 4), ("A", 6), ("A", 8), ("B", 4), ("B", 4), ("C", 20)]
ALLOWED = {"A": 3.401, "B": 6.803, "C": 13.605}


@pytest.fixture
def make_fleet(add):
    def make_fleet(unit="h", per_hour=1, **model):
        add("models", {"model": "M", "unit": unit, **model})
        add("vehicles", {"vehicle": "V", "model": "M", "depot": "D", "observed_from": 0})
        add("components", {"component": "IDLE", "models": ["M"]})
        add("readings", {"vehicle": "V", "date": date(2024, 12, 1), "meter": 2000 * per_hour})
        for number, (component, hours) in enumerate(REPAIRS, 1):
            at = datetime(2024, number, 1, 8)
            card = {"vehicle": "V", "date": at, "meter": 200 * number * per_hour}
            times = {"find_hours": hours / 4, "fix_hours": 3 * hours / 4}
            back = {"restored_at": at + timedelta(hours=hours + 10)}
            add("failures", card | times | back | {"component": component})
        return VehicleModel.objects.get()

    return make_fleet


def report(*options):
    out = io.StringIO()
    call_command("report", "M", *options, stdout=out)
    return json.loads(out.getvalue()) if "--json" in options else out.getvalue()


@pytest.mark.parametrize("usage", [{}, {"unit": "km", "per_hour": 40, "mean_speed": 40}])
def test_the_report_gives_the_worked_allowances_in_hours(make_fleet, usage):
    make_fleet(**usage)
    found = report("--json", "--required-availability", "0.98")
    restoration = {each["component"]: each["restoration"] for each in found["components"]}
    assert restoration.pop("IDLE")["allowed_reason"] == NEVER_FAILED
    allowed = {code: each["allowed_hours"] for code, each in restoration.items()}
    assert allowed == pytest.approx(ALLOWED, abs=5e-4)
    budget = found["availability_budget"]
    assert budget["availability"] == pytest.approx(0.97656, abs=5e-6)
    assert budget["components"][0]["sufficient_mtbf"] in (
        pytest.approx(735 * usage.get("per_hour", 1)),
        pytest.approx(2940 * usage.get("per_hour", 1)),
    )
    assert "not met; over budget" in report("--required-availability", "0.98")


def test_distance_with_no_mean_speed_withholds_the_allowances(make_fleet):
    make_fleet("km")
    first = report("--json", "--required-availability", "0.98")["components"][0]["restoration"]
    assert (first["allowed_hours"], first["allowed_reason"]) == (None, NO_SPEED)


def test_rest_and_the_page_split_the_time_and_read_off_a_required_one(
    make_fleet, api, client, manager
):
    model = make_fleet()
    bring_up_to_date(jobs=["repair_work"])
    budget = api.get("/api/v1/models/M/availability-budget/?required=0.98&hours=4").json()
    rows = {row["component"]: row for row in budget["components"]}
    assert [row["over_budget"] for row in budget["components"]] == [True, True, False]
    assert {code: row["allowed_hours"] for code, row in rows.items()} == pytest.approx(
        ALLOWED, abs=5e-4
    )
    assert [rows["C"][f"{stage}_hours"] for stage in ("find", "fix", "waiting")] == pytest.approx(
        [5, 15, 10]
    )
    assert budget["restored_within"]["value"] == pytest.approx(4 / 7)
    assert [rows[code]["restored_within"]["value"] for code in "ABC"] == pytest.approx([0.5, 1, 0])

    client.force_login(manager)
    page = client.get(
        reverse("availability-budget", args=[model.pk]), {"hours": 4, "required": 0.98}
    ).text
    assert "<strong>97.66%</strong>, short of the required 98.00%" in page
    assert "<strong>57%</strong> of repairs are done within 4" in page


@pytest.mark.parametrize("required", ["0", "1", "98", "nan"])
def test_a_requirement_outside_zero_to_one_gets_a_clear_message(add, api, client, clerk, required):
    [model] = add("models", {"model": "M"})
    with pytest.raises(CommandError, match="between 0 and 1"):
        report("--required-availability", required)
    assert api.get(f"/api/v1/models/M/availability-budget/?required={required}").status_code == 400
    client.force_login(clerk)
    page = client.get(reverse("availability-budget", args=[model]), {"required": required}).text
    assert ("number" if required == "nan" else "between 0 and 1") in page


def test_a_model_with_no_failures_has_no_budget_and_says_why(add, client, clerk):
    [model] = add("models", {"model": "M"})
    bring_up_to_date(jobs=["repair_work"])
    client.force_login(clerk)
    assert "no time to share out" in client.get(reverse("availability-budget", args=[model])).text
