import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.depots import Depot
from reliability.engine import bring_up_to_date


def found(client, **query):
    rows = client.get(reverse("cards"), query).context["table"].page.rows
    return sorted(card.external_id for card in rows)


@pytest.mark.parametrize(
    ("query", "cards"),
    [
        ({"q": "brake"}, "F2 F7"),
        ({"q": "v3"}, "F3 F4"),
        ({"counted": "1"}, "F1 F2 F3 F4 F5 F8"),
        ({"kind": "defect"}, "F7"),
        ({"date_from": "2024-01-15", "date_to": "26.02.2024"}, "F4 F6"),
        ({"date_from": "yesterday"}, ""),
        ({"vehicle": "9" * 30}, ""),
    ],
)
def test_filters_narrow_the_cards(office, query, cards):
    assert found(office, **query) == cards.split()


def test_an_assembly_finds_the_cards_of_its_parts(office, add):
    add("components", {"component": "BRAKE", "parent": "CHASSIS"})
    assert found(office, component=Component.objects.get(code="CHASSIS").pk) == ["F2", "F7"]


def test_a_day_is_the_depots_own(office, add):
    Depot.objects.filter(code="North").update(time_zone="Asia/Yakutsk")
    add("failures", {"vehicle": "V1", "date": "2025-03-01 02:00", "external_id": "night"})
    assert found(office, date_from="2025-03-01") == ["night"]


def test_a_depots_list_and_its_export_hold_only_its_own_cards(desk):
    assert found(desk) == ["F1", "F2"]
    assert found(desk, depot=Depot.objects.get(code="South").pk) == []
    export = b"".join(desk.get(reverse("cards"), {"export": "csv"}).streaming_content).decode()
    assert [line.split(",")[1] for line in export.splitlines()[1:]] == ["V1", "V1"]


def test_lists_take_no_more_queries_as_records_grow(office, add):
    names = ("home", "cards", "actions", "readings", "vehicles", "reading-grid", "review")
    names += ("completeness", "components")

    def queries():
        bring_up_to_date(jobs=["report", "review"])
        counts = {}
        for name in names:
            with CaptureQueriesContext(connection) as captured:
                assert office.get(reverse(name)).status_code == 200
            counts[name] = len(captured)
        return counts

    def grow(numbers):
        for n in numbers:
            new = {"vehicle": f"N{n}", "date": "2025-01-01", "model": "T1", "depot": f"D{n}"}
            add("failures", new | {"open": True}, new | {"component": f"C{n}", "meter": 5.0})
            add("actions", new | {"type": "service", "component": f"C{n}"})

    grow([0])
    before = queries()
    grow(range(1, 5))
    assert queries() == before
