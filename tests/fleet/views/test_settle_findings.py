from datetime import date, timedelta

import pytest
from django.urls import reverse

from fleet.models.records import Failure, Reading
from fleet.models.review import Finding
from fleet.queries.completeness import Shares, completeness
from reliability.engine import bring_up_to_date


def findings(kind):
    bring_up_to_date(jobs=["report", "review"])
    return Finding.objects.filter(kind=kind)


def settle(client, finding, verdict, value=""):
    assert f'value="{finding.pk}"' in client.get(reverse("review")).text
    typed = {"finding": finding.pk, "verdict": verdict, "value": value}
    return client.post(reverse("review"), typed, follow=True)


@pytest.mark.parametrize(
    ("verdict", "value", "stored"),
    [
        ("fix", "101 000", (101_000, "")),
        ("confirm", "", (1_010_000, "confirmed")),
        ("reject", "", (1_010_000, "rejected")),
    ],
)
def test_a_doubtful_meter_is_corrected_confirmed_or_ignored(desk, add, verdict, value, stored):
    (pk,) = add("readings", {"vehicle": "V1", "date": "2025-01-05", "meter": 1_010_000.0})
    settle(desk, findings("meter_set_aside").get(), verdict, value)
    assert Reading.objects.values_list("meter", "meter_status").get(pk=pk) == stored
    assert not findings("meter_set_aside")


@pytest.mark.parametrize(("verdict", "left"), [("void", 1), ("keep", 2)])
def test_a_duplicate_is_voided_or_let_stand(desk, add, verdict, left):
    row = {"vehicle": "V2", "date": "2024-10-01", "component": "PUMP", "meter": 70_000.0}
    add("failures", row, row)
    settle(desk, findings("duplicate").get(), verdict)
    assert Failure.objects.live().filter(vehicle__code="V2").count() == left
    assert not findings("duplicate")


def test_a_card_gets_its_component_and_then_its_position(desk, add):
    (pk,) = add("failures", {"vehicle": "V2", "date": "2024-10-01"})
    assert "no component “wing”" in settle(desk, findings("no_component").get(), "fix", "wing").text
    settle(desk, findings("no_component").get(), "fix", "brake chamber")
    settle(desk, findings("no_position").get(), "fix", "R")
    assert Failure.objects.values_list("component__code", "position").get(pk=pk) == ("BRAKE", "R")


def test_a_silent_vehicle_gets_a_reading(desk):
    settle(desk, findings("no_recent_reading").get(vehicle__code="V1"), "fix", "150000")
    assert not findings("no_recent_reading").filter(vehicle__code="V1")


def test_another_depots_finding_is_neither_shown_nor_settled(desk):
    foreign = findings("no_recent_reading").get(vehicle__code="V3")
    typed = {"finding": foreign.pk, "verdict": "fix", "value": "150000"}
    page = desk.post(reverse("review"), typed, follow=True)
    assert {entry["finding"].vehicle.code for entry in page.context["entries"]} == {"V1", "V2"}
    assert not Reading.objects.filter(source="form")


def test_completeness_is_the_mean_of_the_shares_that_apply(north_clerk, add):
    day = [date.today() - timedelta(days=n) for n in (30, 20, 10, 5)]
    add(
        "failures",
        {"vehicle": "V1", "date": day[0], "component": "PUMP", "fix_hours": 1.0, "cause": "design"},
        {"vehicle": "V1", "date": day[1], "component": "PUMP", "meter": 150_000.0},
        {"vehicle": "V1", "date": day[2], "component": "PUMP", "open": True},
        {"vehicle": "V1", "date": day[3], "open": True},
    )
    findings("no_recent_reading")
    (north,) = completeness(north_clerk)
    assert north.shares == Shares(3 / 4, 1 / 4, 1 / 2, 1 / 2, readings=1 / 2)
    assert north.score == 0.5
