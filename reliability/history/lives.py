"""From the events at each position to lives."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fleet.queries.frames import constant, frame_of, is_constant, taken
from fleet.usage.arrays import Ints, latest_marked, run_starts, sort_order
from reliability.history.events import event_order
from reliability.history.tree import Part

PART_COLUMNS = (
    "vehicle",
    "component",
    "position",
    "age",
    "first",
    "start",
    "start_time",
    "supplier",
)


@dataclass(frozen=True)
class Ledger:
    """The stretches of usage between events. Each frame is made when it is first asked for."""

    components: list[int]
    columns: dict[str, np.ndarray]
    part_columns: dict[str, np.ndarray]
    # Counted cards that gave no life, since the part had not run since its last event.
    zero_age: Ints

    @cached_property
    def _life_rows(self) -> Ints:
        return np.flatnonzero(self.columns["age"] > self.columns["entry"])

    @cached_property
    def lives(self) -> pd.DataFrame:
        return _frame(self.columns, self._life_rows)

    @cached_property
    def parts(self) -> pd.DataFrame:
        return _frame(self.part_columns, np.flatnonzero(self.columns["running"]))

    @cached_property
    def by_component(self) -> dict[int, pd.DataFrame]:
        """Each component's rows of `lives`."""
        order, slices = self._grouping
        lives = _frame(self.columns, self._life_rows[order], pd.Index(order))
        return {pk: lives.iloc[rows] for pk, rows in slices.items()}

    def arrays(self, component_id: int, *names: str) -> list[np.ndarray]:
        """Some columns of one component's lives, without the cost of a frame."""
        order, slices = self._grouping
        for name in set(names) - self._grouped.keys():
            self._grouped[name] = self.columns[name][self._life_rows[order]]
        return [self._grouped[name][slices[component_id]] for name in names]

    @cached_property
    def _grouped(self) -> dict[str, np.ndarray]:
        return {}

    @cached_property
    def _grouping(self) -> tuple[Ints, dict[int, slice]]:
        component = pd.Index(self.columns["component"][self._life_rows])
        number = pd.Index(self.components).get_indexer(component)
        # Small integers are sorted by radix, in one pass.
        order = np.argsort(number.astype(np.min_scalar_type(len(self.components))), kind="stable")
        edges = np.searchsorted(number[order], np.arange(len(self.components) + 1))
        return order, {pk: slice(*edges[at : at + 2]) for at, pk in enumerate(self.components)}


def build_lives(tree: dict[int, Part], vehicles: pd.DataFrame, events: pd.DataFrame) -> Ledger:
    """Each position's events, between a row that opens its window and one that closes it.

    Every row but the opening one ends the stretch of usage since the row before it.
    """
    slots = [(part.id, name) for part in tree.values() for name in part.positions]
    slot_component = np.array([component for component, _ in slots], dtype=np.int64)
    slot_position = np.array([name for _, name in slots], dtype=object)
    if len(set(slot_position)) == 1:
        slot_position = constant(slot_position, len(slots))
    first_slot = {component: slot for slot, (component, _) in reversed(list(enumerate(slots)))}
    owner = np.repeat(np.arange(len(vehicles)), len(slots))
    count = len(owner)

    event_slot = events["component"].map(first_slot).to_numpy(np.int64) + events["place"].to_numpy()
    event_owner = vehicles.index.get_indexer(pd.Index(events["vehicle"]))
    key = np.r_[np.arange(count), event_owner * len(slots) + event_slot, np.arange(count)]
    by_event = sort_order(key[count:][: len(events)], *event_order(events))
    order = np.r_[np.arange(count), count + by_event, count + len(events) + np.arange(count)]
    order = order[np.argsort(key[order], kind="stable")]
    key = key[order]

    def column(name: str, opening: Any, closing: Any) -> Any:
        """An events' column, with a constant or a column of `vehicles` at the windows' ends."""
        middle = events[name].to_numpy()
        if isinstance(opening, str) and is_constant(middle) and middle[0] == opening == closing:
            return constant(middle, len(order))
        ends = [
            end.to_numpy()[owner]
            if isinstance(end, pd.Series)
            else np.full(count, end, middle.dtype)
            for end in (opening, closing)
        ]
        return np.concatenate([ends[0], middle, ends[1]])[order]

    usage = column("usage", vehicles["start"], vehicles["end"])
    time = column("time", vehicles["start_time"], vehicles["end_time"])
    depot = column("depot", vehicles["first_depot"], vehicles["depot"])
    fails, renews = column("fails", False, False), column("renews", True, False)
    card, action = column("card", 0, 0), column("action", 0, 0)
    supplier, estimated = column("supplier", "", ""), column("estimated", False, False)

    opens, closes = run_starts(key), order >= count + len(events)
    ends = np.flatnonzero(~opens)
    began = latest_marked(renews)[ends - 1]
    vehicle, slot = np.divmod(key[ends], max(len(slots), 1))
    first = opens[began]
    original = vehicles["original_parts"].to_numpy()[vehicle]
    start = np.where(first, np.where(original, 0.0, np.nan), usage[began])
    in_service = vehicles["in_service_time"].to_numpy()[vehicle]
    start_time = np.where(first, np.where(original, in_service, np.nan), time[began])
    origin = {"first": first & original, "start_time": start_time, "depot": depot[began]}
    origin |= dict.fromkeys(("overhauled", "outside"), np.zeros(len(ends), dtype=bool))
    if "born" in events:
        # A numbered part goes on with the life that it began elsewhere.
        start = np.where(column("void", False, False)[ends], np.nan, start)
        start -= column("born", 0, 0)[began]
        sources = {"start_time": "born_time", "depot": "born_depot"}
        for name, own in origin.items():
            origin[name] = np.where(first, own, column(sources.get(name, name), 0, 0)[began])
    entry, age = usage[ends - 1] - start, usage[ends] - start

    columns = {
        "vehicle": vehicles.index.to_numpy()[vehicle],
        "component": slot_component[slot],
        "position": taken(slot_position, slot),
        "entry": entry,
        "age": age,
        "failed": fails[ends],
        "start": start,
        **origin,
        "entry_time": time[ends - 1],
        "end_time": time[ends],
        "end_depot": depot[ends],
        "start_card": card[began],
        "start_action": action[began],
        "end_card": card[ends],
        "end_action": action[ends],
        "mode": taken(column("mode", "", ""), ends),
        "supplier": taken(supplier, began),
        "removed": column("removed", False, False)[ends],
        "running": closes[ends],
        "estimated": estimated[ends] | estimated[began],
    }
    present = {name: columns[name] for name in PART_COLUMNS} | {
        "depot": columns["end_depot"],
        "min_age": np.where(np.isnan(age), usage[ends] - usage[began], age),
        "retired": vehicles["retired"].to_numpy()[vehicle],
    }
    instant = (usage[ends] == usage[ends - 1]) & ~(opens[ends - 1] & ~original)
    return Ledger(list(tree), columns, present, zero_age=card[ends][fails[ends] & instant])


def _frame(
    columns: dict[str, np.ndarray], rows: Ints, index: pd.Index | None = None
) -> pd.DataFrame:
    arrays = {name: taken(values, rows) for name, values in columns.items()}
    return frame_of(arrays, pd.RangeIndex(len(rows)) if index is None else index)
