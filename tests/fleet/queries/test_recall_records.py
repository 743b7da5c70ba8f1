"""A worker's kept records must always equal a new reading of the database."""

import random
from datetime import date, timedelta

import pandas as pd
import pgtrigger
import pytest
from django.utils import timezone

from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries import recall
from fleet.usage.logbook import read_logbook

FIELDS = ("component", "supplier", "cost", "warranty")


@pytest.fixture
def cards(add, monkeypatch):
    for module in ("arrays", "recall"):
        monkeypatch.setattr(f"fleet.queries.{module}.SAMPLE", 3)
    monkeypatch.setattr(recall, "_kept", {})
    add("vehicles", *({"vehicle": f"V{n}", "model": "M", "depot": "D"} for n in range(5)))
    days = (date(2024, 1, 1) + timedelta(n) for n in range(30))
    add("failures", *({"vehicle": f"V{n % 5}", "date": day} for n, day in enumerate(days)))


def read(vehicles=None, **options):
    vehicles = Vehicle.objects.all() if vehicles is None else vehicles
    return read_logbook(vehicles, "km", card_fields=FIELDS, **options).cards


@pytest.mark.parametrize("seed", range(4))
def test_any_change_is_found(cards, add, seed):
    draw, ids = random.Random(seed), list(Vehicle.objects.values_list("pk", flat=True))

    def one():
        return Failure.objects.filter(pk=draw.choice(Failure.objects.order_by("pk")).pk)

    def delete():
        with pgtrigger.ignore("fleet.Failure:never_deleted"):
            one().delete()

    def new():
        day = date(2023, 1, 1) + timedelta(draw.randrange(300))
        add("failures", {"vehicle": f"V{draw.randrange(5)}", "date": day, "cost": draw.random()})

    changes = [
        new,
        delete,
        lambda: (delete(), new()),
        lambda: one().update(supplier=draw.choice(["", "x"]), warranty=draw.random() < 0.5),
        lambda: one().update(voided_at=draw.choice([None, timezone.now()])),
        lambda: one().update(vehicle=draw.choice(ids)),
        lambda: Failure.objects.update(supplier=draw.choice(["", "y"])),
    ]
    for _ in range(30):
        draw.choice(changes)()
        vehicles = Vehicle.objects.exclude(pk=draw.choice([*ids, *[0] * 10]))
        pd.testing.assert_frame_equal(read(vehicles, keep_as="M"), read(vehicles))


def test_only_the_vehicle_that_changed_is_read_again(cards, monkeypatch):
    sizes, read_arrays = [], recall.read_arrays

    def counted(rows, columns):
        sizes.extend([rows.count()] if rows.model is Failure else [])
        return read_arrays(rows, columns)

    monkeypatch.setattr(recall, "read_arrays", counted)
    read(keep_as="M")
    read(keep_as="M")
    Failure.objects.filter(pk=Failure.objects.first().pk).update(cost=1)
    read(keep_as="M")
    monkeypatch.setattr(recall, "MOST_BYTES", 0)
    read(keep_as="M")
    read(keep_as="M")
    assert sizes == [30, 0, 6, 0, 30]
