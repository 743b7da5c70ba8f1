"""Which cards count as failures, of a component and of the vehicle."""

import numpy as np
import pandas as pd

from fleet.queries.frames import holds, rows_at
from fleet.usage.arrays import Flags, Ints, run_ends, run_starts, sort_order
from fleet.usage.logbook import Logbook
from fleet.usage.spans import mostly_single


def with_stops(cards: pd.DataFrame) -> pd.DataFrame:
    """Add `stop_number`. The cards of a stop share the usage of its first measured one."""
    named = ~holds(cards["stop"], "")
    number = np.arange(len(cards))
    usage, observed = cards["usage"].to_numpy(), cards["observed"].to_numpy()
    if named.any():
        shared = cards[named].assign(row=number[named])
        shared = shared.sort_values(["estimated", "time", "usage"])
        number[shared["row"]] = shared.groupby(["vehicle", "stop"])["row"].transform("first")
    return cards.assign(stop_number=number, usage=usage[number], observed=observed[number])


def with_counts(cards: pd.DataFrame, vehicles: pd.DataFrame) -> pd.DataFrame:
    """The observed cards, sorted by vehicle and usage, with marks on those that count."""
    rows = np.flatnonzero(cards["observed"])
    keys = (cards[key].to_numpy()[rows] for key in ("vehicle", "usage", "time", "component"))
    cards = rows_at(cards, rows[sort_order(*keys)])
    stop = cards["stop_number"].to_numpy()
    marker = np.isin(stop, stop[_window_markers(cards, vehicles)])
    in_rates = cards["counted"].to_numpy() & ~marker
    component = cards["component"].to_numpy()
    of_vehicle = of_component = in_rates
    if not holds(cards["stop"], "").all():
        of_vehicle = _first_of_each(stop, in_rates)
        of_component = _first_of_each(stop * (component.max() + 1) + component, in_rates)
    return cards.assign(
        marks_window=marker,
        vehicle_failure=of_vehicle,
        component_failure=of_component & (component != 0),
    )


def claims_list(book: Logbook) -> tuple[bool, bool]:
    """Whether most vehicles with cards have one and nothing else, and if the others are missing."""
    cards = book.cards
    failed, read, served = map(book.named_in, (cards, book.readings, book.actions))
    in_days = book.unit == "d"
    bare = failed & ~read & ~served & ~(in_days & book.stated("complete_to", "file_to"))
    singles = 0
    if bare.any():
        own = cards.loc[bare[book.rows_of(cards["vehicle"])], ["vehicle", "time", "meter"]]
        singles = int((own.drop_duplicates()["vehicle"].value_counts() == 1).sum())
    listed = (~failed & ~served & (read | in_days)).any()
    missing = mostly_single(singles, (failed | read | served).sum()) and not listed
    return mostly_single(singles, failed.sum()), bool(missing)


def _window_markers(cards: pd.DataFrame, vehicles: pd.DataFrame) -> Ints:
    """The cards that are there because a window begins or ends with them, not by chance."""
    rows = np.flatnonzero(~cards["estimated"].to_numpy())
    vehicle = cards["vehicle"].to_numpy()[rows]
    opens = vehicles["card_opens"].reindex(vehicle).to_numpy()
    closes = vehicles["card_closes"].reindex(vehicle).to_numpy()
    return rows[(run_starts(vehicle) & opens) | (run_ends(vehicle) & closes)]


def _first_of_each(key: Ints, among: Flags) -> Flags:
    rows = np.flatnonzero(among)
    first = np.zeros(len(key), dtype=bool)
    first[rows[~pd.Index(key[rows]).duplicated()]] = True
    return first
