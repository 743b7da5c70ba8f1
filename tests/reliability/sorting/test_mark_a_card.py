from datetime import date

import pytest

from fleet.kinds.base import KINDS
from fleet.models.catalogue import Component
from fleet.models.records import Failure
from fleet.writes.store import correct
from reliability.engine import Context
from reliability.engine.context import UNCONFIRMED
from reliability.history import load_history

CARD = {"vehicle": "V2", "date": date(2023, 9, 1), "symptom": "pump weeping"}


def infer(pk):
    pump = Component.objects.get(code="PUMP")
    Failure.objects.filter(pk=pk).update(component=pump, component_status="inferred")


def change(pk, **changes):
    return correct(kind="failures", pk=pk, changes=changes, actor=None)


@pytest.mark.parametrize("identity", [{}, {"external_id": "W1"}])
def test_a_row_and_its_export_are_known_again_once_inferred_and_once_confirmed(
    worked_fleet, add, identity
):
    [pk] = add("failures", CARD | identity)
    rows = [CARD | identity]
    for step in (infer, lambda pk: change(pk, component="PUMP")):
        step(pk)
        rows.append(list(KINDS["failures"].export_rows(None))[-1])
        assert [add("failures", row) for row in rows] == [[pk]] * len(rows)
    assert [row.get("component_status") for row in rows] == [None, "inferred", "confirmed"]
    assert Failure.objects.get(pk=pk).component_status == "confirmed"


def test_a_retry_over_rest_stores_nothing_after_the_card_was_sorted(worked_fleet, api):
    body = CARD | {"external_id": "W1"}
    infer(api.post("/api/v1/failures/", body).json()["id"])
    again = api.post("/api/v1/failures/", body)
    assert (again.status_code, again.json()["component_status"]) == (200, "inferred")


def test_a_changed_row_keeps_the_answer_unless_it_names_a_component(worked_fleet, add):
    row = CARD | {"external_id": "W1"}
    [pk] = add("failures", row)
    infer(pk)
    change(pk, component="BRAKE", position="L")
    stored = Failure.objects.values_list("component__code", "position", "component_status", "cost")
    add("failures", row | {"cost": 70})
    assert stored.get(pk=pk) == ("BRAKE", "L", "confirmed", 70)
    add("failures", row | {"component": "PUMP"})
    assert stored.get(pk=pk) == ("PUMP", "", "", None)


def test_clearing_an_inferred_component_says_that_there_is_none(worked_fleet, add):
    [pk] = add("failures", CARD)
    infer(pk)
    assert change(pk, cost=5).component_status == "inferred"
    assert change(pk, component=None).component_status == "no_component"


def test_an_inferred_card_counts_but_ends_no_life_and_withholds_the_law(worked_fleet, add):
    pump = Component.objects.get(code="PUMP").pk
    before = load_history(worked_fleet.pk)
    [pk] = add("failures", CARD)
    infer(pk)
    after = load_history(worked_fleet.pk)
    assert after.failures == before.failures + 1
    assert after.lives_of(pump)["age"].tolist() == before.lives_of(pump)["age"].tolist()
    assert Context(after).life(pump)["reason"] == UNCONFIRMED
    change(pk, component="PUMP")
    ended = load_history(worked_fleet.pk).lives_of(pump)["failed"].sum()
    assert ended == before.lives_of(pump)["failed"].sum() + 1
