"""Takes positions. Only the first of a vehicle's day becomes a reading, and outdates results."""

import json
from datetime import UTC, datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_noop

from fleet.codes import key_of
from fleet.models.people import Token
from fleet.models.vehicles import Vehicle
from fleet.queries.prepared import fetch
from fleet.queries.statements import rows_of
from fleet.writes.base import Origin
from fleet.writes.records import CLOCK_SLACK
from integrations.common import journal
from integrations.models.trackers import Device, Sample, Track
from integrations.trackers.positions import Position
from integrations.trackers.readings import DAY, columns_of, counters_from, write_readings

KEPT, PASSED, UNKNOWN, IGNORED = "kept", "passed", "unknown_device", "ignored"
# A device and its counter are saved this often, or every so many km: a reset loses no more.
STEP, RUN_STEP = timedelta(minutes=10), 5
# A receiver that mistakes its satellites' week is 19.6 years behind.
OLDEST = timedelta(days=15 * 365)

WRONG_CLOCK = gettext_noop("The device’s clock is wrong, so its position was ignored.")
NO_COUNTER = gettext_noop("The position lacks the counter in which the vehicle’s usage is kept.")
RESET = gettext_noop("The counter was reset or replaced. Usage goes on from where it was.")

LOCK = "SELECT counters::text FROM integrations_track WHERE vehicle_id = %s FOR UPDATE"
SAVE = "UPDATE integrations_track SET counters = %s::jsonb WHERE vehicle_id = %s RETURNING 1"
STATE_IF_SAMPLED = """SELECT counters::text FROM integrations_track
JOIN integrations_sample USING (vehicle_id) WHERE vehicle_id = %s AND day = %s"""
SAMPLED = "SELECT 1 FROM integrations_sample WHERE vehicle_id = %s AND day = %s"


def take_position(*, position: Position, token: Token) -> str:
    """Returns what became of it."""
    now = timezone.now()
    if (vehicle := _vehicle_of(position, token, now)) is None:
        return UNKNOWN
    own = columns_of(vehicle).get("meter")
    if not now - OLDEST < position.at < now + CLOCK_SLACK:
        journal.note(journal.TRACKERS, vehicle.code, WRONG_CLOCK, str(position.at), ok=False)
    elif own is None or not position.counts[own]:
        journal.note(journal.TRACKERS, vehicle.code, NO_COUNTER, ok=False)
    else:
        kept = _is_news(position, vehicle, own) and _count(position, vehicle, own, token)
        return KEPT if kept else PASSED
    return IGNORED


def match_device(*, device: Device, vehicle: Vehicle | None) -> None:
    """With no vehicle, it is matched by its name again."""
    device.vehicle, device.matched_by_hand = vehicle, vehicle is not None
    device.save(update_fields=["vehicle", "matched_by_hand"])


def _vehicle_of(position: Position, token: Token, now: datetime) -> Vehicle | None:
    known = fetch(Device, integration=[token.integration_id], unique_id=[position.unique_id])
    if known:
        [device] = known
    else:
        device, _new = Device.objects.get_or_create(
            integration=token.integration, unique_id=position.unique_id
        )
    if device.matched_by_hand and device.vehicle_id:
        found = fetch(Vehicle, "depot", id=[device.vehicle_id])
    else:
        keys = (key_of(position.name), key_of(position.unique_id))
        found = next(filter(None, (fetch(Vehicle, "depot", key=[key]) for key in keys)), [])
    depots = token.depot_ids
    vehicle = next((each for each in found if depots is None or each.depot_id in depots), None)
    named = {"name": position.name}
    matched = {} if device.matched_by_hand else {"vehicle_id": vehicle and vehicle.pk}
    changed = any(getattr(device, name) != value for name, value in (named | matched).items())
    if changed or not device.heard_at or now - device.heard_at > STEP:
        unchanged = Device.objects.filter(pk=device.pk, matched_by_hand=device.matched_by_hand)
        unchanged.update(heard_at=now, **named, **matched)
    return vehicle


def _is_news(position: Position, vehicle: Vehicle, own: str) -> bool:
    """Most positions only move the counter on a little, and need no lock and no write."""
    day = position.at.astimezone(vehicle.depot.zone).date()
    if not (state := rows_of(STATE_IF_SAMPLED, [vehicle.pk, day])):
        return True
    counter = counters_from(json.loads(state[0][0]))[own]
    if not counter.runs or counter.suspect:
        return True
    before = counter.latest
    if not counter.add(position.at.timestamp() / DAY, position.counts[own]):
        return True
    days, run = counter.latest.at - before.at, counter.latest.value - before.value
    return timedelta(days) > STEP or run > RUN_STEP


@transaction.atomic
def _count(position: Position, vehicle: Vehicle, own: str, token: Token) -> bool:
    while not (state := rows_of(LOCK, [vehicle.pk])):
        Track.objects.get_or_create(vehicle=vehicle)
    counters, at = counters_from(json.loads(state[0][0])), position.at.timestamp() / DAY
    totals = {name: each.add(at, position.counts[name]) for name, each in counters.items()}
    states = {name: each.state for name, each in counters.items()}
    rows_of(SAVE, [json.dumps(states), vehicle.pk])
    if len(totals[own]) > 1:
        journal.note(journal.TRACKERS, vehicle.code, RESET, ok=True)
    new: list[Sample] = []
    for total in totals[own]:
        moment = datetime.fromtimestamp(round(total.at * DAY), UTC)
        day = moment.astimezone(vehicle.depot.zone).date()
        if not (new and new[0].day == day) and not rows_of(SAMPLED, [vehicle.pk, day]):
            values = {name: dict(each).get(total.at) for name, each in totals.items()}
            new.append(Sample(vehicle=vehicle, day=day, at=moment, **values))
    if new:
        write_readings(vehicle, counters, new, Origin(token, source=token.integration.name))
    return bool(new)
