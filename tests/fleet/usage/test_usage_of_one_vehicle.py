from datetime import UTC, datetime

from fleet.models.vehicles import Vehicle
from fleet.usage.doubts import Doubt
from fleet.usage.vehicle import REASONS, vehicle_usage

NEW_YEAR = datetime(2025, 1, 1, 12, tzinfo=UTC)


def test_a_form_learns_the_last_reading_and_what_a_new_value_would_mean(worked_fleet):
    usage = vehicle_usage(Vehicle.objects.get(code="V4"))
    assert (usage.last_meter, usage.usage) == (30_000, 270_000)
    assert usage.last_at.date().isoformat() == "2024-12-31"
    assert usage.doubt(30_200, NEW_YEAR) is None
    assert usage.doubt(302_000, NEW_YEAR) == REASONS[Doubt.LEAP]
    assert usage.doubt(25_000, NEW_YEAR) == REASONS[Doubt.DISAGREES]


def test_a_vehicle_with_no_readings_has_no_usage(add):
    add("vehicles", {"vehicle": "X", "model": "M", "depot": "D"})
    usage = vehicle_usage(Vehicle.objects.get())
    assert (usage.last_meter, usage.last_at, usage.usage, usage.usage_at(NEW_YEAR)) == (None,) * 4
    assert usage.doubt(100, NEW_YEAR) is None
