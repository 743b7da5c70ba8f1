from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from fleet.imports import running
from fleet.models.imports import Import, ImportBlock, Job, SavedMapping
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.tables import limits

READINGS = "vehicle,date,meter\nV2,2024-03-01,45000\n"


def sort_work_orders(wizard, work_orders):
    wizard.upload(work_orders)
    wizard.answer(**{"column-0-sort": "Job", "column-0-then_sort": "Reason"})
    wizard.answer(Wash="ignore", crash="damage", excluded="0")
    return wizard.answer(model="Tipper", depot="Quarry", complete_to="2024-06-30")


def test_work_orders_go_from_upload_to_records(wizard, work_orders):
    preview = sort_work_orders(wizard, work_orders)
    assert "1,200.50" in preview
    assert wizard.batch.report["left_out"] == 2
    assert not Vehicle.objects.exists()

    done = wizard.press("start", mapping="Quarry's orders")
    assert sorted(Failure.objects.values_list("kind", flat=True)) == ["damage", "failure"]
    assert Action.objects.get().type == "service"
    assert set(Vehicle.objects.values_list("unit", "complete_to")) == {("d", date(2024, 6, 30))}
    [(_model, analyses)] = wizard.page.context["assessed"]
    assert [each.name for each in analyses if each.possible] == ["Failure rates, MTBF and trends"]
    assert "each needs at least 3 failures" in done


def test_a_saved_mapping_serves_the_next_file_and_the_command(wizard, work_orders, load):
    sort_work_orders(wizard, work_orders)
    wizard.press("start", mapping="orders")
    longer = work_orders + "B2;01.05.2024;Repair;crash;Door;70\n"
    wizard.to_preview(longer, "failures")
    assert wizard.batch.report["counts"] == {
        "created": 1,
        "updated": 0,
        "unchanged": 3,
        "refused": 0,
    }
    assert "created 1, updated 0, unchanged 3" in load("failures", longer, "--mapping Orders")
    wizard.client.post(reverse("import-mapping-delete", args=[SavedMapping.objects.get().pk]))
    assert not SavedMapping.objects.exists()


def test_a_value_that_nobody_has_explained_is_asked_about(wizard, work_orders):
    wizard.upload(work_orders.replace("Wash", "ZK7"))
    wizard.answer(**{"column-0-sort": "Job"})
    assert "Say what it means" in wizard.answer()


def test_vehicles_that_never_failed_can_be_named(wizard):
    wizard.upload("vehicle,date\nA,2024-03-01\n")
    wizard.answer()
    wizard.answer()
    window = {"records_from": "2024-01-01", "complete_to": "2024-12-31", "start": "new"}
    wizard.answer(model="M", depot="D", never_failed="missing", survivors="B\nC", **window)
    assert "will read too high" not in wizard.press("start")
    assert list(Vehicle.objects.values_list("code", "complete_to", "observed_from")) == [
        (code, date(2024, 12, 31), 0) for code in "ABC"
    ]


@pytest.mark.parametrize(
    ("header", "unit"), [("Odometer (miles)", "mi"), ("Моточасы", "h"), ("Odometer", "km")]
)
def test_new_vehicles_count_in_the_unit_that_the_meters_header_names(wizard, header, unit):
    wizard.upload(f"vehicle,date,{header}\nA,2024-03-01,500\n")
    wizard.answer()
    wizard.answer()
    wizard.answer(model="M", depot="D")
    wizard.press("start")
    assert Vehicle.objects.values_list("unit", "model__unit").get() == (unit, unit)


def test_columns_in_thousands_are_announced_and_multiplied_out(wizard):
    table = "Машина;Дата;Пробег, тыс. км;Стоимость, тыс. руб.\nA;01.03.2024;64,1;1,2\n"
    assert "“Пробег, тыс. км” is in thousands" in wizard.upload(table)
    wizard.answer()
    wizard.answer()
    wizard.answer(model="M", depot="D")
    wizard.press("start")
    assert Failure.objects.values_list("meter", "cost").get() == (64100, 1200)


def test_missing_survivors_are_warned_about(wizard, worked_fleet):
    wizard.upload("vehicle,date\nA,2024-03-01\n")
    wizard.answer()
    wizard.answer()
    assert "New vehicles need it" in wizard.answer(model="")
    wizard.answer(model="M", depot="D", never_failed="missing")
    assert "will read too high" in wizard.press("start")


def test_an_ambiguous_column_is_asked_about(wizard, worked_fleet):
    assert "“01/03/2024” in column “date”" in wizard.to_preview(
        READINGS.replace("2024-03-01", "01/03/2024")
    )
    wizard.answer(answer="mdy")
    assert wizard.batch.report["groups"][0]["first"] == "2024-01-03"
    wizard.follow(wizard.client.get(reverse("import-columns", args=[wizard.batch.pk])))
    wizard.answer(date_order="dmy")
    wizard.answer()
    wizard.answer()
    wizard.press("start")
    assert Reading.objects.get(meter=45000).date.date() == date(2024, 3, 1)


def test_refused_rows_stop_the_file_unless_skipped_and_download_with_reasons(wizard, worked_fleet):
    assert "Row 3, column “meter”" in wizard.to_preview(READINGS + "V2,2024-03-02,<b>=x</b>\n")
    assert "<b>" not in wizard.press("start")
    assert not Reading.objects.filter(meter=45000).exists()
    wizard.press("start", skip_invalid="true")
    assert Reading.objects.filter(meter=45000).exists()
    refused = wizard.client.get(reverse("import-refused", args=[wizard.batch.pk])).getvalue()
    assert refused.decode("utf-8-sig").splitlines() == [
        "Why it was refused,vehicle,date,meter",
        '"Row 3, column “meter”: “<b>=x</b>” is not a number.",V2,2024-03-02,<b>=x</b>',
    ]


def test_earlier_imports_can_be_searched(wizard):
    for name in ("march.csv", "april.csv"):
        wizard.upload(READINGS, "readings", name)
    found = wizard.client.get(reverse("imports"), {"q": "MARCH"}).text
    assert "march.csv" in found
    assert "april.csv" not in found


def test_a_wrong_encoding_can_be_overridden(wizard):
    assert "name its encoding" in wizard.upload(
        "depot,name\nD,發動機漏油嚴重\n".encode("gbk"), "depots"
    )
    assert "發動機漏油嚴重" in wizard.press("format", encoding="gbk")


def test_the_upload_is_kept_as_it_came_until_discarded(wizard):
    wizard.upload(READINGS, "readings")
    original = wizard.client.get(reverse("import-original", args=[wizard.batch.pk]))
    assert original.getvalue() == READINGS.encode()
    wizard.press("discard")
    assert not ImportBlock.objects.exists()


@pytest.mark.parametrize("excess", [1, 100_000])
def test_an_upload_past_the_limit_is_refused(wizard, monkeypatch, excess):
    monkeypatch.setattr(limits, "MAX_BYTES", limits.MEGABYTE)
    page = wizard.upload(b"x" * (limits.MEGABYTE + excess))
    assert page.count("larger than the limit of 1 MB") == 2  # once more for the page's script
    assert not Import.objects.exists()


def test_an_engineer_of_one_depot_reaches_neither_other_imports_nor_other_vehicles(
    wizard, make_user, north
):
    wizard.upload(READINGS, "readings")
    foreign = wizard.batch.pk
    wizard.client.force_login(make_user("local", "engineer", north))
    for name in ("import", "import-columns", "import-original", "import-refused"):
        assert wizard.client.get(reverse(name, args=[foreign])).status_code == 404
    assert "Row 3, column “vehicle”" in wizard.to_preview(READINGS + "V3,2024-03-01,95000\n")


def test_a_job_that_keeps_dying_fails_in_plain_sight(wizard, worked_fleet):
    wizard.to_preview(READINGS)
    Import.objects.update(job=Job.LOAD, attempts=running.MAX_ATTEMPTS)
    running.run_pending()
    assert (
        "interrupted 3 times" in wizard.client.get(reverse("import", args=[wizard.batch.pk])).text
    )
    assert "Every row can be imported" in wizard.press("check")


def test_abandoned_drafts_are_cleared_away_but_finished_imports_stay(wizard, worked_fleet):
    wizard.to_preview(READINGS)
    wizard.press("start")
    wizard.upload(READINGS, "readings")
    Import.objects.update(created_at=timezone.now() - running.DRAFTS_KEPT - timedelta(hours=1))
    running.run_pending()
    assert Import.objects.get().state == "done"
