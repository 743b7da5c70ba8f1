"""Drafts a file's rows after the pattern of an earlier row, several times faster than anew.

Most rows differ from an earlier one only in vehicle, date and values that are stored as they come.
All that the writer looks up, checks and derives is then the same, and is done once.
"""

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from fleet.kinds.base import Row
from fleet.writes import identity

# No writer may look at these values, nor change them.
FREE = frozenset(
    [
        "external_id",
        "meter",
        "new_meter",
        "cost",
        "notes",
        "symptom",
        "stop",
        "labour_hours",
        "extra_labour_hours",
        "find_hours",
        "fix_hours",
        "damage_cost",
        "temperature",
        "load",
        "value",
    ]
)
# What a writer makes of these may depend on the vehicle's model, and on nothing else of it.
SETTLED = frozenset(
    [
        "component",
        "position",
        "mode",
        "kind",
        "cause",
        "remedy",
        "type",
        "level",
        "parameter",
        "secondary",
        "warranty",
        "open",
        "prevented",
        "supplier",
        "source",
        "model",
        "depot",
        "unit",
        "reviewed",
        "meter_status",
    ]
)
PLACING = frozenset({"vehicle", "date", "restored_at"})
_REMEMBERED = 5_000


class Pattern:
    def __init__(self, values: Row, content: Row) -> None:
        self.values = values.copy()
        self.fingerprint = identity.fingerprinter(content, FREE | PLACING)


class Shape:
    """The rows that have the same fields."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self.is_plain = (FREE | SETTLED | PLACING).issuperset(names)
        self.free = [name for name in names if name in FREE]
        settled = [name for name in names if name in SETTLED]
        self.settled: Callable[[Row], Any] = itemgetter(*settled) if settled else len
        self.patterns: dict[tuple[Any, ...], Pattern] = {}


class Shapes(dict[tuple[str, ...], Shape]):
    def __missing__(self, names: tuple[str, ...]) -> Shape:
        return self.setdefault(names, Shape(names))

    def trim(self) -> None:
        if sum(1 + len(shape.patterns) for shape in self.values()) > _REMEMBERED:
            self.clear()
