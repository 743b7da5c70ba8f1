from pathlib import Path

import pytest

from fleet.imports.exporting import all_tables
from fleet.models.catalogue import Component, Fitment
from fleet.models.changes import Change
from fleet.models.depots import Depot
from fleet.models.imports import Import
from fleet.models.records import Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.writes.store import correct
from fleet.writes.undo import undo_import

WORKED = Path(__file__).parents[2] / "data" / "worked-fleet"
NEW = "--create-missing --same-vehicles --set model=M --set depot=D"


def everything():
    return {name: list(rows) for name, _header, rows in all_tables(None)}


def undo(batch=None):
    batch = batch or Import.objects.latest("pk")
    undo_import(batch=batch, actor=None)
    return batch.undo_report


def test_undoing_each_import_in_turn_restores_each_earlier_state(load, worked_fleet):
    files = [
        ("failures", "vehicle,date,component,position,mode\nV1,2024-03-01,PUMP,,leak\n"
         "V1,2024-03-02,BRAKE,rear,\nN1,2024-03-03,FAN,,\n",
         f"{NEW} --same-vehicles --complete-to 2024-12-31"),
        ("failures", "external_id,vehicle,date,cost\nF1,V1,2023-08-15,99\n", "--from-new"),
        ("transfers", "vehicle,date,depot\nV1,2023-10-01,South\n", ""),
        ("vehicles", "vehicle,model,depot,plate\nV2,T1,South,X1\nV7,T2,East,\n", ""),
        ("components", "component,parent,models,failure_cost\nPUMP,UNIT,T1,5\nUNIT,,T1,\n", ""),
        ("depots", "depot,time_zone\nSouth,Asia/Tokyo\n", ""),
    ]  # fmt: skip
    states = []
    for file in files:
        states.append(everything())
        load(*file)
        assert everything() != states[-1]
    for batch in Import.objects.order_by("-pk"):
        assert not undo(batch).get("kept")
        assert everything() == states.pop()


def test_undone_records_are_voided_and_the_file_loads_again(load, worked_fleet):
    table = "external_id,vehicle,date\nX1,V1,2024-03-01\n,V2,2024-03-01\n"
    load("failures", table)
    Change.objects.all().delete()
    assert undo()["records"] == 2
    assert Failure.objects.exclude(voided_at=None).count() == 2
    assert Change.objects.filter(model=worked_fleet).exists()
    assert "created 2," in load("failures", table)


def test_a_wrong_unit_can_be_undone_and_put_right(load):
    table = "vehicle,date,component\nA,2024-03-01,PUMP\n"
    load("failures", table, f"{NEW} --set unit=km")
    undo()
    assert not any(model.objects.exists() for model in (Vehicle, Failure, Component, Fitment))
    load("failures", table, f"{NEW} --set unit=d")
    assert Vehicle.objects.get().model.unit == "d"


def test_what_has_been_used_or_changed_since_stays(load, add):
    load("vehicles", WORKED / "vehicles.csv")
    first = Import.objects.get()
    add("readings", {"vehicle": "V1", "date": "2024-01-01", "meter": 5.0})
    load("vehicles", "vehicle,model,depot,plate\nV1,T1,North,OLD\n")
    correct(
        kind="vehicles", pk=Vehicle.objects.get(code="V1").pk, changes={"plate": "NEW"}, actor=None
    )
    assert undo()["kept"] == 1
    undo(first)
    assert Vehicle.objects.values_list("code", "plate").get() == ("V1", "NEW")
    assert Reading.objects.live().count() == 1


@pytest.mark.parametrize(
    ("kind", "table", "later", "row"),
    [
        ("sheets", "sheet\nS", "sheet-lines", {"sheet": "S", "section": "fluid", "name": "Oil"}),
        ("depots", "depot\nEast", "stock", {"depot": "East", "component": "PUMP", "on_hand": 4}),
        (
            "components",
            "component,models\nFAN,T1",
            "strategies",
            {"model": "T1", "component": "FAN", "strategy": "on_condition"},
        ),
        (
            "strategies",
            "model,component,strategy\nT1,PUMP,on_condition",
            "strategies",
            {"model": "T1", "component": "PUMP", "strategy": "run_to_failure"},
        ),
    ],
)
def test_settings_that_were_entered_since_stay(load, add, worked_fleet, kind, table, later, row):
    load(kind, table)
    add(later, row)
    before = everything()
    assert undo()["kept"] == 1
    assert everything() == before


def test_a_depot_stays_for_the_user_who_was_given_it(load, make_user):
    load("depots", "depot\nEast")
    user = make_user("east", "clerk", Depot.objects.get(code="East"))
    assert undo()["kept"] == 1
    assert user.depots.get().code == "East"


def test_undoing_outdates_the_model_that_the_vehicle_has_now(load, add, worked_fleet):
    load("failures", "vehicle,date\nV1,2024-03-01\n")
    add("vehicles", {"vehicle": "V1", "model": "T2", "depot": "North"})
    Change.objects.all().delete()
    undo()
    assert Change.objects.filter(model__code="T2").exists()


def test_the_page_undoes_through_the_worker(wizard, worked_fleet):
    wizard.to_preview("vehicle,date,meter\nV2,2024-03-01,45000\n")
    wizard.press("start")
    assert "This import was undone" in wizard.press("undo")
    assert Reading.objects.get(meter=45000).void_reason == f"Import {wizard.batch.pk} was undone."
