"""Sums by month, depot and component, from which any period's overview is quickly added up."""

from typing import Any

import numpy as np
import pandas as pd

from fleet.models.choices import Cause
from fleet.usage.arrays import Floats, Ints
from fleet.usage.clock import month_edges, month_numbers
from reliability.engine import Context, job
from reliability.history import History, figures, periods
from reliability.stats import rates
from reliability.stats.recurrent import mean_cumulative
from reliability.stats.surveillance import FALSE_DISCOVERY_RATE, poisson_excess

KEYS = ["month", "depot"]
CAUSES = [*Cause.values, "unstated"]
MEASURES = [
    *("exposure", "calendar_days", "down_days", "failures", "cost", "costed"),
    *("stops", "known_stops", "exact_stops", *CAUSES),
]
COMPONENT_MEASURES = ["failures", "downtime_hours", "cost"]


@job("overview", daily=True)
def overview(context: Context) -> dict[str, Any]:
    """Key "" has the vehicle's sums, "depot/ID" the components' there, and "depot/0" at all."""
    history = context.history
    cards = _dated(history, history.cards[~history.cards["marks_window"]])
    actions = _dated(history, history.actions)
    parts = _by_component(history, cards, actions)
    scopes: dict[Any, pd.DataFrame] = {0: parts} | dict(iter(parts.groupby("depot")))
    return {
        "": {
            "sums": _columns(_by_depot(history, cards, actions), KEYS, MEASURES),
            "spread": _spread(history),
            **odd_vehicles(history),
        },
        **{
            f"depot/{depot}": _columns(rows, ["month", "component"], COMPONENT_MEASURES)
            for depot, rows in scopes.items()
        },
    }


def _dated(history: History, records: pd.DataFrame) -> pd.DataFrame:
    time = records["time"].to_numpy()
    local = time + history.logbook.offsets(records["depot"], time)
    return records.assign(month=month_numbers(local), costed=records["cost"].notna())


def _columns(rows: pd.DataFrame, keys: list[str], measures: list[str]) -> dict[str, Floats | Ints]:
    """Sum by two keys. A measure that the rows lack is 0."""
    month, other = (rows[key].to_numpy(np.int64) for key in keys)
    width = other.max(initial=0) + 1
    cells, place = np.unique(month * width + other, return_inverse=True)
    sums = {
        name: np.bincount(place, rows[name].to_numpy(float, na_value=0)).astype(float)
        if name in rows
        else np.zeros(len(cells))
        for name in measures
    }
    return dict(zip(keys, np.divmod(cells, width), strict=True)) | sums


def _by_depot(history: History, cards: pd.DataFrame, actions: pd.DataFrame) -> pd.DataFrame:
    edges = month_edges(np.nanmin([history.now, *history.vehicles["start_time"]]), history.now + 1)
    first = month_numbers(edges)[0]
    usage = history.exposure_by(edges)
    frames = [usage.assign(month=first + usage["period"])]
    for name, spans in (("calendar_days", history.service), ("down_days", history.downtime)):
        pieces = periods.split(spans, edges)
        days = pieces["end_time"] - pieces["start_time"]
        frames.append(pieces.assign(month=first + pieces["period"], **{name: days})[days > 0])
    failing = cards["vehicle_failure"]
    cause = cards["cause"].where(cards["cause"] != "", "unstated")
    causes = {name: failing & (cause == name) for name in CAUSES}
    frames.append(cards[[*KEYS, "cost", "costed"]].assign(failures=failing, **causes))
    frames.append(actions[[*KEYS, "cost", "costed"]])
    stops = figures.stops(cards, "month", "depot")
    frames.append(stops.assign(stops=1, known_stops=stops["known"], exact_stops=stops["exact"]))
    return pd.concat([pd.DataFrame(_columns(frame, KEYS, MEASURES)) for frame in frames])


def _by_component(history: History, cards: pd.DataFrame, actions: pd.DataFrame) -> pd.DataFrame:
    """Component 0 stands for the cards that name none. Routine service is no component's cost."""
    failures = cards["component_failure"] | figures.unassigned(history)[cards.index]
    shared = [*KEYS, "component", "cost"]
    return pd.concat(
        [
            cards[[*shared, "downtime_hours"]].assign(failures=failures.astype(float)),
            actions[shared][actions["component"] != 0],
        ]
    )


def _spread(history: History) -> dict[int, float]:
    """For each depot and for all (0): the variance beyond Poisson's, per failure squared.

    Where vehicles differ in their rates, r failures have a dispersion of 1 + r × this.
    """
    stays, cards = history.stays, history.cards
    usage = (stays["end"] - stays["start"]).groupby([stays["depot"], stays["vehicle"]]).sum()
    failures = cards.groupby(["depot", "vehicle"])["vehicle_failure"].sum()
    both = pd.DataFrame({"usage": usage, "failures": failures.reindex(usage.index, fill_value=0)})
    scopes: dict[Any, pd.DataFrame] = {0: both.groupby("vehicle").sum()} | dict(
        iter(both.groupby("depot"))
    )
    return {
        int(depot): (rates.dispersion(rows["failures"], rows["usage"]) - 1)
        / max(float(rows["failures"].sum()), 1)
        for depot, rows in scopes.items()
    }


def odd_vehicles(history: History) -> dict[str, Any]:
    """Each vehicle's failures against the fleet's mean over the same stretch of usage."""
    vehicles = history.vehicles
    recurrences = figures.recurrences(history, history.cards["vehicle_failure"])
    mean = mean_cumulative(recurrences)
    watched = vehicles[vehicles["exposure"] > 0]
    observed = np.bincount(recurrences.unit, minlength=len(watched))
    expected = mean(watched["end"]) - mean(np.nextafter(watched["start"], -np.inf))
    rows = pd.DataFrame(
        {
            "vehicle": watched.index,
            "failures": observed,
            "expected": expected,
            "usage": watched["exposure"].to_numpy(),
            "p_value": poisson_excess(observed, expected),
        }
    )[~watched["retired"].to_numpy()]
    suspects = rows[rows["p_value"] <= FALSE_DISCOVERY_RATE]
    return {"vehicles_tested": len(rows), "suspects": suspects.to_dict("records")}
