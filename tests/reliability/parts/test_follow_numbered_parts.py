"""One rule at a time, on three trucks that can be followed by hand."""

from datetime import date

import pytest

from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.review import Finding
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Refused
from fleet.writes.review import Verdict, settle
from reliability.engine import bring_up_to_date, read
from reliability.history import vehicle_history

pytestmark = pytest.mark.usefixtures("trucks")


def findings():
    bring_up_to_date(jobs=["review"])
    found = Finding.objects.filter(kind__startswith="part")
    return sorted(found.values_list("kind", "vehicle__code"))


def test_a_tyre_keeps_its_age_on_the_shelf_and_on_the_next_vehicle(add, swap, burst, lives):
    add("actions", swap("A", 10_000, on="T1"), swap("A", 30_000, off="t1", on="T2"))
    add("actions", swap("B", 50_000, on="T1"))
    add("failures", burst("B", 65_000, off="T1", on="T3"))
    assert lives("A") == [(0, 10_000, False), (0, 20_000, False), (0, 70_000, False)]
    assert lives("B") == [(0, 50_000, False), (20_000, 35_000, True), (0, 35_000, False)]
    assert findings() == []


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("work", ["service", "replacement"])
def test_factory_tyres_rotate_in_any_order_and_stay_first_lives(add, swap, lives, order, work):
    rows = [swap("A", 40_000, "T1", "T2", type=work), swap("A", 40_000, "T2", "T1", "R", type=work)]
    add("actions", *rows[::order])
    for position in "LR":
        found = lives("A", position, "entry", "age", "first")
        assert found == [(0, 40_000, True), (40_000, 100_000, True)]
    assert findings() == []


def test_a_part_crosses_models_and_units_and_a_correction_follows_it(add, at, swap, lives):
    add("actions", swap("C", 10_000, on="T1"), swap("C", 20_000, off="T1"))
    add("actions", swap("A", 50_000, on="T1"))
    assert lives("A")[1] == (16_093.44, 66_093.44, False)
    alone = vehicle_history(Vehicle.objects.get(code="A")).parts
    assert alone["age"].tolist() == pytest.approx([66_093.44, 100_000])
    bring_up_to_date(jobs=[])
    own = VehicleModel.objects.get(code="M").pk
    assert not read(own, "report").stale
    add("readings", at("C", 15_000))
    assert read(own, "report").stale


def test_earlier_history_on_another_model_outdates_this_one(add, swap, trucks):
    add("actions", swap("A", 50_000, on="T1"))
    bring_up_to_date(jobs=[])
    add("actions", swap("C", 10_000, on="T1"), swap("C", 20_000, off="T1"))
    assert read(trucks.pk, "report").stale


def test_a_retread_starts_a_later_life_of_its_supplier(add, swap, shop, lives):
    add("actions", swap("A", 30_000, off="T1"), swap("B", 50_000, on="T1"))
    shop("T1", 40_000, "overhauled", supplier="Retreads")
    found = lives("B", "L", "entry", "age", "first", "supplier", "overhauled", "outside")
    assert found[1] == (0, 50_000, False, "Retreads", True, True)


def test_an_overhaul_is_credited_to_the_depot_that_did_it(add, swap, shop, lives):
    add("actions", swap("A", 30_000, off="T1"), swap("B", 50_000, on="T1"))
    shop("T1", 40_000, "overhauled")
    assert lives("B", "L", "depot")[1] == (Depot.objects.get(code="North").pk,)


@pytest.mark.parametrize("serials", [{}, {"on": "T1"}, {"off": "T1", "on": "T1"}])
def test_an_overhaul_in_place_keeps_the_number(add, swap, lives, serials):
    add("actions", swap("A", 10_000, on="T1"), swap("A", 30_000, type="overhaul", **serials))
    add("actions", swap("A", 35_000, off="T1"), swap("B", 50_000, on="T1"))
    assert lives("B")[1] == (5_000, 55_000, False)
    assert findings() == []


@pytest.mark.parametrize(("event", "entry"), [(None, 0), ("overhauled", 0), ("mended", 30_000)])
def test_a_failed_part_comes_back_overhauled_unless_only_mended(
    add, swap, burst, shop, lives, event, entry
):
    add("failures", burst("A", 30_000, off="T1"))
    add("actions", swap("B", 50_000, on="T1"))
    if event:
        shop("T1", 40_000, event)
    assert lives("B")[1] == (entry, entry + 50_000, False)


def test_a_part_enters_with_a_known_age_or_an_unknown_one(add, swap, shop, lives):
    add("actions", swap("A", 50_000, on="T1"), swap("B", 50_000, on="T2"))
    shop("T1", 60_000, "used", age=7_000, unit="km")
    shop("T2", 10_000, "used")
    assert lives("A")[1] == (7_000, 57_000, False)
    assert lives("B") == [(0, 50_000, False)]


@pytest.mark.parametrize(
    ("row", "field"),
    [
        ({"event": "new", "age": 5}, "age"),
        ({"event": "used", "age": 5}, "unit"),
        ({"event": "used", "age": 5, "unit": "h"}, "unit"),
        ({"event": "new", "date": date(2150, 1, 1)}, "date"),
    ],
)
def test_an_event_that_cannot_be_right_is_refused(shop, row, field):
    with pytest.raises(Refused) as refusal:
        shop("T1", 0, **row)
    assert list(refusal.value.outcomes[0].errors) == [field]


def test_an_inspection_names_a_part_without_ending_its_life(add, swap, lives):
    add("actions", swap("A", 10_000, "T1", "T1", type="inspection"), swap("A", 30_000))
    add("actions", swap("B", 50_000, on="T1"))
    assert lives("A")[0] == (0, 30_000, False)
    assert lives("B")[1] == (30_000, 80_000, False)


def test_a_serial_number_finds_the_position_that_a_card_leaves_out(add, swap, burst, lives):
    add("actions", swap("A", 10_000, on="T1", position="R"))
    add("failures", burst("A", 30_000, "T1", "T2", position=None))
    assert lives("A", "R")[1] == (0, 20_000, True)
    assert lives("A", "L") == [(0, 100_000, False)]


def test_the_parts_of_a_used_assembly_are_not_taken_as_new(add, swap, lives):
    add("components", {"component": "VALVE", "models": ["M"], "parent": "TYRE"})
    add("actions", swap("A", 30_000, off="T1", on="T2"), swap("B", 50_000, on="T1"))
    assert lives("A", "", component="VALVE") == [(0, 30_000, False), (0, 70_000, False)]
    assert lives("B", "", component="VALVE") == [(0, 50_000, False)]


def test_a_part_in_two_places_gives_no_life_until_settled(add, swap, burst, lives, engineer):
    add("actions", swap("A", 10_000, on="T1"), swap("B", 50_000, on="T1"))
    add("failures", burst("A", 70_000, off="T1"))
    assert lives("A") == [(0, 10_000, False), (0, 30_000, False)]
    assert lives("B") == [(0, 50_000, False)]
    assert findings() == [("part_on", "B")]
    finding = Finding.objects.get(kind="part_on")
    settle(finding=finding, verdict=Verdict.FIX, value="T7", actor=engineer)
    assert lives("A")[1] == (0, 60_000, True)
    assert lives("B")[1] == (0, 50_000, False)
    assert findings() == []


def test_a_part_taken_off_where_it_was_not_fitted_is_listed(add, swap, burst, lives):
    add("actions", swap("A", 10_000, on="T1"), swap("B", 10_000, on="T2"))
    add("failures", burst("B", 40_000, off="T1", on="T3"))
    assert lives("A") == [(0, 10_000, False)]
    assert lives("B") == [(0, 10_000, False), (0, 60_000, False)]
    assert findings() == [("part_off", "B")]


def test_a_back_dated_entry_is_listed(add, swap, lives):
    add("actions", swap("A", 30_000, on="T1"))
    add("actions", swap("A", 60_000, "T1", "T2", date=date(2020, 3, 1)))
    assert findings() == [("part_on", "A")]
    assert lives("A") == [(0, 30_000, False)]


def test_a_scrapped_part_that_is_fitted_again_is_listed(add, swap, shop):
    add("actions", swap("A", 30_000, off="T1"), swap("B", 50_000, on="T1"))
    shop("T1", 40_000, "scrapped")
    assert findings() == [("part_on", "B")]


def test_a_part_fitted_before_any_reading_is_not_new_on_its_next_vehicle(add, swap, lives):
    add("vehicles", {"vehicle": "D", "model": "M", "depot": "North"})
    add("actions", swap("D", 0, on="T1", meter=None), swap("D", 9_000, off="T1", meter=None))
    add("actions", swap("A", 50_000, on="T1"))
    assert lives("A") == [(0, 50_000, False)]


@pytest.mark.usefixtures("trucks")
@pytest.mark.parametrize(("work", "entry"), [("overhaul", 0), ("replacement", 20_000)])
def test_a_shelved_part_that_an_overhaul_puts_on_starts_anew(add, swap, lives, work, entry):
    add("actions", swap("A", 20_000, "T1", "T2"), swap("B", 40_000, "T3", "T1", type=work))
    assert lives("B")[-1] == (entry, entry + 60_000, False)
