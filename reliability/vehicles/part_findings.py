"""The review queue's entries about serial numbers that contradict each other."""

from collections.abc import Iterator
from typing import Any

from fleet.usage.clock import to_datetime
from reliability.history import History


def part_conflicts(history: History) -> Iterator[tuple[Any, ...]]:
    """Each is of the kind that is named after its column."""
    book = history.logbook
    for move, column, reason in history.register.conflicts:
        kind, frame = ("failures", book.cards) if move.card else ("actions", book.actions)
        pk = move.card or move.action
        if not frame["reviewed"][pk]:
            detail = {"serial": getattr(move, column), "reason": reason}
            detail["component"] = int(frame["component"][pk])
            yield column, move.vehicle, move.depot, kind, pk, to_datetime(move.time), detail
