from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from fleet.models.changes import Change
from fleet.models.records import Reading
from fleet.writes.store import correct, void
from integrations.models.trackers import Device
from integrations.trackers.readings import follow_dashboards

URL = "/api/v1/feeds/traccar/"
START = datetime(2025, 3, 1, tzinfo=UTC)


def forwarded(hour, name="T7", unique_id="358899051234567", **attributes):
    """As Traccar's PositionForwarderJson writes its PositionData."""
    at = (START + timedelta(hours=hour)).isoformat(timespec="milliseconds")
    times = dict.fromkeys(("serverTime", "deviceTime", "fixTime"), at)
    position = {"id": 0, "deviceId": 3, "valid": True, "latitude": 55.1, "longitude": 37.2}
    return {
        "position": position | times | {"attributes": {"motion": True} | attributes},
        "device": {"id": 3, "name": name, "uniqueId": unique_id, "attributes": {}},
    }


@pytest.fixture
def send(api, add):
    units = {"T7": "km", "M1": "mi", "X1": "h"}
    add(
        "vehicles", *({"vehicle": v, "model": v, "depot": "A", "unit": u} for v, u in units.items())
    )

    def send(*args, **more):
        answer = api.post(URL, forwarded(*args, **more))
        assert answer.status_code == 200, answer.text
        return answer.json()["outcome"]

    return send


def readings(column="meter"):
    fed = Reading.objects.live().filter(source="workshop")
    return list(fed.order_by("date").values_list(column, flat=True))


def test_one_reading_is_kept_a_day_and_the_rest_outdates_nothing(send):
    assert send(24, odometer=1_240_000) == "kept"
    Change.objects.all().delete()
    assert {send(h, odometer=1_000_000 + 10_000 * h) for h in (30, 24, 47, 25, 30)} == {"passed"}
    assert not Change.objects.exists()
    for hour in (72, 5, 50, 3):
        send(hour, odometer=1_000_000 + 10_000 * hour)
    assert readings() == [1050, 1240, 1500, 1720]


@pytest.mark.parametrize(
    ("name", "meter", "hours"), [("T7", 1609.3, 50), ("m1", 1000, 50), ("X1", 50, None)]
)
def test_metres_and_milliseconds_become_the_vehicles_unit(send, name, meter, hours):
    send(0, name, odometer=0, totalDistance=1_609_344.0, hours=180_000_000)
    assert (readings(), readings("hours")) == ([meter], [hours])


def test_usage_goes_on_from_the_dashboard_and_across_a_reset(send, add):
    add("readings", {"vehicle": "T7", "date": START.date(), "meter": 250_000.0})
    for day, km in enumerate([5000, 5300, 5600, 300, 600]):
        send(24 * day + 6, totalDistance=1000 * km)
    assert readings() == [250_000, 250_300, 250_600, 250_900, 251_200]


def test_a_reset_among_frequent_positions_loses_5_km_at_most(send):
    for minute in range(40):
        send(minute / 60, odometer=1000 * (7000 + minute if minute < 29 else minute - 28))
    send(24, odometer=100_000)
    assert readings() == [7000, pytest.approx(7128, abs=5)]


def test_a_later_card_corrects_the_feeds_readings_but_not_a_persons(send, add):
    for day in range(4):
        send(24 * day, totalDistance=1000 * (10 + 200 * day))
    first, second, *_rest = Reading.objects.order_by("date").values_list("pk", flat=True)
    void(kind="readings", pk=first, actor=None)
    correct(kind="readings", pk=second, changes={"meter": 90_205.0}, actor=None)
    add("failures", {"vehicle": "T7", "date": START + timedelta(2), "meter": 90_400.0})
    follow_dashboards()
    send(1, totalDistance=11_000)
    assert readings() == [90_205, 90_400, 90_600]


def test_an_unknown_device_is_listed_and_counts_once_it_is_matched(send, admin):
    assert send(0, "<b>Van</b>", odometer=5000) == "unknown_device"
    page = admin.get(reverse("trackers")).text
    assert "&lt;b&gt;Van" in page
    assert "match no vehicle: 1" in page
    url = reverse("tracker", args=[Device.objects.get().pk])
    assert "No vehicle has this code" in admin.post(url, {"vehicle": "T8"}).text
    admin.post(url, {"vehicle": "t7"})
    assert send(1, "<b>Van</b>", odometer=6000) == "kept"
    assert send(1, "Digger", "X1", hours=3_600_000) == "kept"


def test_a_token_of_another_depot_finds_no_vehicle(send, make_api, north):
    answer = make_api("other", depots=[north]).post(URL, forwarded(0, odometer=1000))
    assert answer.json() == {"outcome": "unknown_device"}


def test_a_useless_position_is_ignored_and_the_page_says_why(send, admin):
    assert send(24 * 365 * 50, odometer=1000) == "ignored"
    assert send(0, odometer="12", totalDistance=-1, obdOdometer=10**400) == "ignored"
    page = admin.get(reverse("trackers")).text
    assert "clock is wrong" in page
    assert "lacks the counter" in page
    assert readings() == []


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ([], "device"),
        ({"device": {"name": "T7"}}, "position"),
        ({"device": {}, "position": {}}, "device.uniqueId"),
        ({"device": {"name": "T7"}, "position": {"fixTime": "noon"}}, "position.fixTime"),
    ],
)
def test_what_is_no_position_is_refused_by_field(api, body, field):
    answer = api.post(URL, body)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, field)
