"""How much of the vehicles' time in service a model's records cover, and what they leave out."""

from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.arrays import Floats, Ints
from fleet.usage.clock import to_date
from reliability.history import History, figures, periods

# The overview job's key for the vehicles taken as gone.
KEY = "gone"
# A month's records are missing if it has under this share of the usual number, and that is large.
SILENT_SHARE = 0.25
FEWEST_EXPECTED = 20


def summary(history: History) -> dict[str, Any]:
    presence = history.logbook.presence
    known = not np.isnan(presence.span.start)
    return {
        "first": to_date(presence.span.start).isoformat() if known else None,
        "last": to_date(presence.span.end - 1).isoformat() if known else None,
        "strays": int(presence.stray.sum()),
        "gone": int(history.vehicles["gone"].sum()),
        "set_aside": figures.set_aside(history),
        "left_out": figures.left_out(history),
        "only_failed": history.only_failed,
    }


def gone_vehicles(history: History) -> dict[str, Any]:
    """Each with the day of its last record, and the last day that it is taken to have served."""
    book, presence = history.logbook, history.logbook.presence
    owner = np.r_[book.readings["vehicle"], book.cards["vehicle"], book.actions["vehicle"]]
    last = pd.Series(book.local_times).groupby(np.where(presence.stray, 0, owner)).max()
    gone = zip(book.vehicles.index[presence.gone], presence.finish[presence.gone], strict=True)
    return {
        str(pk): [to_date(np.floor(day)).isoformat() for day in (last[pk], finish - 1)]
        for pk, finish in gone
    }


def present(history: History) -> pd.DataFrame:
    """Each vehicle's time in service at each depot, whether or not its usage is known."""
    book, presence = history.logbook, history.logbook.presence
    start, end = (
        local - book.offsets(book.vehicles["depot"], local)
        for local in (presence.begin, presence.finish)
    )
    windows = pd.DataFrame({"vehicle": book.vehicles.index, "start_time": start, "end_time": end})
    return periods.by_depot(windows[end > start], history.holdings)


def in_whole_months(presence: pd.DataFrame, edges: Floats) -> pd.DataFrame:
    """Those who are there when the records begin or end are there for the rest of that month."""
    if presence.empty:
        return presence
    start, end = presence["start_time"], presence["end_time"]
    before = edges[max(np.searchsorted(edges, start.min() + 0.5) - 1, 0)]
    after = edges[min(np.searchsorted(edges, end.max() - 0.5), len(edges) - 1)]
    return presence.assign(
        start_time=start.where(start >= start.min() + 1, before),
        end_time=end.where(end <= end.max() - 1, after),
    )


def recorded(history: History, presence: pd.DataFrame) -> pd.DataFrame:
    """The part of that time for which the usage is on record."""
    window = history.vehicles.loc[presence["vehicle"]]
    both = presence.assign(
        start_time=np.maximum(presence["start_time"], window["start_time"].to_numpy()),
        end_time=np.minimum(presence["end_time"], window["end_time"].to_numpy()),
    )
    return both[both["end_time"] > both["start_time"]]


def silent_months(pieces: pd.DataFrame, record_months: Ints) -> pd.DataFrame:
    """The pieces of time in months with far fewer records than is usual, also for the season."""
    days = pieces.groupby("month")["recorded_days"].sum()
    rate = pd.Series(record_months).value_counts().reindex(days.index, fill_value=0) / days
    seasons = rate.groupby(days.index.to_numpy() % 12).transform("median")
    usual = np.minimum(rate.median(), seasons)
    silent = (rate < SILENT_SHARE * usual) & (usual * days >= FEWEST_EXPECTED)
    return pieces[pieces["month"].isin(days.index[silent])]
