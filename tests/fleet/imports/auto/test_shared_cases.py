"""Small files in the shapes of real exports, with the outcomes that their README gives."""

import pytest
from django.core.management import CommandError

from fleet.models.catalogue import VehicleModel
from fleet.models.records import Action, Failure
from fleet.models.vehicles import Vehicle
from reliability.history import load_history


@pytest.fixture
def case(shared_data, load):
    return lambda name, flags="": load("auto", shared_data.parent / "cases" / name, flags)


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


def test_the_excavators_need_no_flag(shared_data, load):
    said = load("auto", shared_data / "excavators" / "raw-orders.csv", "--dry-run")
    assert "failures failure: 5217" in said
