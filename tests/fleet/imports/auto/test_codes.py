"""Job types, reasons and statuses: what is assumed, what is asked, and who wins."""

import pytest
from django.core.management import CommandError

from fleet.imports.plan import Plan
from fleet.imports.refusals import Refusals
from fleet.imports.unattended import LayoutChanged, Unsettled, import_file, saved_plan
from fleet.models.imports import Import
from fleet.models.records import Action, Failure
from fleet.models.vehicles import Vehicle
from fleet.writes.imports import save_mapping

ORDERS = """\
Unit,Opened,Job type,Reason,Status
7,2024-03-13,REPAIR,Wear,Closed
7,2024-03-14,REPAIR,Accident,Closed
7,2024-03-15,REPAIR,Recall,Open
8,2024-03-16,REPAIR,Wear,Waiting for parts
8,2024-03-17,REPAIR,Wear,Cancelled
8,2024-03-18,PM,Accident,Closed
"""
CODED = """\
Asset,Date,Order type,Short text
A,2024-03-13,ZA,boom hose leaking
A,2024-03-14,ZA,pin broken
A,2024-03-15,ZA,engine will not start
A,2024-03-16,ZB,as per sheet
"""


def cards():
    return list(Failure.objects.order_by("date").values_list("kind", "open"))


def test_accidents_are_no_failures_and_open_repairs_stay_open(load):
    said = load("auto", ORDERS)
    assert cards() == [("failure", False), ("damage", False), ("defect", True), ("failure", True)]
    assert Action.objects.get().type == "service"
    assert "Cancelled (1) → cancelled, and left out" in said


def test_flags_win_over_guesses(load):
    load("auto", ORDERS, "--map open= --value then_sort:Accident=failure --value sort:PM=ignore")
    assert [kind for kind, _open in cards()] == ["failure", "failure", "defect", *["failure"] * 2]
    assert not Action.objects.exists()
    assert not Failure.objects.filter(open=True).exists()


def test_a_repair_is_closed_by_the_next_export(load):
    table = "WO No,Unit,Opened,Status\n501,7,2024-03-13,{}\n"
    load("auto", table.format("In progress"))
    assert "created 0, updated 1" in load("auto", table.format("Closed"))
    assert cards() == [("failure", False)]


def test_a_code_that_nothing_explains_stops_the_file_and_its_flag_settles_it(load):
    with pytest.raises(CommandError) as stop:
        load("auto", CODED)
    assert "“ZB”, rows: 1 (as per sheet) [--value sort:ZB=MEANING]" in str(stop.value)
    assert "[--value sort:ZA=failure]" in str(stop.value)
    assert not Vehicle.objects.exists()
    load("auto", CODED, "--value sort:ZB=service")
    assert (Failure.objects.count(), Action.objects.count()) == (3, 1)


def test_one_cause_gives_one_message_with_its_count_and_remedy(load):
    flags = "--create-missing --set model=M --set depot=D --map 'sort=Order type'"
    with pytest.raises(CommandError):
        load("failures", CODED, flags)
    first, second = load.errors.getvalue().splitlines()
    assert "Rows with this cause: 3" in first
    assert "--value sort:ZA=MEANING" in first
    assert "--value sort:ZB=MEANING" in second


def test_the_remedy_for_a_word_in_a_column_of_numbers_works(load):
    table = "Bus,Date,Fault,Cost\n" + "".join(f"7,2024-03-1{n},leak,{n}\n" for n in range(3, 6))
    table += "7,2024-03-20,leak,free\n"
    with pytest.raises(CommandError):
        load("auto", table)
    assert "--value cost:free=," in load.errors.getvalue()
    assert "created 4" in load("auto", table, "--value cost:free=")


class TestUnattended:
    @pytest.fixture
    def run(self, load, tmp_path):
        load("auto", CODED, "--value sort:ZB=service")
        save_mapping(name="Pit", plan=Plan.from_json(Import.objects.get().plan))

        def run(text):
            (tmp_path / "next.csv").write_text(text)
            with Refusals() as refusals:
                return import_file(tmp_path / "next.csv", saved_plan("pit"), refusals, auto=True)

        return run

    def test_a_saved_mapping_reads_the_next_file(self, run):
        report = run(f"{CODED}B,2024-03-20,ZB,as per sheet\n")
        assert (report.counts["created"], report.counts["unchanged"]) == (1, 4)
        assert Vehicle.objects.values("model").distinct().count() == 1

    def test_a_new_code_is_a_question(self, run):
        with pytest.raises(Unsettled, match="sort:ZC="):
            run(f"{CODED}A,2024-03-20,ZC,as per sheet\n")

    def test_a_changed_header_is_named(self, run):
        with pytest.raises(LayoutChanged, match=r"Missing: order type\. New: kind\."):
            run(CODED.replace("Order type", "Kind"))
        assert Import.objects.count() == 1


def test_a_header_with_no_rows_is_called_that(load):
    with pytest.raises(CommandError, match="a header but no rows"):
        load("auto", "Unit No,Open Date,Total Cost\n")


HIT = """\
Unit,Opened,Work type,Description
7,2024-03-13,CM,accident at the gate
7,2024-03-14,CM,crash bar loose
7,2024-03-15,CM,горит авария контроллера
"""
BOOKED = "7,2024-03-16,Damage,mirror\n"


@pytest.mark.parametrize(
    ("table", "flags", "kind", "offered"),
    [
        (HIT, "", "damage", "[--no-sort-by-text]"),
        (HIT, "--no-sort-by-text", "failure", "[--sort-by-text]"),
        (HIT + BOOKED, "", "failure", "[--sort-by-text]"),
        (HIT + BOOKED, "--sort-by-text", "damage", "[--no-sort-by-text]"),
    ],
)
def test_an_accident_booked_as_a_repair_is_always_named(load, table, flags, kind, offered):
    assert f"accident at the gate. {offered}" in load("auto", table, flags)
    assert [kind for kind, _open in cards()[:3]] == [kind, "failure", "failure"]
    assert "created 0" in load("auto", table)


def test_columns_of_yes_and_no_tell_services_and_accidents(load):
    rows = "7,2024-03-13,N,N\n7,2024-03-14,N,Y\n7,2024-03-15,Y,N\n"
    load("auto", f"Bus,Date,Scheduled?,Accident\n{rows}")
    assert (cards(), Action.objects.count()) == ([("failure", False), ("damage", False)], 1)


def test_unexplained_codes_under_a_vague_header_are_asked_about(load):
    rows = "".join(f"7,2024-03-{day},Z{day % 2}0\n" for day in range(13, 21))
    with pytest.raises(CommandError, match="sort:Z10="):
        load("auto", f"Bus,Date,Job Code\n{rows}")
