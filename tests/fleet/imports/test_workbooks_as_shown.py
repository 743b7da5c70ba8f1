"""Merged, hidden and formatted cells, and files that release 1.0 read without seeing them."""

from datetime import date

import pytest
import xlsxwriter
from django.core.management.base import CommandError

from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.imports import Import
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle

NEW = "--create-missing --set model=M --set depot=D"


@pytest.fixture
def book(tmp_path):
    """Write a sheet. A cell may be (value, number format); `dress` adds merges and the like."""

    def book(rows, dress=lambda sheet, book: None):
        path = tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(path, {"default_date_format": "dd.mm.yyyy"}) as workbook:
            sheet = workbook.add_worksheet("Cards")
            dress(sheet, workbook)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, tuple):
                        look = workbook.add_format({"num_format": cell[1]})
                        sheet.write(row, column, cell[0], look)
                    elif cell is not None:
                        sheet.write(row, column, cell)
        return path

    return book


def merging(*ranges):
    return lambda sheet, book: [sheet.merge_range(cells, "") for cells in ranges]


def hiding(sheet, book):
    sheet.set_row(2, options={"hidden": True})
    old = book.add_worksheet("Old")
    old.write_row(0, 0, ["vehicle", "date"])
    old.write_row(1, 0, ["C", "2020-01-01"])
    old.hide()


def cards(*fields):
    return list(Failure.objects.order_by("pk").values_list(*fields))


def as_of_release_1_0():
    for batch in Import.objects.all():
        batch.report.pop("as_shown", None)
        batch.save()


TWO_CARDS = [["vehicle", "date"], ["A", "2024-01-01"], ["B", "2024-01-02"]]
DRESSED = [
    ["vehicle", "date", "component", "kind", "cost"],
    [(58, "00000"), (date(2023, 7, 1), "mmm-yy"), "Axle", "damage", 900],
    [(58, "00000"), date(2023, 8, 9)],
    [(58, "00000"), date(2023, 8, 9)],
]
MERGES = merging("C2:C4", "D2:D4", "E2:E4")


def test_a_merged_value_holds_for_all_its_rows_but_an_amount_counts_once(load, book):
    printed = load("failures", book(DRESSED, MERGES), NEW)
    assert cards("vehicle__code", "precision", "component__code", "kind", "cost") == [
        ("00058", "month", "Axle", "damage", 900),
        ("00058", "day", "Axle", "damage", None),
        ("00058", "day", "Axle", "damage", None),
    ]
    assert "Column “cost”: a value merged over several rows counts once" in printed
    assert "created 0, updated 0, unchanged 3" in load("failures", book(DRESSED, MERGES), NEW)


@pytest.mark.parametrize(
    ("flags", "vehicles", "said"),
    [
        ("", "AB", "Hidden sheets left out: Old. To read them: --hidden-sheets."),
        ("", "AB", "Hidden rows kept: 3. To leave them out: --skip-hidden-rows."),
        ("--skip-hidden-rows", "A", "Hidden rows left out: 3."),
        ("--hidden-sheets", "ABC", "Hidden sheets read: Old."),
        ("--sheet old", "C", "Hidden sheets read: Old."),
    ],
)
def test_what_is_hidden_is_named_and_can_be_changed(load, book, flags, vehicles, said):
    assert said in load("failures", book(TWO_CARDS, hiding), f"{NEW} {flags}")
    assert "".join(code for (code,) in cards("vehicle__code")) == vehicles


def test_the_page_names_what_is_hidden_and_changes_it(wizard, book):
    page = wizard.upload(book(TWO_CARDS, hiding).read_bytes(), name="book.xlsx")
    assert "Hidden sheets left out: Old. Sheet “Cards”: Hidden rows kept: 3." in page
    assert 'name="skip_hidden_rows"' in page
    page = wizard.press("format", hidden_sheets="on", skip_hidden_rows="on")
    assert "Hidden rows left out: 3." in page
    assert [sheet["rows"] for sheet in wizard.batch.survey["sheets"]] == [1, 1]


def test_a_formula_with_no_result_is_warned_of_and_a_rounded_id_refused(load, book):
    def formula(sheet, book):
        sheet.write_formula("C2", "=2*40", value="")

    rows = [["vehicle", "date", "cost", "external_id"], ["A", "2024-01-01"]]
    printed = load("failures", book(rows, formula), NEW)
    assert "row 2, column “cost”: A formula was saved without its result" in printed
    with pytest.raises(CommandError):
        load("failures", book([rows[0], ["A", "2024-01-02", 5, 98765432109876543210]]))
    assert "rounded" in load.errors.getvalue()


def test_hours_past_a_day_in_a_clock_format_are_hours(load, book):
    load(
        "failures",
        book([["vehicle", "date", "fix_hours"], ["A", "2024-01-01", (1.25, "h:mm")]]),
        NEW,
    )
    assert cards("fix_hours") == [(30,)]


def test_a_file_is_refused_for_its_width_whatever_else_it_lacks(load):
    with pytest.raises(CommandError, match="limit of 1000 columns"):
        load("failures", ",".join(f"c{n}" for n in range(5000)) + "\n" + "1," * 4999 + "1\n")


@pytest.mark.parametrize("ids", [False, True])
def test_a_workbook_that_release_1_0_stored_adds_only_its_new_rows(load, book, ids):
    def numbered(rows):
        names = ["external_id", *(f"W{n}" for n in range(9))]
        return [
            [*[*row, None, None, None][:5], names[n] if ids else None] for n, row in enumerate(rows)
        ]

    # That release read the stored values, as it would have without the formats and merges.
    bare = [[cell[0] if isinstance(cell, tuple) else cell for cell in row] for row in DRESSED]
    load("failures", book(numbered(bare)), NEW)
    as_of_release_1_0()
    before = cards("fingerprint")
    printed = load("failures", book(numbered(DRESSED), MERGES), NEW)
    assert "created 0, updated 0, unchanged 3" in printed
    assert "left as it stored them: 3." in printed
    assert cards("fingerprint") == before

    longer = book(numbered([*DRESSED, DRESSED[-1]]), merging("C2:C5", "D2:D5", "E2:E5"))
    assert "created 1, updated 0, unchanged 3" in load("failures", longer, NEW)
    assert "created 0, updated 0, unchanged 4" in load("failures", longer, NEW)
    assert cards("component__code", "kind")[-1] == ("Axle", "damage")
    assert list(Vehicle.objects.values_list("code", flat=True)) == ["58"]


def test_columns_that_release_1_0_passed_over_make_no_new_rows(load):
    rows = ["A,2024-01-05,1000,{},Axle,{}", "A,2024-02-05,2000,{},Axle,{}"]
    table = "\n".join(["vehicle,date,meter,hours,component,part_on", *rows])
    table = table.format(50, "S1", 90, "S2")
    depot, model = Depot.objects.create(code="D"), VehicleModel.objects.create(code="M")
    Vehicle.objects.create(pk=3, code="A", model=model, depot=depot, first_depot=depot)
    load("failures", table, f"{NEW} --map hours= --map part_on=")
    # What an installation of 1.0.0 stored for this file.
    assert cards("fingerprint") == [(3379255652934020693,), (-1510232195688086643,)]
    Import.objects.update(plan={"kind": "failures", "constants": {"model": "M", "depot": "D"}})
    as_of_release_1_0()
    assert "created 0, updated 0, unchanged 2" in load("failures", table, NEW)
    assert cards("hours") == [(None,), (None,)]
