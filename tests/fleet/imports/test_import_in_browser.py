"""Real files, a real browser and a real worker. The counts are those published with the data."""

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


def upload(page, path):
    page.goto(reverse("imports"))
    page.get_by_label("File", exact=True).set_input_files(path)
    press(page, "Upload")
    expect(page.get_by_role("heading", name="Which column holds what?")).to_be_visible(timeout=LONG)


def finish(page, model):
    page.get_by_label("Model of new vehicles").fill(model)
    page.get_by_label("Depot of new vehicles").fill("Main")
    expect(page.get_by_label("Their usage is counted in")).to_have_value("d")
    press(page, "Preview")
    press(page, "Import")
    expect(page.get_by_text("The file is imported")).to_be_visible(timeout=LONG)


def import_again(page, path, rows):
    upload(page, path)
    for button in ("Continue", "Continue", "Preview", "Import"):
        press(page, button)
    expect(page.get_by_text("Every row was stored already")).to_be_visible(timeout=LONG)
    assert Import.objects.latest("pk").report["counts"]["unchanged"] == rows
    assert Failure.objects.count() + Action.objects.count() == rows
    assert not Failure.objects.filter(version__gt=1).exists()


def test_the_excavators_go_from_upload_to_dashboard(shared_data, log_in, engineer, worker):
    page, path = log_in(engineer), shared_data / "excavators" / "work-orders.csv"
    upload(page, path)
    press(page, "Continue")
    page.get_by_label("PM01").select_option("failure")
    page.get_by_label("Every other value").select_option("service")
    press(page, "Continue")
    finish(page, "Excavator")
    systems = Failure.objects.values_list("component__code").annotate(count=Count("pk"))
    published = {"Hydraulic System": 941, "Bucket": 653, "Engine": 624, None: 2261}
    assert published.items() <= dict(systems).items()
    assert (Failure.objects.count(), Vehicle.objects.count()) == (5217, 5)

    page.get_by_role("link", name="Open the dashboard").click()
    expect(page.get_by_role("link", name="Hydraulic System", exact=True).first).to_be_visible()
    import_again(page, path, 5485)


def test_the_fire_department_goes_from_upload_to_dashboard(shared_data, log_in, engineer, worker):
    page, path = log_in(engineer), shared_data / "cincinnati-fire" / "work-orders.csv"
    upload(page, path)
    # Its costs and hours were damaged at the source.
    page.get_by_label("Cost", exact=True).select_option("")
    page.get_by_label("Labour, hours", exact=True).select_option("")
    page.get_by_label("Symptom", exact=True).select_option("repair_reason_desc")
    press(page, "Continue")
    press(page, "Continue")
    finish(page, "Fire fleet")
    counts = [model.objects.count() for model in (Vehicle, Failure, Action)]
    assert counts == [633, 30127, 4326]
    road_calls = Failure.objects.filter(symptom__startswith="ROAD CALL").count()
    assert road_calls + Action.objects.filter(notes__startswith="ROAD CALL").count() == 8994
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
