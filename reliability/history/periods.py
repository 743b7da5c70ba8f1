"""Stretches of time: stays at depots, time in service and time out of service."""

import numpy as np
import pandas as pd

from fleet.models.choices import FailureKind
from fleet.queries.frames import holds
from fleet.usage.arrays import Floats, run_ends, run_starts, sort_order, spans

# Earlier and later than any record, but finite, so that it can be interpolated at.
FAR = 1e9


def holdings(vehicles: pd.DataFrame, transfers: pd.DataFrame) -> pd.DataFrame:
    """Which depot held each vehicle when, over all time."""
    transfers = transfers[transfers["vehicle"].isin(vehicles.index)]
    vehicle = np.r_[vehicles.index, transfers["vehicle"]]
    time = np.r_[np.full(len(vehicles), -FAR), transfers["time"]]
    order = np.lexsort((time, vehicle))
    vehicle, time = vehicle[order], time[order]
    return pd.DataFrame(
        {
            "vehicle": vehicle,
            "depot": np.r_[vehicles["first_depot"], transfers["depot"]][order],
            "start_time": time,
            "end_time": np.where(run_ends(vehicle), FAR, np.roll(time, -1)),
        }
    )


def by_depot(periods: pd.DataFrame, held: pd.DataFrame) -> pd.DataFrame:
    """Cut periods (vehicle, start_time, end_time) where the vehicle changed depot.

    `held` is sorted by vehicle, as `holdings` gives it.
    """
    owners, vehicle = held["vehicle"].to_numpy(), periods["vehicle"].to_numpy()
    first = np.searchsorted(owners, vehicle)
    rows, step = spans(np.searchsorted(owners, vehicle, side="right") - first)
    holding = first[rows] + step
    start, end = (periods[name].to_numpy(float)[rows] for name in ("start_time", "end_time"))
    since, until = (held[name].to_numpy()[holding] for name in ("start_time", "end_time"))
    met = (start < until) & (end >= since)
    return pd.DataFrame(
        {
            "vehicle": vehicle[rows[met]],
            "depot": held["depot"].to_numpy()[holding[met]],
            "start_time": np.maximum(start, since)[met],
            "end_time": np.minimum(end, until)[met],
        }
    )


def split(periods: pd.DataFrame, edges: Floats) -> pd.DataFrame:
    """Cut periods at ascending edges. Adds `period`, and the `row` that each piece came from."""
    start, end = periods["start_time"].to_numpy(), periods["end_time"].to_numpy()
    first = np.maximum(np.searchsorted(edges, start, side="right") - 1, 0)
    last = np.minimum(np.searchsorted(edges, end, side="right") - 1, len(edges) - 2)
    rows, step = spans(np.maximum(last - first + 1, 0))
    period = first[rows] + step
    return pd.DataFrame(
        {
            "row": rows,
            "vehicle": periods["vehicle"].to_numpy()[rows],
            "depot": periods["depot"].to_numpy()[rows],
            "period": period,
            "start_time": np.maximum(start[rows], edges[period]),
            "end_time": np.minimum(end[rows], edges[period + 1]),
        }
    )


def back_in_service(cards: pd.DataFrame, now: float) -> Floats:
    """When each card's vehicle ran again: NaN if unknown, or if a defect never stopped it.

    With no time of return on the card, the time to find and fix stands in for it. So it does for a
    return at the very time of the failure, which says only that the repair was done that day.
    """
    time, restored = cards["time"].to_numpy(), cards["restored_time"].to_numpy()
    worked = time + cards["restoration_hours"].to_numpy() / 24
    until = np.where(cards["open"], now, np.where(restored > time, restored, worked))
    return np.where(holds(cards["kind"], FailureKind.DEFECT), np.nan, np.clip(until, time, now))


def union(vehicle: np.ndarray, start: Floats, end: Floats) -> pd.DataFrame:
    """Each vehicle's periods, merged where they overlap."""
    rows = np.flatnonzero(end > start)
    rows = rows[sort_order(vehicle[rows], start[rows])]
    vehicle, start = vehicle[rows], start[rows]
    reach = pd.Series(end[rows]).groupby(vehicle).cummax().to_numpy()
    begins = run_starts(vehicle) | (start > np.roll(reach, 1))
    return pd.DataFrame(
        {
            "vehicle": vehicle[begins],
            "start_time": start[begins],
            "end_time": reach[np.roll(begins, -1)],
        }
    )
