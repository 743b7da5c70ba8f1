"""Awkward files go through `import auto` to the report. Values are worked by hand or by pandas."""

import io

import pandas as pd
import pytest
from django.core.management import call_command
from django.urls import reverse

from fleet.models.catalogue import VehicleModel
from reliability.engine import bring_up_to_date, read
from reliability.history import load_history


@pytest.fixture
def report_of(db, tmp_path):
    def report_of(text, *flags):
        (path := tmp_path / "export.csv").write_text(text)
        call_command("import", "auto", str(path), *flags, stdout=io.StringIO())
        bring_up_to_date(jobs=["report", "overview"])
        return read(VehicleModel.objects.get().pk, "report").data

    return report_of


def test_warranty_claims_are_all_shown_and_give_no_rate(report_of):
    claims = "".join(f"WV{n:03},2022-03-{n + 10},Starter,{7300 * n}\n" for n in range(1, 9))
    found = report_of(f"Chassis,Repair date,Part,Km\n{claims}", "--from-new")
    assert (found["failures"], found["mtbf"]["value"]) == (8, None)
    assert "never failed" in found["mtbf"]["reason"]
    assert found["components"][0]["lives"]["all"]["fits"] == {}


def test_wrong_odometers_at_both_ends_add_no_distance(report_of):
    meters = [1111, 52_000, 52_400, 52_900, 53_300, 53_800, 83_000]
    rows = "".join(f"V7,2022-{month:02}-15,{at}\n" for month, at in enumerate(meters, 1))
    found = report_of(f"Vehicle,Date,Odometer\n{rows}")
    assert (found["exposure"], found["set_aside"]) == (1800, 2)


def test_a_copied_odometer_does_not_shorten_a_life(report_of):
    found = report_of(
        "Vehicle,Date,Odometer,Job,Component\n"
        "T4,2022-01-01,20000,Repair,Clutch\n"
        "T4,2022-01-31,23000,Service,\n"
        "T4,2022-03-02,26000,Service,\n"
        "T4,2022-04-01,23000,Repair,Clutch\n"
        "T4,2022-05-01,32000,Service,\n"
        "T4,2022-05-31,35000,Repair,Clutch\n"
    )
    lives = load_history(VehicleModel.objects.get().pk).lives
    assert (lives["age"][lives["failed"]].tolist(), found["set_aside"]) == ([9000, 6000], 1)


def test_hours_with_no_dates_give_usage_and_no_availability(report_of):
    rows = "G1,15,Pump\nG1,240,Belt\nG1,600,Pump\nG2,90,Belt\nG2,310,Pump\n"
    found = report_of(f"Machine,Hours,System\n{rows}", "--from-new")
    assert (VehicleModel.objects.get().unit, found["exposure"]) == ("h", 910)
    assert "no dates" in found["availability"]["operational"]["reason"]


def test_times_in_columns_of_their_own_give_the_downtime(report_of):
    rows = "".join(f"FAN-2,2022-04-{n:02},08:00,2022-04-{n:02},17:00\n" for n in (3, 11, 19, 27))
    month = "--records-from", "2022-04-01", "--complete-to", "2022-04-30"
    found = report_of(f"Equipment,Start date,Start time,End date,End time\n{rows}", *month)
    assert found["availability"]["operational"]["value"] == pytest.approx(1 - 36 / 720)


def test_the_excavators_export_ends_in_a_true_overview(shared_data, report_of, client, engineer):
    path = shared_data / "excavators" / "raw-orders.csv"
    report_of(path.read_text(encoding="utf-8"), "--value", "sort:PM13=failure")
    client.force_login(engineer)
    page = client.get(reverse("overview")).context
    # The last orders in sequence are of 19 October 2011; three more come much later.
    orders = pd.read_csv(path).query("'2010-11-01' <= BscStartDate <= '2011-10-19'")
    failed = orders[orders["PMType"].isin(["PM01", "PM13"])]
    by_month = failed.groupby(failed["BscStartDate"].str[:7]).size().tolist()
    assert [point.figures.failures for point in page["overview"].trend] == by_month
    assert page["figures"].mtbf.value == pytest.approx(
        orders["Asset"].nunique() * 353 / len(failed)
    )
    assert page["figures"].cost == pytest.approx(pd.to_numeric(orders["Cost"]).sum())
    assert page["direction"] == "steady"
