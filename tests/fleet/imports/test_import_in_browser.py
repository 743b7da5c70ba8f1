"""Real files, a real browser and a real worker. The counts are those published with the data."""

import pandas as pd
import pytest
from django.db import connection
from django.db.models import Count
from django.urls import reverse
from playwright.sync_api import expect

from fleet.models.imports import Import, Job
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from meantime.services.supervisor import Child
from meantime.services.system import wait_until

LONG = 120_000


@pytest.fixture
def worker(transactional_db, broker, tmp_path):
    """Imports and reports only: the slow analyses of these fleets would double the tests' time."""
    child = Child(["worker", "--processes=1", "--queues=fresh,imports"], log=tmp_path / "log")
    yield
    child.kill()
    print((tmp_path / "log").read_text())


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click(timeout=LONG)


def imported(page, path):
    """With no question answered."""
    page.goto(reverse("imports"))
    page.get_by_label("File", exact=True).set_input_files(path)
    press(page, "Upload")
    press(page, "Import")


def test_the_excavators_go_from_upload_to_dashboard(shared_data, log_in, engineer, worker):
    page, path = log_in(engineer), shared_data / "excavators" / "work-orders.csv"
    imported(page, path)
    expect(page.get_by_text("The file is imported")).to_be_visible(timeout=LONG)
    failures = Failure.objects.filter(kind="failure")
    systems = failures.values_list("component__code").annotate(count=Count("pk"))
    published = {"Hydraulic System": 941, "Bucket": 653, "Engine": 624, None: 2261}
    assert published.items() <= dict(systems).items()
    assert (failures.count(), Vehicle.objects.filter(unit="d").count()) == (5217, 5)

    page.get_by_role("link", name="Open the dashboard").click()
    expect(page.get_by_role("link", name="Hydraulic System", exact=True).first).to_be_visible()
    imported(page, path)
    expect(page.get_by_text("Every row was stored already")).to_be_visible(timeout=LONG)
    assert Import.objects.latest("pk").report["counts"]["unchanged"] == 5485
    assert Failure.objects.count() + Action.objects.count() == 5485
    assert not Failure.objects.filter(version__gt=1).exists()


def test_the_fire_department_goes_from_upload_to_dashboard(shared_data, log_in, engineer, worker):
    page, path = log_in(engineer), shared_data / "cincinnati-fire" / "work-orders.csv"
    imported(page, path)
    expect(page.get_by_text("The file is imported")).to_be_visible(timeout=LONG)
    counts = [model.objects.count() for model in (Vehicle, Failure, Action)]
    assert counts == [633, 30127, 4326]
    orders = pd.read_csv(path, sep=";", dtype=str).query("job_type == 'REPAIR'")
    by_reason = orders.set_index("repair_reason_desc")["work_order_id"]
    failures = set(Failure.objects.filter(kind="failure").values_list("external_id", flat=True))
    assert failures.isdisjoint(by_reason["ACCIDENT (NON TARGET)"])
    assert failures.issuperset(by_reason.filter(like="ROAD CALL"))
    assert Failure.objects.filter(open=True).count() == (orders.work_order_status == "OPEN").sum()
    # Its costs were damaged at the source, which the file itself shows.
    assert not Failure.objects.exclude(cost=None).exists()
    assert Vehicle.objects.filter(code="01451", unit="d").exists()

    page.get_by_role("link", name="Open the dashboard").click()
    expect(page.get_by_text("MTBF").first).to_be_visible()


def test_a_killed_worker_stores_nothing_and_the_next_one_finishes(
    transactional_db, wizard, worked_fleet, tmp_path
):
    wizard.to_preview("vehicle,date,meter\nV2,2024-03-01,45000\nV2,2024-03-02,45100\n")
    Import.objects.update(job=Job.LOAD, attempts=0)
    before = Reading.objects.count()

    def query(sql):
        with connection.cursor() as cursor:
            cursor.execute(sql)
            return cursor.description and cursor.fetchall()

    # The worker is held after it has written the rows, and before it can commit them.
    query("BEGIN; LOCK fleet_change")
    script = "from fleet.tasks import run_imports; run_imports()"
    child = Child(["shell", "-c", script], log=tmp_path / "log")
    try:
        assert wait_until(lambda: query("SELECT 1 FROM pg_locks WHERE NOT granted"), 60)
    finally:
        child.kill()
        query("ROLLBACK")
    assert wait_until(lambda: not query("SELECT 1 FROM pg_locks WHERE locktype = 'advisory'"), 30)
    assert Reading.objects.count() == before
    page = wizard.client.get(reverse("import-progress", args=[wizard.batch.pk]))
    assert "Rows: 2 of 2" in page.text

    assert "The file is imported" in wizard.press("discard")  # too late: the job is still on
    assert Reading.objects.count() == before + 2
