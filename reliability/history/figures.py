"""Rates and availabilities of a history, as the report and the overview both give them."""

from dataclasses import replace

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.models.catalogue import Unit
from fleet.models.choices import FailureKind
from fleet.queries.frames import holds
from fleet.usage.arrays import Flags, Floats
from fleet.usage.doubts import SET_ASIDE
from reliability.history import History
from reliability.stats import Estimate, rates
from reliability.stats.recurrent import Histories

NO_DOWNTIME = gettext_noop(
    "Most cards say neither when the vehicle was back in service nor how long the repair took."
)
SOME_DOWNTIME = gettext_noop(
    "Some cards do not say when the vehicle was back in service, so the true figure may be lower."
)
NO_STOPS = gettext_noop("No stop is on record.")
NO_WORK = gettext_noop("No repair or service is on record. Enter or import them first.")
ONLY_FAILED = gettext_noop("The vehicles that never failed seem to be missing. Add them first.")
NO_DATES = gettext_noop("The records have no dates, and this needs them.")
# With times of return on this share of the stops, the few that lack one are not worth a note.
MOSTLY = 0.95


def mean_usage_between(failures: Floats, exposure: Floats) -> Estimate:
    """MTBF from each vehicle's failures and usage, with bounds as wide as the vehicles differ."""
    spread = rates.dispersion(failures, exposure)
    return rates.mtbf(float(exposure.sum()), float(failures.sum()), dispersion=spread)


def restoration_hours(cards: pd.DataFrame | dict[str, np.ndarray]) -> pd.Series:
    """Hours to find and fix, for each finished stop among these cards that was timed."""
    stop, hours = hours_by_stop(cards)
    return pd.Series(hours, index=stop, dtype=float)


def hours_by_stop(cards: pd.DataFrame | dict[str, np.ndarray]) -> tuple[np.ndarray, Floats]:
    """The index and the values of `restoration_hours`."""
    hours = np.asarray(cards["restoration_hours"])
    timed = np.asarray(cards["counted"]) & ~np.asarray(cards["open"]) & ~np.isnan(hours)
    stop, place = np.unique(np.asarray(cards["stop_number"])[timed], return_inverse=True)
    return stop, np.bincount(place, hours[timed]).astype(float)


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
    """Each stop of a vehicle: whether its downtime is `known`, and `exact` too.

    Open repairs say nothing of a fleet whose finished ones mostly have no time of return.
    """
    stopped = ~holds(cards["kind"], FailureKind.DEFECT)
    flags = cards[list(columns)].assign(
        known=cards["downtime_hours"].notna(),
        exact=cards["open"] | (cards["restored_time"] > cards["time"]),
        running=cards["open"],
    )
    found = flags[stopped].groupby(cards["stop_number"][stopped]).max()
    running = found.pop("running")
    if mostly_unknown((~running).sum(), found["known"][~running].sum()):
        found.loc[running, ["known", "exact"]] = False
    return found


def mostly_unknown(stopped: float, known: float) -> bool:
    return bool(2 * known < stopped)


def no_work(history: History) -> bool:
    """Meter readings alone do not show that the vehicles never stood."""
    return history.logbook.cards.empty and history.logbook.actions.empty


def withheld(history: History, *, needs_dates: bool = False) -> str | None:
    """Why the records can give no rate at all, if they cannot."""
    if history.only_failed:
        return ONLY_FAILED
    return NO_DATES if needs_dates and history.undated else None


def left_out(history: History) -> dict[str, int]:
    """The cards that would count as failures and do not, by cause."""
    cards, every = history.cards, history.logbook.cards
    outside = (every["counted"] & ~every["observed"]).to_numpy()
    stray = np.zeros(len(every), dtype=bool)
    if history.unit == Unit.DAYS and outside.any():
        stray = history.logbook.each_kind(history.logbook.presence.stray)[1]
    return {
        "marking_windows": int((cards["counted"] & cards["marks_window"]).sum()),
        "outside_windows": int((outside & ~stray).sum()),
        "stray_dates": int((outside & stray).sum()),
    }


def set_aside(history: History) -> int:
    """The meter values that await someone's verdict."""
    book = history.logbook
    frames = book.readings, book.cards, book.actions
    return sum(int((frame["doubt"] >= SET_ASIDE).sum()) for frame in frames)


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
    if mostly_unknown(stopped, known):
        return Estimate.withheld(NO_DOWNTIME)
    estimate = rates.operational_availability(down, calendar)
    if estimate.value == 1 and not stopped:
        return replace(estimate, note=NO_STOPS)
    return replace(estimate, note=SOME_DOWNTIME) if exact < MOSTLY * stopped else estimate


def days(periods: pd.DataFrame) -> float:
    return float(np.sum(periods["end_time"] - periods["start_time"]))
