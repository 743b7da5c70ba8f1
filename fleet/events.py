"""Lets the layers above hear what has happened to rows, in the transaction of the change."""

from collections import defaultdict
from collections.abc import Callable, Sequence

Listener = Callable[[str, Sequence[int]], None]

_listeners: dict[str, list[Listener]] = defaultdict(list)


def listen(table: str, listener: Listener) -> None:
    """Have `listener(what, ids)` called for a kind's name, or for "imports"."""
    _listeners[table].append(listener)


def happened(table: str, what: str, ids: Sequence[int]) -> None:
    for listener in _listeners[table] if ids else ():
        listener(what, ids)
