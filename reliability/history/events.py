"""What cards and actions do to the parts at each position."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fleet.codes import key_of
from fleet.models.choices import ActionType, FailureKind, Remedy
from fleet.queries.frames import holds, is_constant
from fleet.usage.arrays import Flags, Floats, Ints, run_starts, sort_order, spans
from reliability.history.tree import Part

RENEWING_REMEDIES = (Remedy.REPLACED.value, Remedy.REPAIRED.value)
RENEWING_ACTIONS = (
    ActionType.REPLACEMENT.value,
    ActionType.OVERHAUL.value,
    ActionType.MODIFICATION.value,
)
RESTORING_ACTIONS = (ActionType.OVERHAUL.value, ActionType.MODIFICATION.value)
UNPLACED = -1
# Planned work sorts as if done almost a day later, so that a failure on its day comes first.
PLANNED_DELAY = 0.99


def part_events(tree: dict[int, Part], cards: pd.DataFrame, actions: pd.DataFrame) -> pd.DataFrame:
    """One row for each event that fails or renews one position; `place` numbers the position."""
    numbered = bool(names_a_part(cards).any() or names_a_part(actions).any())
    own = _from_cards(tree, cards, numbered).reset_index(drop=True)
    if len(actions) or own.empty:
        own = pd.concat([own, _from_actions(tree, actions, numbered)], ignore_index=True)
    depths = {part.id: part.depth for part in tree.values()}
    if not any(depths.values()):
        return _place_with_oldest(tree, own)
    depth, levels, inherited = own["component"].map(depths), [], own.iloc[:0]
    for level in range(max(depths.values()) + 1):
        levels.append(_place_with_oldest(tree, pd.concat([own[depth == level], inherited])))
        inherited = _pass_to_children(tree, levels[-1])
    return pd.concat(levels, ignore_index=True)


def names_a_part(records: pd.DataFrame) -> Flags:
    """Which of these records or events give a serial number."""
    if "part_on" not in records:
        return np.zeros(len(records), dtype=bool)
    return ~(holds(records["part_off"], "") & holds(records["part_on"], ""))


def event_order(events: pd.DataFrame) -> list[ArrayLike]:
    """What orders the events of one position. Of two at once, the one that fits a part is last."""
    fits = [events["part_on"].to_numpy(bool)] if "part_on" in events else []
    return [events["usage"], sorting_time(events), events["renews"], *fits]


def _in_order(events: pd.DataFrame) -> pd.DataFrame:
    """Sort by what happened, never by the order of entry."""
    usage, time, *ties = event_order(events)
    order = sort_order(
        events["vehicle"] * (events["component"].max() + 1) + events["component"],
        usage,
        time,
        events["place"] == UNPLACED,
        events["place"],
        *ties,
    )
    return events.take(order)


def sorting_time(events: pd.DataFrame) -> Floats:
    return events["time"].to_numpy() + np.where(events["fails"], 0, PLANNED_DELAY)


def places(tree: dict[int, Part], records: pd.DataFrame) -> Ints:
    """The number of the position that each record names; UNPLACED if it could be any."""
    position = records["position"].to_numpy()
    codes, names = pd.factorize(position[:1] if is_constant(position) else position)
    width = len(names) + 1
    inverse, distinct = pd.factorize(records["component"].to_numpy() * width + codes)

    def place(component: int, name: str) -> int:
        positions = [key_of(p) for p in tree[component].positions] if component else [""]
        if len(positions) == 1:
            return 0
        return positions.index(key_of(name)) if key_of(name) in positions else UNPLACED

    found = [place(int(key // width), names[key % width]) for key in distinct]
    return np.array(found, dtype=np.int64)[inverse]


def _events(
    tree: dict[int, Part],
    records: pd.DataFrame,
    handling: dict[str, object] | None,
    **effects: object,
) -> pd.DataFrame:
    """`handling` says what each record did with the part, where any part has a number."""
    shared = ["vehicle", "component", "usage", "time", "depot", "estimated", "supplier"]
    events = records[shared].assign(place=places(tree, records), **effects)  # type: ignore[arg-type]
    if handling is not None:
        events = _with_serials(events.assign(**handling), records)  # type: ignore[arg-type]
    matters = events["fails"] | events["renews"]
    if not matters.all():
        matters |= names_a_part(events)
    return events[(events["component"] != 0) & matters]


def _with_serials(events: pd.DataFrame, records: pd.DataFrame) -> pd.DataFrame:
    """Whatever its type or remedy, a record with two different numbers has changed the part."""
    off, on = records["part_off"].to_numpy(), records["part_on"].to_numpy()
    swaps = off != on
    # A replacement changes the part in any case.
    asked = swaps & ~(events["renews"] & events["renews_children"]).to_numpy(bool)
    swaps[asked] = [key_of(a) != key_of(b) for a, b in zip(off[asked], on[asked], strict=True)]
    return events.assign(
        part_off=records["part_off"],
        part_on=records["part_on"],
        renews=events["renews"] | swaps,
        renews_children=events["renews_children"] | swaps,
        inherited=False,
        seen=records["observed"],
        run=records["usage"].where(records["observed"]),
    )


def _from_cards(tree: dict[int, Part], cards: pd.DataFrame, numbered: bool) -> pd.DataFrame:
    replaced = holds(cards["remedy"], Remedy.REPLACED)
    repaired = holds(cards["remedy"], Remedy.REPAIRED)
    modes = cards["mode"]
    return _events(
        tree,
        cards,
        {"restores": repaired, "discards": replaced, "replaces": replaced} if numbered else None,
        fails=cards["counted"],
        renews=holds(cards["remedy"], *RENEWING_REMEDIES),
        renews_children=replaced,
        removed=holds(cards["kind"], FailureKind.DEFECT) & ~cards["secondary"],
        mode=modes if holds(modes, "").all() else modes.where(cards["counted"], ""),
        card=cards.index,
        action=0,
    )


def _from_actions(tree: dict[int, Part], actions: pd.DataFrame, numbered: bool) -> pd.DataFrame:
    renews = actions["type"].isin(RENEWING_ACTIONS)
    events = _events(
        tree,
        actions,
        {"restores": actions["type"].isin(RESTORING_ACTIONS), "discards": False, "replaces": renews}
        if numbered
        else None,
        fails=False,
        renews=renews,
        renews_children=True,
        removed=actions["prevented"],
        mode=pd.Series("", index=actions.index, dtype=object),
        card=0,
        action=actions.index,
    )
    # Planned work that names no position, and no one part, is done at all of them.
    everywhere = (events["place"].to_numpy() == UNPLACED) & ~names_a_part(events)
    sizes = events["component"].map({part.id: len(part.positions) for part in tree.values()})
    rows, place = spans(np.where(everywhere, sizes, 1).astype(np.int64))
    events = events.iloc[rows]
    return events.assign(place=np.where(everywhere[rows], place, events["place"]))


def _place_with_oldest(tree: dict[int, Part], events: pd.DataFrame) -> pd.DataFrame:
    """Give each card that names no position to the part that it names, or else the oldest."""
    if not (events["place"] == UNPLACED).any():
        return events
    events = _in_order(events)
    place = events["place"].to_numpy().copy()
    guessed = place == UNPLACED
    starts = run_starts(events["vehicle"].to_numpy(), events["component"].to_numpy())
    group = np.cumsum(starts)
    rows = np.flatnonzero(np.isin(group, group[guessed]))
    columns = (events[name].to_numpy()[rows].tolist() for name in ("component", "usage", "renews"))
    serials = (
        [key_of(serial) for serial in events[name].to_numpy()[rows]]
        if name in events
        else [""] * len(rows)
        for name in ("part_off", "part_on")
    )
    fitted_at: list[float] = []
    fitted: list[str] = []
    for row, component, usage, renews, off, on in zip(
        rows.tolist(), *columns, *serials, strict=True
    ):
        if starts[row]:
            fitted_at = [-np.inf] * len(tree[component].positions)
            fitted = [""] * len(fitted_at)
        if guessed[row] and off and off in fitted:
            place[row], guessed[row] = fitted.index(off), False
        elif guessed[row] and (off or on) and "" in fitted:
            unnumbered = (at for at, serial in enumerate(fitted) if not serial)
            place[row] = min(unnumbered, key=fitted_at.__getitem__)
        elif guessed[row]:
            place[row] = fitted_at.index(min(fitted_at))
        if renews:
            # A position that is only emptied is the one that the next part goes to.
            fitted_at[place[row]] = -np.inf if off and not on else usage
        if renews or on:
            fitted[place[row]] = on
    return events.assign(place=place, estimated=events["estimated"] | guessed)


def _pass_to_children(tree: dict[int, Part], events: pd.DataFrame) -> pd.DataFrame:
    """A new assembly brings new parts: at the position of the same name, or else at all."""
    links = [
        (parent.id, place, child.id, child_place)
        for parent in tree.values()
        for place, name in enumerate(parent.positions)
        for child in (tree[child_id] for child_id in parent.children)
        for child_place in _places_under(parent, name, child)
    ]
    columns = ["component", "place", "child", "child_place"]
    passed = events[events["renews"] & events["renews_children"]].merge(
        pd.DataFrame(links, columns=columns, dtype=np.int64)
    )
    passed = passed.assign(
        component=passed["child"],
        place=passed["child_place"],
        fails=False,
        removed=False,
        mode=pd.Series("", index=passed.index, dtype=object),
    )
    if "part_on" in events:
        blank = pd.Series("", index=passed.index, dtype=object)
        passed = passed.assign(part_off=blank, part_on=blank, inherited=True, discards=False)
    return passed[events.columns]


def _places_under(parent: Part, name: str, child: Part) -> list[int]:
    """Under an axle at "1" lie the positions "1", "1L" and "1R", but not "2L" or "10L"."""

    def owner(position: str) -> str | None:
        fits = [p for p in parent.positions if key_of(position).startswith(key_of(p))]
        return max(fits, key=len, default=None)

    return [at for at, position in enumerate(child.positions) if owner(position) in (name, None)]
