"""What an import must leave in place of links between cards, and of earlier decisions."""

import pytest

from fleet.models.records import Failure
from fleet.writes.store import correct
from maintenance.models.strategies import Decision

pytestmark = pytest.mark.usefixtures("worked_fleet")


@pytest.fixture
def linked():
    """F6 of the worked fleet, as caused by F5."""
    cause, card = (Failure.objects.get(external_id=name) for name in ("F5", "F6"))
    return correct(kind="failures", pk=card.pk, changes={"primary": cause.pk}, actor=None)


def test_two_cards_alike_are_both_linked_once(load, add):
    card = {"vehicle": "V1", "date": "2023-08-15", "secondary": True}
    add("failures", card, card)
    row = "V1,2023-08-15,2023-08-14,PUMP\n"
    table = f"vehicle,date,primary_date,primary_component\n{row}{row}"
    assert "updated 2, unchanged 0" in load("primary-failures", table)
    assert "updated 0, unchanged 2" in load("primary-failures", table)
    assert Failure.objects.filter(primary__external_id="F1").count() == 2


@pytest.mark.parametrize(
    ("vehicle", "secondary", "cause"),
    [("V4", "yes", "F5"), ("V4", "no", None), ("V3", "yes", None)],
)
def test_a_changed_row_keeps_the_link_that_still_holds(load, linked, vehicle, secondary, cause):
    table = f"external_id,vehicle,date,secondary,cost\nF6,{vehicle},2024-01-15,{secondary},9"
    assert "updated 1" in load("failures", table)
    cards = Failure.objects.filter(pk=linked.pk)
    assert cards.values_list("cost", "primary__external_id").get() == (9, cause)


def test_a_card_does_not_take_its_link_to_another_vehicle(linked):
    moved = correct(kind="failures", pk=linked.pk, changes={"vehicle": "V3"}, actor=None)
    assert (moved.secondary, moved.primary) == (True, None)


def test_a_file_of_decisions_removes_none_that_was_there(load, add):
    add("strategies", {"model": "T1", "component": "PUMP", "strategy": "on_condition"})
    [decided] = Decision.objects.all()
    load("decisions", "model,component,date,strategy\nT1,PUMP,2020-01-01,on_condition")
    assert [each == decided for each in Decision.objects.all()] == [False, True]
