"""Where decisions come from, and who hears when they change."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Literal

from django_stubs_ext import StrOrPromise

from fleet.discovery import submodules
from fleet.models.people import Actor, Role
from maintenance.models.decisions import Advice, DecisionKind

Event = Literal["created", "changed", "answered", "closed"]
Listener = Callable[[Event, list[Advice]], None]


@dataclass(frozen=True)
class Source:
    """One sort of row of the list.

    `find` gives unsaved `Advice` rows from stored results or a quick query: for one model, or with
    `per_model=False` for the whole fleet, which is also asked each minute. A row needs its `url`
    and whatever it is about; a dismissed one returns when its `size` has doubled. `sentence` words
    a row from its `facts`, in the active language. The button leads to the row's `action_url`; a
    row without one is adopted by it, and is followed up.
    """

    name: str
    find: Callable[..., Iterable[Advice]]
    sentence: Callable[[Advice], str]
    button: StrOrPromise
    _: KW_ONLY
    kind: str = DecisionKind.RECORDS
    per_model: bool = True
    # Who may use the page that its button leads to.
    role: str = Role.MANAGER
    # That page is closed to those who have only some depots.
    all_depots: bool = False
    # It passes, and may come again: an answer to it holds for a time only.
    passing: bool = False
    # What adopting a row changes, beside the note that it was adopted.
    adopt: Callable[[Advice, Actor], None] | None = None
    # Adopting it removes its cause, so a row that is there afterwards is a new one.
    settled: bool = False


_sources: dict[str, Source] = {}
_listeners: list[Listener] = []


def register(source: Source) -> Source:
    _sources[source.name] = source
    return source


@cache
def sources() -> dict[str, Source]:
    submodules("maintenance.decisions.sources")
    return _sources


def on_change(listener: Listener) -> Listener:
    """Have `listener(event, rows)` called in the transaction that stores the change."""
    _listeners.append(listener)
    return listener


def announce(event: Event, rows: list[Advice]) -> None:
    for listener in _listeners if rows else ():
        listener(event, rows)
