"""A numbered part, its stays on vehicles, and the records that move it."""

from dataclasses import dataclass, field
from math import nan
from typing import NamedTuple

from django.utils.translation import gettext_noop

from fleet.models.parts import PartState

NOT_THERE = gettext_noop("By the other records, this part was not at this position then.")
TWO_PLACES = gettext_noop("This part was still fitted elsewhere: no record takes it off.")
WAS_SCRAPPED = gettext_noop("This part had been scrapped.")
IN_THE_SHOP = gettext_noop(
    "This part was repaired or scrapped later, but no record takes it off before that."
)
BACK_DATED = gettext_noop(
    "Its date comes before that of an earlier change at this position, by the meter."
)


class Move(NamedTuple):
    """An event at one position. `run` is the vehicle's usage, and NaN where that is not known."""

    row: int
    vehicle: int
    position: str
    day: float
    time: float
    run: float
    depot: int
    supplier: str
    card: int
    action: int
    part_off: str
    part_on: str
    fails: bool
    renews: bool
    restores: bool
    discards: bool
    replaces: bool
    inherited: bool
    back_dated: bool

    @property
    def record(self) -> tuple[int, int]:
        return self.card, self.action


class Window(NamedTuple):
    """A vehicle's observation, in the unit that is being counted."""

    start: float
    end: float
    start_time: float
    in_service_time: float
    retired_time: float
    original_parts: bool
    first_depot: int
    depot: int


class ShopEvent(NamedTuple):
    """What happened to a part away from any vehicle."""

    serial: str
    day: float
    event: str
    depot: int
    supplier: str
    lot: str
    age: float


class Origin(NamedTuple):
    """How a life began. `outside`: a supplier did the overhaul, not the depot."""

    time: float = nan
    depot: int = 0
    supplier: str = ""
    first: bool = False
    overhauled: bool = False
    outside: bool = False


class Repair(NamedTuple):
    """Days away for repair. Unless `recorded`, it only ended by the time the part was refitted."""

    since: float
    days: float
    recorded: bool


@dataclass(slots=True, eq=False)
class Stay:
    """One part at one position. With no `part`, nobody has given its number."""

    vehicle: int
    position: str
    start: float
    start_time: float
    entry: float
    origin: Origin
    part: "NumberedPart | None" = None
    # The moves from the one that began it, if it has one, to the last before its end.
    moves: list[Move] = field(default_factory=list)
    began: Move | None = None
    ended: Move | None = None
    end: float = nan
    # A conflict leaves it with no life. Its part has then often been seen elsewhere.
    doubtful: bool = False

    @property
    def age(self) -> float:
        return nan if self.doubtful else self.entry + self.end - self.start

    @property
    def work(self) -> list[Move]:
        """What was done to the part while it was here, its removal included."""
        during = [move for move in self.moves if move is not self.began]
        return [*during, self.ended] if self.ended else during


@dataclass(slots=True, eq=False)
class NumberedPart:
    serial: str
    # As of its latest removal; `stay` is where it is fitted now.
    age: float = 0.0
    stay: Stay | None = None
    stays: list[Stay] = field(default_factory=list)
    origin: Origin = field(default_factory=Origin)
    state: PartState = PartState.SHELF
    since: float = nan
    depot: int = 0
    lot: str = ""
    # Who supplied it new, once `origin` names who overhauled it.
    maker: str = ""
    overhauls: int = 0
    repairs: list[Repair] = field(default_factory=list)
    # The day on which it went out of use for a repair that has not ended.
    away_since: float | None = None
    # It failed or went for overhaul, so it cannot come back as it was.
    spent: bool = False
    # It left inside an assembly, and may turn up wherever that went.
    untraced: bool = False

    @property
    def present_age(self) -> float:
        return self.stay.age if self.stay else self.age

    @property
    def idle(self) -> bool:
        """It came off in working order, and nothing is on record of it since."""
        ended = self.stays[-1].ended if self.stays else None
        mended = ended and self.repairs and self.repairs[-1].since >= ended.day
        shelved = ended is not None and self.state is PartState.SHELF and self.since == ended.day
        return shelved and not mended


class Conflict(NamedTuple):
    """`column` is the record's serial number that the other records contradict."""

    move: Move
    column: str
    reason: str
