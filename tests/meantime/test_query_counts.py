"""What a page asks of the database must not grow with the fleet."""

from datetime import date, timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.records import Failure
from reliability.engine import bring_up_to_date

QUERIES = {
    "overview": 19,
    "home": 9,
    "models": 5,
    "model": 11,
    "component": 12,
    "vehicles": 9,
    "vehicle": 27,
    "cards": 8,
    "card": 8,
    "lookup-vehicles": 3,
}


def addresses(model):
    card = Failure.objects.get(external_id="F1")
    arguments = {
        "model": [model.pk],
        "component": [model.pk, Component.objects.get(code="PUMP").pk],
        "vehicle": [card.vehicle_id],
        "card": [card.pk],
    }
    found = {name: reverse(name, args=arguments.get(name)) for name in QUERIES}
    return {name: path + "?q=V" * name.startswith("lookup") for name, path in found.items()}


def query_counts(client, model):
    bring_up_to_date()
    counts = {}
    for name, path in addresses(model).items():
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path).status_code == 200, path
        counts[name] = len(queries)
    return counts


def grow(add, numbers):
    for n in numbers:
        place = {"model": "T1" if n % 2 else f"T{n}", "depot": f"Depot {n}"}
        add("vehicles", {"vehicle": f"V{n}", **place, "observed_from": 0.0})
        day = date(2025, 1, 1) + timedelta(n)
        cards = [("V1", "PUMP", 100_000), ("V1", f"PART{n}", 100_000), (f"V{n}", "PUMP", 0)]
        add(
            "failures",
            *(
                {"vehicle": v, "component": c, "date": day, "meter": m + 99.0 * n}
                for v, c, m in cards
            ),
        )


def test_pages_make_no_more_queries_on_a_larger_fleet(client, manager, worked_fleet, add):
    client.force_login(manager)
    grow(add, [10, 11, 12])
    small = query_counts(client, worked_fleet)
    grow(add, [13, 14, 15, 17])
    assert query_counts(client, worked_fleet) == small
    assert small == QUERIES
