"""Where decisions come from, and who hears of new ones."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cache

from django_stubs_ext import StrOrPromise

from fleet.discovery import submodules
from fleet.models.people import Role
from maintenance.models.decisions import Advice, DecisionKind

Listener = Callable[[list[Advice]], None]


@dataclass(frozen=True)
class Source:
    """One sort of row of the list.

    `find` gives unsaved `Advice` rows from stored results or a quick query: for one model, or with
    `per_model=False` for the whole fleet, which is also asked each minute. A row needs its `url`
    and whatever it is about; a dismissed one returns when its `size` has doubled. `sentence` words
    a row from its `facts`, in the active language.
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
    # It passes, and may come again: an answer to it holds for a time only.
    passing: bool = False


_sources: dict[str, Source] = {}
_listeners: list[Listener] = []


def register(source: Source) -> Source:
    _sources[source.name] = source
    return source


@cache
def sources() -> dict[str, Source]:
    submodules("maintenance.decisions.sources")
    return _sources


def on_new(listener: Listener) -> Listener:
    """Have `listener` called with the rows that appear, in the transaction that stores them."""
    _listeners.append(listener)
    return listener


def announce(rows: list[Advice]) -> None:
    for listener in _listeners if rows else ():
        listener(rows)
