from datetime import date
from pathlib import Path

import pytest
import xlsxwriter
from django.core.management import CommandError
from django.db.models import Sum

from fleet.imports import converting
from fleet.models.imports import Import
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle

WORKED = Path(__file__).parents[2] / "data" / "worked-fleet"
NEW = "--create-missing --set model=M --set depot=D --set unit=d"


def test_the_worked_fleet_imports_and_a_second_time_changes_nothing(load):
    sizes = {"vehicles": 4, "components": 2, "readings": 7, "failures": 8, "actions": 3}
    for kind, size in sizes.items():
        assert f"created {size}, updated 0, unchanged 0, refused 0" in load(
            kind, WORKED / f"{kind}.csv"
        )
    for kind, size in sizes.items():
        assert f"created 0, updated 0, unchanged {size}, refused 0" in load(
            kind, WORKED / f"{kind}.csv"
        )
    card = Failure.objects.get(external_id="F2")
    assert (card.meter, card.position, card.kind, card.fix_hours) == (45000, "L", "breakage", 1.5)


def test_russian_headers_and_words_in_cp1251_need_no_mapping(load, worked_fleet):
    table = (
        "Журнал отказов за 2024 год\n\n"
        "Гаражный №;Дата отказа;Пробег, км;Узел;Способ устранения;warranty;Стоимость\n"
        " v2 ;15 августа 2024;61 500;pump;Ремонт;да;1 200,50\n"
        "ИТОГО;;;;;;1 200,50\n"
    )
    assert "Read as cp1251" in load("failures", table.encode("cp1251"))
    card = Failure.objects.get(vehicle__code="V2")
    assert (card.date.date(), card.meter, card.component.code) == (date(2024, 8, 15), 61500, "PUMP")
    assert (card.remedy, card.warranty, card.cost) == ("repaired", True, 1200.5)


def test_work_orders_sort_into_failures_damage_actions_and_ignored(load, work_orders):
    flags = (
        f"{NEW} --map date=Opened --map component=System --map sort=Job --map then_sort=Reason "
        "--value sort:wash=ignore --value then_sort:crash=damage --exclude Asset=0"
    )
    assert "left out as asked: 2" in load("failures", work_orders, flags)
    cards = Failure.objects.order_by("date").values_list("vehicle__code", "kind", "cost")
    assert list(cards) == [("0271", "failure", 1200.5), ("B2", "damage", -15)]
    assert list(Action.objects.values_list("vehicle__code", "type")) == [("0271", "service")]
    assert sorted(Vehicle.objects.values_list("code", flat=True)) == ["0271", "B2"]


def test_only_keeps_any_of_a_columns_values_and_needs_every_column(load, work_orders):
    flags = f"{NEW} --map date=opened --only job=repair --only Job=PM --only Asset=0271"
    assert "created 2," in load("failures", work_orders, flags)


def test_a_refused_row_stops_the_file_and_names_row_column_and_cause(load):
    table = "bus,date,meter\nA,2024-01-01,5\nA,2024-01-02,-7\nB,2099-01-01,9\nA,soon,9\n"
    flags = "--create-missing --set model=M --set depot=D"
    with pytest.raises(CommandError, match="Nothing was stored"):
        load("readings", table, flags)
    assert load.printed.getvalue().startswith("created 0, updated 0, unchanged 0, refused 3")
    assert load.errors.getvalue().splitlines() == [
        "Row 3, column “meter”: -7 is negative; it must be 0 or more.",
        "Row 4, column “date”: 2099-01-01 is in the future.",
        "Row 5, column “date”: “soon” is not a date. Write it like 2024-12-31.",
    ]
    assert not any(model.objects.exists() for model in (Vehicle, Reading, Import))
    assert "created 1, updated 0, unchanged 0, refused 3" in load(
        "readings", table, f"{flags} --skip-invalid"
    )


def test_refused_rows_can_be_put_right_and_loaded(load, worked_fleet, tmp_path):
    refused = tmp_path / "refused.csv"
    table = "vehicle;date;cost;notes\nV1;15.03.2024;5;ok\nV9;16.03.2024;-1,5;NA\n"
    load("failures", table, f"--skip-invalid --refused {refused}")
    assert "There is no vehicle “V9”" in refused.read_text()
    assert "created 1," in load("failures", refused.read_text().replace(";V9;", ";V2;"))
    assert Failure.objects.values_list("cost", "notes").get(vehicle__code="V2") == (-1.5, "")


def test_a_dry_run_counts_and_stores_nothing(load, work_orders):
    assert "created 5," in load("failures", work_orders, f"{NEW} --map date=Opened --dry-run")
    assert not any(model.objects.exists() for model in (Vehicle, Failure, Import))


@pytest.mark.parametrize("flag", ["", "--dry-run"])
def test_a_stopped_file_counts_nothing_as_created(load, flag):
    with pytest.raises(CommandError, match="--skip-invalid, which would add 1 and change 0"):
        load("failures", "vehicle,date\nA,2024-01-01\nB,never", f"{NEW} {flag}")
    assert load.printed.getvalue() == "created 0, updated 0, unchanged 0, refused 1\n"


def test_repeats_are_kept_across_chunks_and_a_longer_export_adds_only_its_new_rows(load):
    def table(count):
        between = "".join(f"B,2024-02-01,{n}\n" for n in range(converting.CHUNK))
        return "vehicle,date,cost\nA,2024-01-01,1\n" + between + "A,2024-01-01,1\n" * count

    assert f"Row {converting.CHUNK + 3} repeats an earlier row" in load("failures", table(1), NEW)
    assert f"created 1, updated 0, unchanged {converting.CHUNK + 2}," in load("failures", table(2))
    assert Failure.objects.filter(vehicle__code="A").count() == 3


def test_the_window_and_from_new_reach_the_vehicles(load):
    flags = f"{NEW} --records-from 01.01.2020 --complete-to 2024-02 --from-new"
    load("failures", "vehicle,date\nA,2023-05-01\n", flags)
    window = Vehicle.objects.values_list("records_from", "complete_to", "observed_from").get()
    assert window == (date(2020, 1, 1), date(2024, 2, 29), 0)


def test_sheets_whose_headers_differ_are_all_read(load, worked_fleet, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        for name, rows in {
            "Read me": [["Kept by the North depot"]],
            "2023": [["Car", "When", "Clock"], ["V1", "2023-03", 7000]],
            "2024": [["Clock", "Lorry", "When"], [52000, "V2", 45366]],
        }.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    flags = "--map vehicle=Car --map date=When --map meter=Clock"
    with pytest.raises(CommandError, match=r"Sheet “2024”: .*“vehicle”"):
        load("readings", tmp_path / "book.xlsx", flags)
    printed = load("readings", tmp_path / "book.xlsx", f"{flags} --map vehicle=Lorry")
    assert "created 2," in printed
    assert "Sheets not read: Read me" in printed
    assert Reading.objects.get(meter=7000).precision == "month"


def test_a_column_mapped_to_one_field_does_not_also_feed_its_namesake(load):
    load(
        "failures",
        "unit,date\n7,2024-01-01\n",
        "--map vehicle=unit " + NEW.removesuffix("--set unit=d"),
    )
    assert Vehicle.objects.values_list("code", "unit").get() == ("7", "km")


def test_hours_may_be_written_as_on_a_clock(load):
    printed = load("failures", "vehicle;date;fix_hours;Labor hours\nA;2024-01-01;1:30;2,5\n", NEW)
    assert "Columns read as: labour_hours=Labor hours." in printed
    assert Failure.objects.values_list("fix_hours", "labour_hours").get() == (1.5, 2.5)


def test_an_ambiguous_date_takes_a_flag(load):
    table = "vehicle,date\nA,01/02/2024\n"
    with pytest.raises(CommandError, match="--date-order"):
        load("failures", table, NEW)
    load("failures", table, f"{NEW} --date-order mdy")
    assert Failure.objects.get().date.date() == date(2024, 1, 2)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "required field “date”"),
        ("--map date=Closed", "no column “Closed”. The file has: Asset, Opened"),
        ("--map when=Opened", "no field “when”"),
        ("--map date=Opened --only Shop=1", "no column “Shop”"),
        ("--map date=Opened --set unit=furlongs", "“furlongs” is not one of: km"),
        ("--map date=Opened --complete-to 2099-01-01", "in the future"),
        ("--map date=Opened --sheet Costs", "no sheet “Costs”"),
        ("--mapping unheard-of", "No mapping"),
        ("--map date", "NAME=VALUE"),
    ],
)
def test_a_wrong_flag_says_what_is_wrong(load, work_orders, flags, cause):
    with pytest.raises(CommandError, match=cause):
        load("failures", work_orders, flags)


def test_the_excavators_shifted_row_is_refused_only_where_it_would_be_misread(load, shared_data):
    path = shared_data / "excavators" / "work-orders.csv"
    flags = f"{NEW} --map date=BscStartDate --map component=MajorSystem --only PMType=PM01"
    assert "created 5217," in (printed := load("failures", path, flags))
    assert "Row 1812: The row's last cells are shifted" in printed
    assert Failure.objects.filter(cost__lt=0).aggregate(total=Sum("cost"))["total"] < 0
    with pytest.raises(CommandError):
        load("failures", path, f"{flags} --map position= --map notes=SuspSugg --only Asset=none")
    assert load.errors.getvalue().startswith("Row 1812: The columns are shifted")


def test_minutes_become_hours(load):
    load("failures", "vehicle;date;Трудоёмкость, чел.-мин\nA;2024-01-01;90\n", NEW)
    assert Failure.objects.get().labour_hours == 1.5
