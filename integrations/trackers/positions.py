"""Reads what Traccar forwards as JSON: `{"position": {…}, "device": {…}}`."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from integrations.common.journal import storable

DISTANCE, HOURS = "distance", "hours"
# The attributes that hold each counter, the best first, and how many of their units make a km
# or an hour. Traccar adds up `totalDistance` itself, from the coordinates.
ATTRIBUTES = {
    DISTANCE: (("odometer", "obdOdometer", "totalDistance"), 1000),
    HOURS: (("hours",), 3_600_000),
}
# With no satellites in view `fixTime` stands still, while the counters go on.
TIMES = ("deviceTime", "fixTime", "serverTime")
NAME_LENGTH = 128
LARGEST = 1e8


@dataclass(frozen=True)
class Position:
    unique_id: str
    name: str
    at: datetime
    # For each counter, its values in km or hours by where they come from, the best first.
    counts: dict[str, dict[str, float]]


def read_position(body: Any) -> Position:
    device, position = _object(body, "device"), _object(body, "position")
    name, unique_id = _text(device, "name"), _text(device, "uniqueId")
    if not (unique_id := unique_id or name):
        raise ValidationError({"device.uniqueId": _("This field is required.")})
    attributes = _object(position, "attributes") if position.get("attributes") else {}
    counts = {}
    for counter, (keys, scale) in ATTRIBUTES.items():
        values = {
            f"{unique_id} {key}": value / scale
            for key in keys
            if type(value := attributes.get(key, "")) in (int, float)
            and 0 <= value < LARGEST * scale
        }
        # Many devices send 0 for a counter that they cannot read.
        counts[counter] = {source: value for source, value in values.items() if value} or values
    return Position(unique_id, name, _time(position), counts)


def _object(holder: Any, key: str) -> dict[str, Any]:
    if not isinstance(holder, dict) or not isinstance(holder.get(key), dict):
        raise ValidationError(
            {key: _("An object is expected. Set Traccar’s forward.type to json.")}
        )
    return holder[key]


def _text(device: dict[str, Any], key: str) -> str:
    value = device.get(key)
    return storable(str(value), NAME_LENGTH).strip() if type(value) in (str, int) else ""


def _time(position: dict[str, Any]) -> datetime:
    key = next((key for key in TIMES if position.get(key)), TIMES[0])
    try:
        moment = datetime.fromisoformat(position.get(key, ""))
    except (TypeError, ValueError):
        message = _("Give a date and time in ISO 8601, such as 2025-03-18T06:30:00.000+00:00.")
        raise ValidationError({f"position.{key}": message}) from None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
