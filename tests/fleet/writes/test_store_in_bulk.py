"""The quick ways in and out of the tables, against the ORM."""

import random
from datetime import UTC, date, datetime

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from fleet.kinds.base import KINDS
from fleet.models.catalogue import Component
from fleet.models.changes import Change
from fleet.models.records import Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.queries.prepared import attach, fetch
from fleet.writes.authorship import revisions
from fleet.writes.background import copying_in_background
from fleet.writes.base import Origin
from fleet.writes.inserting import insert, reserve_ids
from fleet.writes.store import store

pytestmark = pytest.mark.usefixtures("worked_fleet")

FILE = Origin(from_file=True)
PIECES = ["\\", "\\N", "\\.", "\t", "\n", "\r", "\r\n", '"', "'", "%s", "{", ",", "я", "🚚", "NULL"]


def awkward_cards(seed):
    rng = random.Random(seed)

    def text():
        return f"<{''.join(rng.choices(PIECES, k=rng.randrange(6)))}>"

    return [
        {
            "vehicle": "V2",
            "date": datetime(2024, 6, 1, rng.randrange(24), 0, 0, rng.randrange(10**6), UTC),
            "external_id": f"{n}{PIECES[n % len(PIECES)].strip()}",
            "notes": text() if rng.random() < 0.8 else "",
            "cost": rng.choice([None, rng.uniform(-1e9, 1e9), 1e-7]),
            "warranty": rng.random() < 0.5,
            "parts": [{"name": " ".join(text().split())}] * rng.randrange(2),
        }
        for n in range(60)
    ]


def test_any_value_is_inserted_and_updated_as_it_was_given():
    for seed, status in ((1, "created"), (2, "updated"), (2, "unchanged")):
        rows = awkward_cards(seed)
        outcomes = store(kind="failures", rows=rows, origin=FILE)
        assert {outcome.status for outcome in outcomes} == {status}
        for row, outcome in zip(rows, outcomes, strict=True):
            card = Failure.objects.get(pk=outcome.id)
            assert {name: getattr(card, name) for name in row} | {"vehicle": "V2"} == row
    assert (card.version, len(revisions(card))) == (2, 1)


def test_a_row_that_moves_to_another_model_outdates_both(add, worked_fleet):
    add("vehicles", {"vehicle": "OTHER", "model": "T2", "depot": "North"})
    row = {"date": date(2024, 6, 1), "meter": 5.0, "external_id": "R"}
    store(kind="readings", rows=[row | {"vehicle": "V2"}], origin=FILE)
    Change.objects.all().delete()
    store(kind="readings", rows=[row | {"vehicle": "OTHER"}], origin=FILE)
    assert {change.model.code for change in Change.objects.all()} == {worked_fleet.code, "T2"}


def test_a_batch_makes_as_many_queries_as_two_cards(add):
    for n in range(6):
        add("vehicles", {"vehicle": f"W{n}", "model": f"M{n}", "depot": f"D{n}"})
    models = [f"M{n}" for n in range(6)]
    add("components", *({"component": f"C{n}", "models": models} for n in range(6)))

    def queries(rows):
        with CaptureQueriesContext(connection) as made:
            store(kind="failures", rows=rows, origin=Origin())
        return len(made)

    cards = [
        {"vehicle": f"W{v}", "component": f"C{c}", "date": date(2024, 6, 1)}
        for v in range(6)
        for c in range(6)
    ]
    assert queries(cards) == queries(cards[:2])


@pytest.mark.parametrize("model", [Failure, Component, Vehicle])
def test_fetched_rows_are_those_that_the_orm_gives(model):
    store(kind="failures", rows=awkward_cards(3), origin=FILE)
    expected = model.objects.in_bulk()
    found = fetch(model, id=expected)
    assert len(found) == len(expected) > 1
    for row in found:
        assert vars(row) | {"_state": None} == vars(expected[row.pk]) | {"_state": None}


def test_attached_rows_need_no_further_query(django_assert_num_queries):
    store(kind="failures", rows=awkward_cards(3)[:1], origin=FILE)
    expected = {card.pk: (card.vehicle, card.component) for card in Failure.objects.all()}
    cards = fetch(Failure, id=expected)
    attach(cards, "vehicle", "component")
    with django_assert_num_queries(0):
        assert {card.pk: (card.vehicle, card.component) for card in cards} == expected


def test_a_query_sees_the_rows_that_are_being_stored_in_the_background():
    before, writer = Reading.objects.count(), KINDS["readings"].writer(FILE)
    rows = [{"vehicle": "V2", "date": date(2024, 6, 1), "meter": float(n)} for n in range(500)]
    with copying_in_background():
        writer.store(rows)
        assert Reading.objects.count() == before + 500


@pytest.mark.parametrize("then", [Reading.objects.count, lambda: None])
def test_an_error_in_the_background_reaches_the_caller(then):
    before = Reading.objects.count()
    [pk] = reserve_ids(Reading, 1)
    orphan = {"id": pk, "vehicle_id": 0, "depot_id": 0, "date": datetime.now(UTC), "meter": 1.0}

    def load():
        with transaction.atomic(), copying_in_background():
            insert(Reading, [orphan])
            then()

    with pytest.raises(IntegrityError, match="foreign key"):
        load()
    assert Reading.objects.count() == before
