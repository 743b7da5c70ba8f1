from datetime import date

import pytest

from fleet.kinds.base import KINDS
from fleet.models.catalogue import Component, Fitment
from fleet.models.changes import Change
from fleet.models.depots import Depot
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin, Refused, Status
from fleet.writes.store import correct, store

pytestmark = pytest.mark.usefixtures("worked_fleet")


def statuses(kind, *rows):
    return [o.status for o in store(kind=kind, rows=rows, origin=Origin(from_file=True))]


def test_a_parent_may_come_after_its_child():
    rows = [{"component": "PAD", "parent": "AXLE"}, {"component": "AXLE", "name": "Rear axle"}]
    assert statuses("components", *rows) == [Status.CREATED] * 2
    assert Component.objects.get(code="PAD").parent.name == "Rear axle"
    assert statuses("components", *rows) == [Status.UNCHANGED] * 2


def test_the_tree_takes_no_loop():
    statuses("components", {"component": "PUMP", "parent": "BRAKE"})
    with pytest.raises(Refused, match="part of itself"):
        statuses("components", {"component": "BRAKE", "parent": "PUMP"})


def test_a_shared_component_may_sit_differently_on_each_model(add):
    add("models", {"model": "T2"})
    row = {"component": "BRAKE", "models": ["T2"], "positions": ["1", "2", "3"]}
    assert statuses("components", row, row) == [Status.UPDATED, Status.UNCHANGED]
    exported = [r for r in KINDS["components"].export_rows(None) if r["component"] == "BRAKE"]
    assert [(r["models"], r["positions"]) for r in exported] == [
        (["T1"], ["L", "R"]),
        (["T2"], ["1", "2", "3"]),
    ]


def test_a_component_listed_with_no_models_fits_the_first_that_names_it():
    statuses("components", {"component": "HORN", "failure_cost": 30})
    statuses("failures", {"vehicle": "V1", "date": date(2024, 1, 1), "component": "horn"})
    assert Fitment.objects.get(component__code="HORN").failure_cost == 30


def test_miles_join_kilometres_but_hours_do_not():
    vehicle = {"vehicle": "V5", "model": "T1", "depot": "North"}
    with pytest.raises(Refused, match="cannot be pooled"):
        statuses("vehicles", vehicle | {"unit": "h"})
    assert statuses("vehicles", vehicle | {"unit": "mi"}) == [Status.CREATED]
    with pytest.raises(Refused, match="vehicles count in"):
        statuses("models", {"model": "T1", "unit": "d"})


def test_a_vehicles_file_is_unchanged_after_a_transfer(add):
    add("transfers", {"vehicle": "V1", "date": date(2024, 1, 1), "depot": "South"})
    for depot in ("North", "South"):
        row = {"vehicle": "V1", "model": "T1", "depot": depot}
        assert statuses("vehicles", row) == [Status.UNCHANGED]
    with pytest.raises(Refused, match="has transfers"):
        statuses("vehicles", row | {"depot": "West"})


def test_a_vehicle_put_in_the_wrong_depot_moves_with_its_records():
    vehicle = Vehicle.objects.get(code="V1")
    correct(kind="vehicles", pk=vehicle.pk, changes={"depot": "South"}, actor=None)
    assert {card.depot.code for card in Failure.objects.filter(vehicle=vehicle)} == {"South"}


def test_a_code_can_be_changed_but_not_to_one_in_use():
    pk = Vehicle.objects.get(code="V1").pk
    with pytest.raises(Refused, match="in use"):
        correct(kind="vehicles", pk=pk, changes={"vehicle": "v2"}, actor=None)
    assert correct(kind="vehicles", pk=pk, changes={"vehicle": "V7"}, actor=None).key == "v7"


def test_a_refused_vehicle_leaves_no_model_or_depot_behind():
    writer = KINDS["vehicles"].writer(Origin(from_file=True))
    row = {"vehicle": "V5", "model": "New", "depot": "West", "retired_on": date(2199, 1, 1)}
    assert "future" in writer.store([row])[0].errors["retired_on"]
    assert not writer.created
    assert not KINDS["depots"].model.objects.filter(code="West").exists()


def test_a_depots_new_code_outdates_the_results_that_name_it(worked_fleet):
    Change.objects.all().delete()
    north = Depot.objects.get(code="North")
    correct(kind="depots", pk=north.pk, changes={"name": "The north"}, actor=None)
    assert not Change.objects.exists()
    correct(kind="depots", pk=north.pk, changes={"depot": "N1"}, actor=None)
    assert Change.objects.filter(model=worked_fleet).exists()
