"""Sums by month, depot and component, from which any period's overview is quickly added up."""

from typing import Any

import numpy as np
import pandas as pd

from fleet.models.catalogue import Unit
from fleet.models.choices import Cause
from fleet.usage.arrays import Floats, Ints
from fleet.usage.clock import month_edges, month_numbers
from reliability.engine import Context, job
from reliability.history import History, figures, periods
from reliability.overview import coverage
from reliability.stats import rates
from reliability.stats.recurrent import mean_cumulative
from reliability.stats.surveillance import FALSE_DISCOVERY_RATE, poisson_excess

KEYS = ["month", "depot"]
CAUSES = [*Cause.values, "unstated"]
MEASURES = [
    *("exposure", "calendar_days", "down_days", "failures", "cost", "costed"),
    *("stops", "known_stops", "exact_stops", *CAUSES),
    *("works", "present_days", "recorded_days", "silent_days", "all_failures"),
]
COMPONENT_MEASURES = ["failures", "downtime_hours", "cost", "planned_cost"]


@job("overview", daily=True, version=3)
def overview(context: Context) -> dict[str, Any]:
    """Key "" has the vehicle's sums, "depot/ID" the components' there, and "depot/0" at all."""
    history = context.history
    every = _dated(history, history.cards)
    cards, stops = every[~every["marks_window"]], figures.stops(every, "month", "depot")
    actions = _dated(history, history.actions)
    parts = _by_component(history, cards, actions)
    scopes: dict[Any, pd.DataFrame] = {0: parts} | dict(iter(parts.groupby("depot")))
    return {
        coverage.KEY: coverage.gone_vehicles(history),
        "": {
            "sums": _columns(_by_depot(history, every, actions, stops), KEYS, MEASURES),
            "untimed": figures.mostly_unknown(len(stops), stops["known"].sum()),
            "no_work": figures.no_work(history),
            "coverage": coverage.summary(history),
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
    return records.assign(
        month=month_numbers(local), costed=records["cost"].fillna(0) != 0, works=1
    )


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


def _by_depot(
    history: History, every: pd.DataFrame, actions: pd.DataFrame, stops: pd.DataFrame
) -> pd.DataFrame:
    cards = every[~every["marks_window"]]
    presence = coverage.present(history)
    began = np.nanmin([history.now, *history.vehicles["start_time"], *presence["start_time"]])
    edges = month_edges(began - 1, history.now + 1)
    first = month_numbers(edges)[0]
    # On the clock of most of its vehicles, as the cards' months are.
    usual = np.resize(history.vehicles["depot"].mode().to_numpy(np.int64)[:1], len(edges))
    edges = edges - history.logbook.offsets(usual, edges)
    usage = history.exposure_by(edges)
    frames = [usage.assign(month=first + usage["period"])]
    stretches = {
        "calendar_days": history.service,
        "down_days": history.downtime,
        "present_days": coverage.in_whole_months(presence, edges),
        "recorded_days": coverage.recorded(history, presence),
    }
    for name, spans in stretches.items():
        pieces = periods.split(spans, edges)
        days = pieces["end_time"] - pieces["start_time"]
        frames.append(pieces.assign(month=first + pieces["period"], **{name: days})[days > 0])
    if history.unit == Unit.DAYS:
        silent = coverage.silent_months(frames[-1], np.r_[cards["month"], actions["month"]])
        frames.append(silent.rename(columns={"recorded_days": "silent_days"}))
    failing = cards["vehicle_failure"]
    cause = cards["cause"].where(cards["cause"] != "", "unstated")
    causes = {name: failing & (cause == name) for name in CAUSES}
    frames.append(cards[[*KEYS, "cost", "costed", "works"]].assign(failures=failing, **causes))
    # Against time in service, the cards that only mark a window of usage count too.
    failed = every.loc[every["counted"], [*KEYS, "stop_number"]].drop_duplicates("stop_number")
    frames.append(failed.assign(all_failures=1))
    frames.append(actions[[*KEYS, "cost", "costed", "works"]])
    frames.append(stops.assign(stops=1, known_stops=stops["known"], exact_stops=stops["exact"]))
    return pd.concat([pd.DataFrame(_columns(frame, KEYS, MEASURES)) for frame in frames])


def _by_component(history: History, cards: pd.DataFrame, actions: pd.DataFrame) -> pd.DataFrame:
    """Component 0 stands for the cards that name none. Routine service is no component's cost."""
    failures = cards["component_failure"] | figures.unassigned(history)[cards.index]
    shared = [*KEYS, "component", "cost"]
    return pd.concat(
        [
            cards[[*shared, "downtime_hours"]].assign(failures=failures.astype(float)),
            actions[shared].assign(planned_cost=actions["cost"])[actions["component"] != 0],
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
    if history.only_failed:
        return {"vehicles_tested": 0, "suspects": []}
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
