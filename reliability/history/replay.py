"""Follows the numbered parts of one component through its records, day by day."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping
from math import isnan, nan

from fleet.codes import key_of
from fleet.models.parts import ARRIVALS, PartEventType, PartState
from reliability.history import stays
from reliability.history.stays import (
    Conflict,
    Move,
    NumberedPart,
    Origin,
    Repair,
    ShopEvent,
    Stay,
    Window,
)

Slot = tuple[int, str]


class Replay:
    """`used` holds the records that fitted a used assembly, whose own parts are of unknown age."""

    def __init__(self, windows: Mapping[int, Window], used: set[tuple[int, int]]) -> None:
        self.windows, self.used = windows, used
        self.parts: dict[str, NumberedPart] = {}
        self.stays: list[Stay] = []
        self.conflicts: list[Conflict] = []
        self._slots: dict[Slot, Stay] = {}
        self._shop: dict[str, deque[ShopEvent]] = defaultdict(deque)

    def run(self, moves: Iterable[Move], shop: Iterable[ShopEvent]) -> "Replay":
        """Each position's moves come in their order, and the shop's events in theirs."""
        for event in shop:
            part = self._part(event.serial)
            if event.event in ARRIVALS:
                # It says what the part was at first, however late it was entered.
                part.age = event.age if event.event == PartEventType.USED else 0.0
                part.origin = Origin(supplier=event.supplier)
                part.lot, part.depot, part.since = event.lot, event.depot, event.day
            else:
                self._shop[key_of(event.serial)].append(event)
        days: dict[float, dict[Slot, deque[Move]]] = defaultdict(lambda: defaultdict(deque))
        for move in moves:
            days[move.day][move.vehicle, move.position].append(move)
        for day in sorted(days):
            self._one_day(days[day])
        for key in self._shop:
            self._catch_up(self.parts[key], float("inf"))
        for stay in self._slots.values():
            stay.end = self.windows[stay.vehicle].end
        return self

    def _one_day(self, waiting: dict[Slot, deque[Move]]) -> None:
        """Parts come off before any goes on, so a rotation may be entered in any order."""
        bare: dict[Slot, Stay] = {}
        while waiting:
            for slot, moves in waiting.items():
                while moves and slot not in bare:
                    if left := self._take_off(moves[0]):
                        bare[slot] = left
                    else:
                        moves.popleft()
            free = [slot for slot in bare if not self._is_fitted(waiting[slot][0].part_on)]
            for slot in free or list(bare)[:1]:
                self._fit(waiting[slot].popleft(), bare.pop(slot))
            waiting = {slot: moves for slot, moves in waiting.items() if moves}

    def _is_fitted(self, serial: str) -> bool:
        part = self.parts.get(key_of(serial))
        return part is not None and part.stay is not None

    def _part(self, serial: str) -> NumberedPart:
        key = key_of(serial)
        if key not in self.parts:
            self.parts[key] = NumberedPart(serial)
        return self.parts[key]

    def _present(self, move: Move) -> Stay:
        slot = move.vehicle, move.position
        if slot not in self._slots:
            window = self.windows[move.vehicle]
            first = window.original_parts
            origin = Origin(window.in_service_time if first else nan, window.first_depot, "", first)
            entry = window.start if first else nan
            self._slots[slot] = Stay(*slot, window.start, window.start_time, entry, origin)
            self.stays.append(self._slots[slot])
        return self._slots[slot]

    def _take_off(self, move: Move) -> Stay | None:
        """End the position's stay and return it, or return None if its part stays as it is."""
        stay = self._present(move)
        if move.part_off:
            self._identify(stay, move)
        if not move.renews:
            stay.moves.append(move)
            return None
        if move.back_dated and (move.part_off or move.part_on):
            self._conflict(move, "part_on" if move.part_on else "part_off", stays.BACK_DATED)
            stay.doubtful = True
        if (part := stay.part) and part.stay is stay:
            self._catch_up(part, move.day - 1)
        stay.ended, stay.end = move, move.run
        if part and part.stay is stay:
            self._shelve(part, move)
        return stay

    def _identify(self, stay: Stay, move: Move) -> None:
        """The record names the part that is at the position."""
        part = self._part(move.part_off)
        if stay.part is part:
            return
        if stay.part is None and part.stay is None and (part.untraced or not part.stays):
            stay.doubtful |= part.untraced
            stay.part, part.stay, part.state, part.untraced = part, stay, PartState.FITTED, False
            part.since = stay.start_time
            stay.origin = stay.origin._replace(
                supplier=stay.origin.supplier or part.origin.supplier
            )
            part.origin = stay.origin
            part.stays.append(stay)
            return
        self._conflict(move, "part_off", stays.NOT_THERE)
        stay.doubtful, part.age = True, nan
        part.depot = part.depot or move.depot
        if part.stay:
            part.stay.doubtful = True

    def _shelve(self, part: NumberedPart, move: Move) -> None:
        part.age, part.stay = part.present_age, None
        part.depot, part.since = move.depot, move.day
        part.untraced = move.inherited and not move.restores
        part.spent = move.restores or (move.fails and move.discards)
        faulty = PartState.FAULTY if move.discards else PartState.SHELF
        part.state = PartState.REPAIR if move.restores else faulty
        part.away_since = None if part.state is PartState.SHELF else move.day

    def _fit(self, move: Move, left: Stay) -> None:
        in_place = move.restores and not move.part_off and not move.part_on
        part = self._part(move.part_on) if move.part_on else None
        if in_place and left.part and not left.part.stay:
            part = left.part
        origin = Origin(move.time, move.depot, move.supplier)
        stay = Stay(move.vehicle, move.position, move.run, move.time, 0.0, origin, part, [move])
        stay.began, stay.doubtful = move, move.back_dated and bool(move.part_on)
        if part:
            self._bring(part, stay, move, back=part is left.part)
        elif move.record in self.used if move.inherited else not (move.replaces or move.restores):
            stay.entry = nan
        if stay.entry != 0 and not move.inherited:
            self.used.add(move.record)
        self._slots[move.vehicle, move.position] = stay
        self.stays.append(stay)

    def _bring(self, part: NumberedPart, stay: Stay, move: Move, *, back: bool) -> None:
        """Put the part into its new stay, at the age that it has reached."""
        if other := part.stay:
            window = self.windows[other.vehicle]
            # A part taken from a retired vehicle needs no record of its own.
            other.end, part.stay = window.end, None
            if not window.retired_time - 1 <= move.time:
                self._conflict(move, "part_on", stays.TWO_PLACES)
                other.doubtful = stay.doubtful = True
            part.age = other.age
        self._catch_up(part, move.day)
        if part.state is PartState.SCRAPPED:
            self._conflict(move, "part_on", stays.WAS_SCRAPPED)
            stay.doubtful = True
        # What an overhaul puts on is an overhauled part, unless the shop has said what it is.
        exchanged = move.restores and move.replaces and part.idle
        if part.spent or exchanged or (move.restores and not move.part_off):
            self._overhaul(part, move.depot, move.supplier)
        elif part.state is PartState.REPAIR or part.untraced:
            part.age = nan
        if part.away_since is not None and not (back and move.day == part.away_since):
            part.repairs.append(Repair(part.away_since, move.day - part.away_since, recorded=False))
        if isnan(part.origin.time) and not part.origin.first:
            part.origin = part.origin._replace(
                time=move.time,
                depot=part.origin.depot or move.depot,
                supplier=part.origin.supplier or move.supplier,
            )
        stay.entry, stay.origin = part.age, part.origin
        part.stay, part.state, part.since = stay, PartState.FITTED, move.day
        part.away_since, part.untraced = None, False
        part.stays.append(stay)

    def _overhaul(self, part: NumberedPart, depot: int, supplier: str) -> None:
        part.maker = part.maker if part.overhauls else part.origin.supplier
        part.age, part.spent, part.untraced = 0.0, False, False
        part.origin = Origin(nan, depot, supplier, overhauled=True, outside=bool(supplier))
        part.overhauls += 1

    def _catch_up(self, part: NumberedPart, day: float) -> None:
        """Apply what the workshop did to the part up to that day."""
        events = self._shop.get(key_of(part.serial))
        while events and events[0].day <= day:
            event = events.popleft()
            if stay := part.stay:
                self._missing_removal(stay, event)
                if stay.doubtful and event.event != PartEventType.SCRAPPED:
                    continue
                part.age, part.stay = stay.age, None
            self._apply(part, event)

    def _missing_removal(self, stay: Stay, event: ShopEvent) -> None:
        window = self.windows[stay.vehicle]
        stay.end = window.end
        if not window.retired_time - 1 <= event.day and not stay.doubtful:
            stay.doubtful = True
            if named := [move for move in stay.moves if move.part_on]:
                self._conflict(named[-1], "part_on", stays.IN_THE_SHOP)

    def _apply(self, part: NumberedPart, event: ShopEvent) -> None:
        part.depot, part.since, part.lot = event.depot, event.day, event.lot or part.lot
        if event.event == PartEventType.SENT:
            part.state = PartState.REPAIR
            part.away_since = event.day if part.away_since is None else part.away_since
            return
        if event.event == PartEventType.SCRAPPED:
            part.state, part.away_since = PartState.SCRAPPED, None
            return
        if part.away_since is not None:
            part.repairs.append(Repair(part.away_since, event.day - part.away_since, recorded=True))
        part.state, part.away_since, part.spent = PartState.SHELF, None, False
        if event.event == PartEventType.OVERHAULED:
            self._overhaul(part, event.depot, event.supplier)

    def _conflict(self, move: Move, column: str, reason: str) -> None:
        self.conflicts.append(Conflict(move, column, reason))
