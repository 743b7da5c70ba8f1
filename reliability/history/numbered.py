"""Gives the events of numbered parts the ages that those parts had reached."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fleet.usage.arrays import run_starts, sort_order
from fleet.usage.logbook import Logbook
from reliability.history.events import event_order, names_a_part
from reliability.history.pools import orderly_pools
from reliability.history.replay import Replay
from reliability.history.single_use import used_once
from reliability.history.stays import Conflict, Move, NumberedPart, ShopEvent, Window
from reliability.history.tree import Part

# A record dated by its month alone may seem this much earlier than it was.
MONTH_DAYS = 31
# Against the rounding of a local midnight.
HALF_A_SECOND = 0.5 / 86_400


@dataclass(frozen=True)
class Track:
    """The moves and the windows of some vehicles of one model."""

    moves: dict[int, list[Move]]
    windows: dict[int, Window]
    # The rows of the events that fit an overhauled unit, at positions left out of `moves`.
    overhauled: list[int] = field(default_factory=list)

    def serials(self) -> set[str]:
        moves = [move for each in self.moves.values() for move in each]
        return {move.part_off for move in moves} | {move.part_on for move in moves}


@dataclass(frozen=True)
class Register:
    """The numbered parts of each component, by their folded serial numbers."""

    parts: dict[int, dict[str, NumberedPart]] = field(default_factory=dict)
    conflicts: list[Conflict] = field(default_factory=list)
    windows: dict[int, Window] = field(default_factory=dict)

    def fitted(self, vehicle_id: int) -> dict[tuple[int, str], NumberedPart]:
        """The parts on that vehicle now, by component and position."""
        return {
            (component, part.stay.position): part
            for component, parts in self.parts.items()
            for part in parts.values()
            if part.stay and part.stay.vehicle == vehicle_id and not part.stay.ended
        }


def track(
    tree: dict[int, Part],
    book: Logbook,
    vehicles: pd.DataFrame,
    events: pd.DataFrame,
    factor: float = 1.0,
    met_elsewhere: Collection[str] | None = None,
) -> Track:
    """Every event at a position where any names a part. `factor` converts their usage.

    Given the serial numbers that are `met_elsewhere`, it has only the positions that lives need.
    """
    slots = max(len(part.positions) for part in tree.values())
    slot = (events["vehicle"] * (max(tree) + 1) + events["component"]) * slots + events["place"]
    rows = np.flatnonzero(slot.isin(slot[names_a_part(events)]))
    dense = pd.factorize(slot.to_numpy()[rows])[0]
    order = sort_order(dense, *event_order(events.iloc[rows]))
    rows, dense = rows[order], dense[order]
    wanted = {*Move._fields, "component", "place"}
    chosen = {name: events[name].to_numpy()[rows] for name in events.columns if name in wanted}
    time = chosen["time"]
    day = np.floor(time + book.offsets(chosen["depot"], time) + HALF_A_SECOND)
    latest = pd.Series(day).groupby(np.cumsum(run_starts(dense))).cummax().to_numpy()
    back_dated = latest - day > MONTH_DAYS
    chosen |= {"row": rows, "day": latest, "run": chosen["run"] * factor, "back_dated": back_dated}
    moves: dict[int, list[Move]] = {pk: [] for pk in np.unique(chosen["component"]).tolist()}
    overhauled = []
    if met_elsewhere is not None:
        needed = ~used_once(dense, chosen, met_elsewhere)
        if needed.any():
            settled, again = orderly_pools(dense, chosen, met_elsewhere)
            needed &= ~settled
            overhauled = rows[again].tolist()
        chosen = {name: column[needed] for name, column in chosen.items()}
    components, places = chosen["component"].tolist(), chosen["place"].tolist()
    chosen["position"] = np.array(
        [tree[pk].positions[place] for pk, place in zip(components, places, strict=True)],
        dtype=object,
    )
    values = zip(*(chosen[name].tolist() for name in Move._fields), strict=True)
    for component, move in zip(components, map(Move._make, values), strict=True):
        moves[component].append(move)
    frame = vehicles.assign(start=vehicles["start"] * factor, end=vehicles["end"] * factor)
    windows = zip(*(frame[name].tolist() for name in Window._fields), strict=True)
    by_vehicle = dict(zip(frame.index.tolist(), map(Window._make, windows), strict=True))
    return Track(moves, by_vehicle, overhauled)


def follow(
    tree: dict[int, Part],
    events: pd.DataFrame,
    own: Track,
    others: Sequence[Track],
    shop: dict[int, list[ShopEvent]],
) -> tuple[pd.DataFrame, Register]:
    """The events with what `build_lives` needs to know of used parts, and the parts themselves."""
    windows = {pk: window for each in (*others, own) for pk, window in each.windows.items()}
    register, used = Register(windows=windows), set[tuple[int, int]]()
    marks = _Marks(events)
    marks.overhaul(own.overhauled)
    for part in sorted(tree.values(), key=lambda part: part.depth):
        if part.id not in own.moves and part.id not in shop:
            continue
        moves = [move for each in (own, *others) for move in each.moves.get(part.id, ())]
        replay = Replay(windows, used).run(moves, shop.get(part.id, ()))
        register.parts[part.id] = replay.parts
        register.conflicts.extend(c for c in replay.conflicts if c.move.vehicle in own.windows)
        marks.add(replay, own)
    return marks.events(used) if own.moves else events, register


class _Marks:
    """For each event: the life that follows it, and whether the one before it is in doubt."""

    def __init__(self, events: pd.DataFrame) -> None:
        self._events, count = events, len(events)
        self.columns = {
            "renews": events["renews"].to_numpy().copy(),
            "born": np.zeros(count),
            "born_time": events["time"].to_numpy().copy(),
            "born_depot": events["depot"].to_numpy().copy(),
            "supplier": events["supplier"].to_numpy().copy(),
            **{name: np.zeros(count, bool) for name in ("first", "overhauled", "outside", "void")},
        }

    def overhaul(self, rows: list[int]) -> None:
        self.columns["overhauled"][rows] = True
        self.columns["outside"][rows] = self.columns["supplier"][rows] != ""

    def add(self, replay: Replay, own: Track) -> None:
        names = ("born_time", "born_depot", "supplier", "first", "overhauled", "outside")
        mine = [stay for stay in replay.stays if stay.vehicle in own.windows]
        begun = [(stay.began.row, stay.entry, *stay.origin) for stay in mine if stay.began]
        if begun:
            rows, *values = zip(*begun, strict=True)
            for name, column in zip(("born", *names), values, strict=True):
                self.columns[name][list(rows)] = column
        for stay in mine:
            if stay.doubtful:
                rows = tuple(move.row for move in stay.moves)
                self.columns["born"][list(rows)] = np.nan
                self.columns["renews"][list(rows)] = True
                self.columns["void"][[move.row for move in stay.work]] = True

    def events(self, used: set[tuple[int, int]]) -> pd.DataFrame:
        events = self._events
        within = events["card"].isin({card for card, _ in used} - {0})
        within |= events["action"].isin({action for _, action in used} - {0})
        self.columns["born"][(within & events["inherited"]).to_numpy()] = np.nan
        return events.assign(**self.columns)
