from datetime import date

import pytest
from django.http import Http404

from fleet.models.changes import Change
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.writes.authorship import revisions
from fleet.writes.base import Origin, Refused, Stale
from fleet.writes.store import correct, reinstate, store_one, void


@pytest.fixture
def card(worked_fleet):
    return Failure.objects.get(external_id="F1")


def test_a_correction_keeps_who_changed_what(card, clerk, engineer):
    correct(kind="failures", pk=card.pk, changes={"meter": 31_000}, actor=clerk)
    card = correct(kind="failures", pk=card.pk, changes={"component": None}, actor=engineer)
    seen = [
        (revision.author, change.field, str(change.before), change.after)
        for revision in revisions(card)
        for change in revision.changes
    ]
    assert seen == [
        ("engineer", "component", "Coolant pump", None),
        ("clerk", "meter", "30000.0", 31_000),
    ]
    assert (card.version, card.fix_hours, card.precision) == (3, 3, "day")


def test_the_second_of_two_editors_is_told(card, clerk):
    correct(kind="failures", pk=card.pk, changes={"cost": 1}, actor=clerk, version=1)
    with pytest.raises(Stale):
        correct(kind="failures", pk=card.pk, changes={"cost": 2}, actor=clerk, version=1)
    assert Failure.objects.get(pk=card.pk).cost == 1


def test_a_new_meter_value_loses_the_old_verdict(card):
    for change, status in (({"meter_status": "rejected"}, "rejected"), ({"meter": 1}, "")):
        assert (
            correct(kind="failures", pk=card.pk, changes=change, actor=None).meter_status == status
        )


def test_voiding_and_reinstating_each_mark_the_model(card, clerk):
    Change.objects.all().delete()
    assert void(kind="failures", pk=card.pk, actor=clerk, reason="twice").void_reason == "twice"
    assert Failure.objects.live().count() == 7
    assert reinstate(kind="failures", pk=card.pk, actor=clerk).voided_at is None
    assert Change.objects.count() == 2


def test_a_depot_cannot_touch_anothers_records(card, north_clerk):
    south_card = Failure.objects.get(external_id="F3")
    with pytest.raises(Http404):
        void(kind="failures", pk=south_card.pk, actor=north_clerk)
    with pytest.raises(Refused, match="no vehicle “V3”"):
        correct(kind="failures", pk=card.pk, changes={"vehicle": "V3"}, actor=north_clerk)


def test_records_belong_to_the_depot_that_held_the_vehicle(card, north_clerk):
    move = {"vehicle": "V1", "date": date(2023, 10, 1), "depot": "South"}
    transfer = store_one(kind="transfers", row=move, origin=Origin.form(north_clerk))

    def depots():
        cards = Failure.objects.filter(vehicle=card.vehicle).order_by("date")
        return [row.depot.code for row in [*cards, Vehicle.objects.get(code="V1")]]

    assert (transfer.from_depot.code, depots()) == ("North", ["North", "South", "South"])
    late = {"vehicle": "V1", "date": date(2024, 1, 1)}
    with pytest.raises(Refused):
        store_one(kind="failures", row=late, origin=Origin.form(north_clerk))
    void(kind="transfers", pk=transfer.pk, actor=north_clerk)
    assert depots() == ["North"] * 3


def test_a_card_keeps_its_day_when_a_transfer_puts_it_in_another_zone(card, add):
    add("depots", {"depot": "West", "time_zone": "America/Chicago"})
    add("transfers", {"vehicle": "V1", "date": card.date.date(), "depot": "West"})
    card.refresh_from_db()
    assert f"{card.date.astimezone(card.depot.zone):%F %R %Z}" == "2023-08-14 00:00 CDT"
