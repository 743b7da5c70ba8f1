"""Small files in the shapes of real exports, with the outcomes that their README gives."""

import json

import pytest
from django.core.management import CommandError, call_command

from fleet.models.catalogue import VehicleModel
from fleet.models.records import Action, Failure
from fleet.models.vehicles import Vehicle
from meantime import analyse
from reliability.history import load_history


@pytest.fixture
def case(shared_data, load):
    return lambda name, flags="": load("auto", shared_data.parent / "cases" / name, flags)


@pytest.fixture
def printed(capsys):
    def printed(command, *flags):
        capsys.readouterr()
        call_command(command, VehicleModel.objects.get().code, *flags)
        return capsys.readouterr().out

    return printed


def history():
    return load_history(VehicleModel.objects.get().pk)


@pytest.mark.parametrize(
    ("name", "flags", "usage"),
    [
        ("waybills.csv", "", 905),
        ("waybills.csv", "--map 'trip=Пробег, км'", 905),
        ("wrong-end-odometers.csv", "--set unit=mi", 2950),
        ("two-meters.csv", "--set unit=h", 31.2),
        ("no-dates.csv", "--from-new", 390),
    ],
)
def test_usage(case, name, flags, usage):
    case(name, flags)
    assert history().exposure == pytest.approx(usage)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("claims-only.csv", (12, 13, 0)),
        ("sheet-per-vehicle.xlsx", (2, 4, 2)),
        ("web-page.xls", (2, 3, 0)),
        ("parts-in-one-cell.csv", (1, 8, 0)),
        ("time-in-own-column.csv", (1, 6, 0)),
        ("text-only.csv", (1, 6, 0)),
    ],
)
def test_vehicles_cards_and_actions(case, name, counts):
    case(name)
    assert tuple(model.objects.count() for model in (Vehicle, Failure, Action)) == counts


@pytest.mark.parametrize("name", ["headers-en.csv", "headers-ru.csv", "time-in-own-column.csv"])
def test_every_column_is_read(case, name):
    assert "not read" not in case(name)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("hidden-rows.xlsx", "--hidden-sheets"),
        ("hidden-rows.xlsx", "--skip-hidden-rows"),
        ("formula-without-value.xlsx", "without its result"),
    ],
)
def test_what_is_said(case, name, said):
    assert said in case(name)


@pytest.mark.parametrize(
    ("name", "said"), [("long-id.xlsx", "rounded"), ("lives-by-category.csv", "Nothing was stored")]
)
def test_what_is_refused(case, load, name, said):
    with pytest.raises(CommandError) as stop:
        case(name)
    assert said in f"{stop.value} {load.errors.getvalue()}"


def test_the_same_codes_on_other_machines(case):
    case("same-codes-1.csv")
    with pytest.raises(CommandError, match="--prefix"):
        case("same-codes-2.csv", "--set model=Loader --set unit=h")


def cards(*fields):
    return list(Failure.objects.order_by("date").values_list(*fields))


def test_claims_alone_give_every_card_and_no_rate(case, printed):
    case("claims-only.csv", "--from-new")
    report = json.loads(printed("report", "--json"))
    assert (report["failures"], report["mtbf"]["value"]) == (13, None)
    assert "missing" in report["mtbf"]["reason"]
    assert report["components"][0]["lives"]["all"]["best"] is None


def test_a_copied_odometer_is_set_aside(case, printed):
    case("copied-odometer.csv")
    lives = [line.split(",") for line in printed("lives").splitlines()[1:]]
    failed = sorted(float(age) for *_part, age, failed, _first in lives if failed == "1")
    assert failed == pytest.approx([44_000, 46_000], abs=300)


def test_times_in_their_own_columns_give_the_availability(case, printed):
    case("time-in-own-column.csv", "--records-from 2025-06-01 --complete-to 2025-06-30")
    availability = json.loads(printed("report", "--json"))["availability"]
    assert availability["operational"]["value"] == pytest.approx(1 - 72 / 720)


def test_parts_in_one_cell_are_two_components_in_five_stops(case):
    case("parts-in-one-cell.csv")
    assert sorted(cards("component__code")) == [("CLUTCH",)] * 4 + [("LAMP",)] * 4
    assert history().cards["stop_number"].nunique() == 5


def test_a_merged_value_holds_for_all_its_rows(case):
    case("merged-cells.xlsx")
    expected = [("BRAKE", "failure")] * 3 + [("BRAKE", "damage")] * 2
    assert cards("component__code", "kind") == expected


def test_a_padded_code_keeps_its_zero(case):
    case("padded-code.xlsx")
    assert Vehicle.objects.get().code == "0271"


def test_a_month_cell_is_a_month(case):
    case("month-cell.xlsx")
    assert cards("precision", "fix_hours") == [
        *(("month", 1), ("day", 26.5), ("day", 26.5), ("day", 1.5))
    ]


def test_a_hidden_sheet_is_left_out_and_a_hidden_row_kept(case):
    case("hidden-rows.xlsx")
    assert cards("notes") == [("shown",), ("hidden row",)]


def test_each_job_code_gets_a_line_with_its_count_and_flag(case):
    with pytest.raises(CommandError) as stop:
        case("job-codes.csv")
    for code, count in (("PM01", 27), ("PM02", 1), ("PM06", 1), ("PM13", 1)):
        assert f"“{code}”, rows: {count} [--value sort:{code}=" in str(stop.value)


@pytest.mark.parametrize(
    ("name", "counts"), [("lives-by-category.csv", (5, 240)), ("lives-left-censored.csv", (20, 0))]
)
def test_tables_of_lives(shared_data, capsys, name, counts):
    assert analyse.main([str(shared_data.parent / "cases" / name), "--json"]) == 0
    life = json.loads(capsys.readouterr().out)
    assert (life["failures"], life["suspensions"]) == counts


def test_the_excavators_need_no_flag(shared_data, load):
    said = load("auto", shared_data / "excavators" / "raw-orders.csv", "--dry-run")
    assert "failures failure: 5217" in said
