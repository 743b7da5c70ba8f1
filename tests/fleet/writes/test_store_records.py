import random
from datetime import UTC, date, datetime, timedelta
from hashlib import blake2b

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from fleet.kinds.base import KINDS, kinds_in_order
from fleet.models.catalogue import Component, FailureMode
from fleet.models.changes import Change
from fleet.models.records import Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin, Refused, Status
from fleet.writes.identity import fingerprint
from fleet.writes.store import correct, store, store_one, void

pytestmark = pytest.mark.usefixtures("worked_fleet")

CARD = {"vehicle": "V2", "date": date(2024, 6, 1), "component": "PUMP", "meter": 55_000}
FILE = Origin(from_file=True)


def statuses(kind, rows, origin=FILE):
    return [outcome.status for outcome in store(kind=kind, rows=rows, origin=origin)]


def test_a_card_is_stored_with_its_depot_author_and_change(north_clerk, worked_fleet):
    Change.objects.all().delete()
    row = CARD | {"vehicle": " v2 ", "component": "coolant PUMP"}
    card = store_one(kind="failures", row=row, origin=Origin.form(north_clerk))
    assert (card.vehicle.code, card.component.code, card.depot.code) == ("V2", "PUMP", "North")
    assert (card.kind, card.remedy, card.author) == ("failure", "replaced", "north-clerk")
    assert [change.model for change in Change.objects.all()] == [worked_fleet]


@pytest.mark.parametrize(
    ("change", "column", "words"),
    [
        ({"vehicle": "V9"}, "vehicle", "no vehicle “V9”"),
        ({"date": timezone.now() + timedelta(days=2)}, "date", "in the future"),
        ({"date": None}, "date", "required"),
        ({"date": "31.02.2024"}, "date", "31.02.2024"),
        ({"date": date(1024, 1, 1)}, "date", "1024"),
        ({"meter": -5}, "meter", "negative"),
        ({"meter": float("nan")}, "meter", "number"),
        ({"meter": "1,234"}, "meter", "number"),
        ({"meter": "9" * 400}, "meter", "number"),
        ({"secondary": "perhaps"}, "secondary", "Yes or no"),
        ({"secondary": 2}, "secondary", "Yes or no"),
        ({"component": "WING"}, "component", "no component “WING”"),
        ({"component": "BRAKE", "position": "M"}, "position", "L, R"),
        ({"position": "L"}, "position", "no positions"),
        ({"kind": "oops"}, "kind", "failure, breakage"),
        ({"restored_at": date(2024, 5, 1)}, "restored_at", "before"),
        ({"notes": "a\x00b"}, "notes", "cannot be stored"),
        ({"parts": [{"cost": 4}]}, "parts", "Part 1"),
        ({"primary": 10**9}, "primary", "another card"),
        ({"colour": "red"}, "colour", "no such field"),
    ],
)
def test_a_bad_row_names_its_column_and_stores_nothing(change, column, words):
    with pytest.raises(Refused) as refusal:
        store(kind="failures", rows=[CARD, CARD | change], origin=Origin())
    assert list(refusal.value.outcomes[1].errors) == [column]
    assert words in refusal.value.errors[column]
    assert Failure.objects.count() == 8


def test_a_time_without_a_zone_is_the_depots(add):
    add("depots", {"depot": "North", "time_zone": "asia/yakutsk"})
    [pk] = add("failures", CARD | {"date": datetime(2024, 6, 1, 12)})
    assert Failure.objects.get(pk=pk).date == datetime(2024, 6, 1, 3, tzinfo=UTC)


def test_correcting_a_zone_keeps_local_times_and_absolute_ones(add):
    rows = [CARD | {"date": datetime(2024, 6, 1, 12, tzinfo=zone)} for zone in (None, UTC)]
    ids = add("failures", *rows)
    add("depots", {"depot": "North", "time_zone": "America/Chicago"})
    assert [Failure.objects.get(pk=pk).date.hour for pk in ids] == [17, 12]
    assert statuses("failures", rows[:1]) == [Status.UNCHANGED]


def test_a_longer_file_adds_only_its_new_rows_and_keeps_repeats():
    assert statuses("failures", [CARD, CARD]) == [Status.CREATED] * 2
    writer = KINDS["failures"].writer(FILE)
    chunks = [writer.store([CARD])[0].status for _ in range(4)]
    assert chunks == [Status.UNCHANGED] * 2 + [Status.CREATED] * 2


def test_a_file_loaded_again_undoes_no_correction_or_voiding(add):
    rows = [CARD, CARD | {"meter": 56_000}, CARD | {"external_id": "X"}]
    first, second, third = add("failures", *rows)
    correct(kind="failures", pk=first, changes={"meter": 54_000}, actor=None)
    void(kind="failures", pk=second, actor=None)
    correct(kind="failures", pk=third, changes={"cost": 9}, actor=None)
    assert statuses("failures", rows) == [Status.UNCHANGED] * 3
    assert statuses("failures", [CARD | {"meter": 54_000}]) == [Status.UNCHANGED]


def test_a_file_updates_a_record_by_its_external_id(add):
    [pk] = add("failures", CARD | {"external_id": "X", "cost": 1})
    assert statuses("failures", [CARD | {"external_id": "X", "cost": 2}]) == [Status.UPDATED]
    assert Failure.objects.get(pk=pk).cost == 2


def test_an_id_used_twice_in_a_file_is_refused_across_chunks():
    writer = KINDS["failures"].writer(FILE)
    outcomes = [writer.store([CARD | {"external_id": "X", "cost": c}])[0] for c in (1, 1, 2)]
    assert [o.status for o in outcomes] == [Status.CREATED, Status.UNCHANGED, Status.REFUSED]


def test_outside_a_file_a_reading_is_stored_once_but_a_card_may_repeat():
    reading = {"vehicle": "V2", "date": date(2025, 1, 5), "meter": 81_000}
    for expected in (Status.CREATED, Status.UNCHANGED):
        assert statuses("readings", [reading], Origin()) == [expected]
        assert statuses("failures", [CARD], Origin()) == [Status.CREATED]


def test_missing_vehicles_components_and_positions_are_created_on_request(add):
    row = CARD | {"vehicle": "0271", "component": "Fan", "position": "rear"}
    add("failures", row | {"model": "EX", "depot": "Pit", "unit": "h"})
    vehicle = Vehicle.objects.get(code="0271")
    assert (vehicle.model.unit, vehicle.observed_from, vehicle.original_parts) == ("h", None, False)
    assert Component.objects.get(code="Fan").fitments.get().positions == ["rear"]


def test_modes_are_spelt_as_they_first_came(add):
    ids = add("failures", CARD | {"mode": "Течь"}, CARD | {"mode": "ТЕЧЬ"})
    assert {Failure.objects.get(pk=pk).mode for pk in ids} == {"Течь"}
    assert FailureMode.objects.get().name == "Течь"


@pytest.mark.parametrize("kind", [kind.name for kind in kinds_in_order()])
def test_the_examples_of_a_kind_are_valid_and_its_export_changes_nothing(add, kind):
    add(kind, {c.name: c.example for c in KINDS[kind].columns if c.example is not None})
    rows = list(KINDS[kind].export_rows(None))
    assert set(statuses(kind, rows)) == {Status.UNCHANGED}


def test_the_database_refuses_to_delete_a_record():
    with pytest.raises(DatabaseError), transaction.atomic():
        Reading.objects.all().delete()


def test_fingerprints_stay_as_they_were_released():
    # printf "[('meter', 5.0), ('vehicle', 1)]" | b2sum -l 64
    assert fingerprint({"vehicle": 1, "meter": 5.0}) % 2**64 == 0xDFD8BA3D5F4B2816


def test_a_fingerprint_is_the_hash_of_the_sorted_items_whatever_they_hold():
    rng = random.Random(1)
    values = [
        1,
        -0.5,
        True,
        "it's",
        'a "b" %s',
        "течь\n",
        (1,),
        ["x"],
        [{"name": "é", "cost": 2.0}],
    ]
    for _ in range(200):
        names = rng.sample(["vehicle", "date", "notes", "parts", "cost"], rng.randint(1, 5))
        content = {name: rng.choice(values) for name in names}
        digest = blake2b(ascii(sorted(content.items())).encode(), digest_size=8).digest()
        assert fingerprint(content) == int.from_bytes(digest, "big", signed=True)
