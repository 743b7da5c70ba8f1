from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.records import Action, Failure
from fleet.models.vehicles import Vehicle
from tests.fleet.imports.auto.exports import READINGS, WORK, history, written
from tests.fleet.imports.auto.test_codes import CODED, ORDERS, cards


def open_step(wizard, step):
    return wizard.follow(wizard.client.get(reverse(f"import-{step}", args=[wizard.batch.pk])))


def test_a_file_that_raises_no_question_is_previewed_at_once(wizard):
    preview = wizard.upload(ORDERS, "auto")
    assert "Every row can be imported" in preview
    assert "Accident (2) → damage" in preview
    assert "records run from" in preview
    assert not Vehicle.objects.exists()
    wizard.press("start")
    assert cards() == [("failure", False), ("damage", False), ("defect", True), ("failure", True)]


def test_going_through_the_steps_changes_no_guess(wizard):
    tables = [written(WORK["a russian journal"], history(), ";"), ORDERS]
    for table in [*tables, written(READINGS["trips"], history())]:
        wizard.upload(table, "auto")
        guessed = wizard.batch.report
        open_step(wizard, "columns")
        for _step in ("columns", "values", "questions"):
            wizard.answer()
        assert wizard.batch.report["groups"] == guessed["groups"] != []


def test_an_unexplained_code_is_asked_about_beside_its_rows(wizard):
    page = wizard.upload(CODED, "auto")
    assert "A · 2024-03-16 · as per sheet" in page
    wizard.answer(ZB="inspection")
    wizard.answer()
    wizard.press("start")
    assert (Failure.objects.count(), Action.objects.get().type) == (3, "inspection")


def test_the_kind_can_be_corrected(wizard):
    wizard.upload("Bus,Date,Odometer\n7,2024-03-13,500\n", "auto")
    assert wizard.batch.plan["kind"] == "readings"
    wizard.press("format", kind="failures")
    assert wizard.batch.plan["columns"]["meter"] == ["Odometer"]
    assert wizard.batch.plan["kind"] == "failures"


def test_components_are_merged_by_a_tick(wizard):
    rows = "7,2024-03-13,Gearbox\n7,2024-03-14,Gearbox\n7,2024-03-15,Gear box\n"
    assert "look alike" in wizard.upload(f"Bus,Date,Component\n{rows}", "auto")
    open_step(wizard, "values")
    wizard.answer(merged=["Gear box"])
    wizard.answer()
    wizard.press("start")
    assert Component.objects.get().code == "Gearbox"


def test_a_stored_code_with_another_unit_is_a_question(wizard, load):
    load("auto", "Machine,Date,Fault\nA,2010-01-15,leak\n")
    page = wizard.upload("Machine,Date,Engine hours,Fault\nA,2024-01-15,16,leak\n", "auto")
    assert "Are they the same vehicles?" in page
    wizard.answer(answer="other", before="L-")
    wizard.press("start")
    assert sorted(Vehicle.objects.values_list("code", "model__unit")) == [("A", "d"), ("L-A", "h")]


def test_the_last_page_leads_to_the_vehicles_taken_as_gone(wizard):
    months = [f"{year}-{month:02}-15" for year in range(2019, 2023) for month in range(1, 13)]
    rows = [f"KEPT,{day}" for day in months] + [f"SOLD,{day}" for day in months[:12]]
    preview = wizard.upload("\n".join(["Bus,Date", *rows]), "auto")
    assert "taken as gone: 1 (SOLD)" in preview
    assert "2022" in open_step(wizard, "questions")
    done = wizard.press("start")
    assert reverse("coverage", args=[Vehicle.objects.first().model_id]) in done


def test_a_guess_that_was_overruled_stays_so_for_the_next_file(wizard):
    wizard.upload(ORDERS, "auto")
    open_step(wizard, "values")
    wizard.answer(Recall="")
    wizard.answer()
    wizard.press("start", mapping="orders")
    assert Failure.objects.filter(kind="failure").count() == 3
    assert "stored already, so importing adds none" in wizard.upload(ORDERS, "auto")


def test_the_unit_follows_a_meter_that_the_user_chooses(wizard):
    wizard.upload("Bus,Date,Fault,Clock\n7,2024-03-13,leak,500\n", "auto")
    open_step(wizard, "columns")
    wizard.answer(**{"column-0-meter": "Clock"})
    wizard.answer()
    wizard.answer()
    wizard.press("start")
    assert Vehicle.objects.get().unit == "km"
