"""The register of numbered parts, their repairs, and what the component's page says of them."""

from collections import Counter
from functools import partial
from typing import Any

from fleet.models.catalogue import Unit
from fleet.models.parts import PartState
from fleet.queries.hours import has_hours
from reliability.engine import Context, job
from reliability.engine.store import states
from reliability.history import History
from reliability.parts.comparisons import by_meter, by_origin
from reliability.parts.rows import own_parts, part_rows, replace_rows

PARTS = "parts"
REPAIRS = "repairs"
YEAR = 365


@job(PARTS, daily=True, version=2)
def parts(context: Context) -> dict[str, Any]:
    history = context.history
    context.on_store(partial(replace_rows, history.model.pk, part_rows(history)))
    numbered = history.register.parts
    two_meters = history.unit != Unit.HOURS and has_hours(history.vehicles.index)

    def component(pk: int) -> dict[str, Any]:
        return {
            "numbered": pk in numbered,
            "origins": by_origin(history.of(pk), pk) if pk in numbered else [],
            "meters": by_meter(context, pk) if two_meters else None,
        }

    found = context.each_component(component) if numbered or two_meters else {}
    return {REPAIRS: {str(pk): _repairs(history, pk) for pk in numbered}, **found}


def not_analysed() -> bool:
    """Whether some model's parts have never been listed, so that an empty list says nothing."""
    return any(state.computed_at is None for state in states(PARTS).values())


def _repairs(history: History, component_id: int) -> dict[str, Any]:
    """Days away for repair, and by depot the last year's removals for repair with no failure."""
    recorded: list[float] = []
    bounded: list[float] = []
    waiting: list[float] = []
    planned: dict[int, int] = {}
    for _key, part in own_parts(history, component_id):
        for repair in part.repairs:
            (recorded if repair.recorded else bounded).append(repair.days)
        if part.state is PartState.REPAIR and part.away_since is not None and part.stays:
            waiting.append(max(history.now - part.away_since, 0))
        left = {repair.since for repair in part.repairs} | {part.away_since}
        for stay, following in zip(part.stays, [*part.stays[1:], None], strict=False):
            end = stay.ended
            if not end or end.fails or end.time < history.now - YEAR:
                continue
            back = following.began.day if following and following.began else history.now + 1
            if any(day is not None and end.day <= day < back for day in left):
                planned[end.depot] = planned.get(end.depot, 0) + 1
    found = {"recorded": recorded, "bounded": bounded, "waiting": waiting}
    return found | {"planned": planned, "in_sets": _in_sets(history, component_id)}


def _in_sets(history: History, component_id: int) -> dict[int, int]:
    """By depot, the sound parts that came off one vehicle together, as for a season."""
    together = Counter(
        (part.depot, part.stays[-1].vehicle, part.since)
        for _key, part in own_parts(history, component_id)
        if part.idle
    )
    found: Counter[int] = Counter()
    for (depot, _vehicle, _day), count in together.items():
        found[depot] += count if count > 1 else 0
    return dict(found)
