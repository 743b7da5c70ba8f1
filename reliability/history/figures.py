"""Rates and availabilities of a history, as the report and the overview both give them."""

from dataclasses import replace

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.models.choices import FailureKind
from fleet.usage.arrays import Flags, Floats
from reliability.history import History
from reliability.stats import Estimate, rates
from reliability.stats.recurrent import Histories

NO_DOWNTIME = gettext_noop(
    "Most cards say neither when the vehicle was back in service nor how long the repair took."
)
SOME_DOWNTIME = gettext_noop(
    "Some cards do not say when the vehicle was back in service, so the true figure may be lower."
)
# With times of return on this share of the stops, the few that lack one are not worth a note.
MOSTLY = 0.95


def mean_usage_between(failures: Floats, exposure: Floats) -> Estimate:
    """MTBF from each vehicle's failures and usage, with bounds as wide as the vehicles differ."""
    spread = rates.dispersion(failures, exposure)
    return rates.mtbf(float(exposure.sum()), float(failures.sum()), dispersion=spread)


def restoration_hours(cards: pd.DataFrame) -> pd.Series:
    """Hours to find and fix, for each finished stop among these cards that was timed."""
    hours = cards["restoration_hours"].to_numpy()
    timed = cards["counted"].to_numpy() & ~cards["open"].to_numpy() & ~np.isnan(hours)
    stop, place = np.unique(cards["stop_number"].to_numpy()[timed], return_inverse=True)
    return pd.Series(np.bincount(place, hours[timed]), index=stop, dtype=float)


def repair_times(counted: pd.DataFrame) -> tuple[Floats, Flags]:
    """The hours of each stop among these counted cards, and whether its repair is finished.

    An open repair has taken at least the hours booked to it so far. The time since it began would
    not do: that includes waiting, which finished repairs leave out.
    """
    still_open = counted["stop_number"].isin(counted["stop_number"][counted["open"]])
    finished, running = restoration_hours(counted[~still_open]), counted[still_open]
    so_far = running["restoration_hours"].groupby(running["stop_number"]).sum()
    done = np.repeat([True, False], [len(finished), len(so_far)])
    return np.concatenate([finished, so_far]), done


def by_component(history: History, *columns: str) -> dict[int, pd.DataFrame]:
    """Each component's cards, with these columns and those that its restoration time needs."""
    cards = history.cards[["restoration_hours", "counted", "open", "stop_number", *columns]]
    rows = history.cards.groupby("component").indices
    return {pk: cards.take(np.asarray(rows.get(pk, []), dtype=int)) for pk in history.components}


def stops(cards: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """Each stop of a vehicle: whether its downtime is `known`, and `exact` too."""
    stopped = cards["kind"] != FailureKind.DEFECT.value
    flags = cards[list(columns)].assign(
        known=cards["downtime_hours"].notna(), exact=cards["open"] | cards["restored_time"].notna()
    )
    return flags[stopped].groupby(cards["stop_number"][stopped]).max()


def unassigned(history: History) -> pd.Series:
    """For each card, whether it is a failure of the vehicle whose stop names no component."""
    cards = history.cards
    named = cards["stop_number"][cards["component_failure"]]
    return cards["vehicle_failure"] & ~cards["stop_number"].isin(named)


def recurrences(history: History, among: pd.Series) -> Histories:
    """The vehicles' windows, with those of their cards that `among` marks."""
    vehicles, cards = history.vehicles, history.cards
    rows = history.logbook.rows_of(cards["vehicle"][among])
    return Histories(vehicles["start"], vehicles["end"], rows, cards["usage"][among])


def operational(
    down: float, calendar: float, stopped: float, known: float, exact: float
) -> Estimate:
    """Operational availability, unless the downtime of most stops is unknown."""
    if 2 * known < stopped:
        return Estimate.withheld(NO_DOWNTIME)
    estimate = rates.operational_availability(down, calendar)
    return replace(estimate, note=SOME_DOWNTIME) if exact < MOSTLY * stopped else estimate


def days(periods: pd.DataFrame) -> float:
    return float(np.sum(periods["end_time"] - periods["start_time"]))
