"""Turns the numbered parts of a history into the rows that pages and REST read."""

import hashlib
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache
from math import isnan
from typing import Any

from fleet.models.parts import TrackedPart
from fleet.queries.arrays import among
from fleet.usage.clock import is_undated
from reliability.history import History
from reliability.history.stays import Move, NumberedPart, Stay

Fields = dict[str, Any]


def own_parts(history: History, component_id: int) -> Iterator[tuple[str, NumberedPart]]:
    """Those that this model carried last, and those that it knows of no vehicle for."""
    own = set(history.vehicles.index.tolist())
    for key, part in history.register.parts.get(component_id, {}).items():
        if not part.stays or part.stays[-1].vehicle in own:
            yield key, part


def part_rows(history: History) -> dict[str, Fields]:
    """By their digests."""
    rows = {}
    for component_id in history.register.parts:
        own = history.of(component_id)
        for key, part in own_parts(own, component_id):
            row = _row(own, part) | {"component_id": component_id, "key": key}
            rows[hashlib.blake2b(repr(row).encode(), digest_size=8).hexdigest()] = row
    return rows


def replace_rows(model_id: int, rows: dict[str, Fields]) -> None:
    stored = dict(TrackedPart.objects.filter(model=model_id).values_list("digest", "pk"))
    if gone := [pk for digest, pk in stored.items() if digest not in rows]:
        TrackedPart.objects.filter(among("pk", gone)).delete()
    new = (
        TrackedPart(model_id=model_id, digest=digest, **row)
        for digest, row in rows.items()
        if digest not in stored
    )
    TrackedPart.objects.bulk_create(new, batch_size=1000)


def _row(history: History, part: NumberedPart) -> Fields:
    stay, windows = part.stay, history.register.windows
    return {
        "serial": part.serial,
        "state": part.state.value,
        "since": _day(part.since) if not stay or stay.began else None,
        "vehicle_id": stay.vehicle if stay else None,
        "position": stay.position if stay else "",
        "depot_id": None if stay else part.depot or None,
        "age": _known(part.present_age),
        "unit": history.unit,
        "overhauls": part.overhauls,
        "supplier": part.maker if part.overhauls else part.origin.supplier,
        "overhauler": part.origin.supplier if part.origin.outside else "",
        "lot": part.lot,
        "stay_count": len(part.stays),
        "stays": [_stay(each, windows[each.vehicle].depot) for each in part.stays],
    }


def _stay(stay: Stay, depot_now: int) -> Fields:
    """A card is charged to the part that failed, and planned work to the part that it left on."""
    began, ended = stay.began, stay.ended
    work = [move for move in stay.work if not move.inherited]
    actions = [move for move in work if not (move is ended and (move.part_on or move.restores))]
    if began and not began.inherited:
        actions.append(began)
    return {
        "vehicle": stay.vehicle,
        "position": stay.position,
        "depots": sorted({*([began.depot] if began else []), ended.depot if ended else depot_now}),
        "began": _end(began),
        "ended": _end(ended),
        "entry": None if stay.doubtful else _known(stay.entry),
        "age": _known(stay.age),
        "run": None if stay.doubtful else _known(stay.end - stay.start),
        "overhauled": stay.origin.overhauled,
        "doubtful": stay.doubtful,
        "failures": [move.card for move in work if move.fails],
        "cards": [move.card for move in work if move.card],
        "actions": [move.action for move in actions if move.action],
    }


def _end(move: Move | None) -> Fields | None:
    if move is None:
        return None
    return {"date": _text(move.day), "card": move.card, "action": move.action}


@cache
def _text(day: float) -> str | None:
    return None if (known := _day(day)) is None else known.isoformat()


def _day(day: float) -> date | None:
    return None if isnan(day) or is_undated(day) else date(1970, 1, 1) + timedelta(day)


def _known(usage: float) -> float | None:
    return None if isnan(usage) else round(usage, 3)
