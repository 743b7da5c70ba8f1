"""What would have been forecast from the records up to a past date, and what then happened."""

from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.clock import month_edges, to_datetime
from maintenance.forecast.consumption import planned_replacements
from maintenance.forecast.demand import Forecaster
from maintenance.intervals.terms import load_terms
from maintenance.plan.outlook import YEAR, Outlook, from_last_records, to_date, zone_offsets
from maintenance.stats.demand import Demand
from reliability.engine import Context
from reliability.history import History
from reliability.stats.arrays import Floats
from reliability.stats.text import gettext_noop

MONTHS = 12
TOO_SHORT = gettext_noop(
    "A back-test needs failures on record from more than a year ago, and a year of records since."
)
WHATS = ("failures", "parts")


def backtest(context: Context, years_back: int = 1) -> dict[str, Any]:
    """Forecast the twelve whole months that began `years_back` years before the last record."""
    full = context.history
    latest = full.vehicles["end_time"].max()
    if pd.isna(latest):
        return {"reason": TOO_SHORT}
    # Months turn with the easternmost depot's clock, summer time included: a card dated only by
    # its month stands at that month's first midnight, and must not fall into the one before.
    ahead = float(full.vehicles["depot"].map(zone_offsets(latest)).max()) + 1 / 24
    months = month_edges(latest - (years_back + 2) * YEAR, latest + ahead)[:-1]
    start = len(months) - 1 - years_back * MONTHS
    edges = months[[start - MONTHS, *range(start, start + MONTHS + 1)]] - ahead - 1e-4
    cutoff = float(edges[1])
    outcomes = _outcomes(full, edges)
    if not (full.cards["counted"] & (full.cards["time"] < cutoff)).any():
        return {"reason": TOO_SHORT}

    vehicles = full.vehicles.index.to_numpy()
    at_edges = np.column_stack([full.usage_at(vehicles, edge) for edge in edges])
    usage = pd.DataFrame(np.nan_to_num(at_edges), index=vehicles)
    run = usage.iloc[:, 2:].sub(usage[1], axis=0)
    run_before = float((usage[1] - usage[0]).sum())
    past = context.as_of(to_datetime(cutoff))
    terms = load_terms(past.history, decided_by=to_datetime(cutoff))
    forecaster = Forecaster(past, _outlook(past.history, usage[1]), terms, borrow=False)
    growth = run.sum().to_numpy() / run_before if run_before else None

    rows, demands = [], []
    for component, part in past.history.components.items():
        to_run = run.loc[forecaster.parts_of(component)["vehicle"]].to_numpy()
        demand = {
            what: forecaster.demand(component, to_run, failures_only=what == "failures").total()
            for what in WHATS
        }
        counts = {what: outcomes[what].get(component, np.zeros(MONTHS + 1)) for what in WHATS}
        if not any(demand[what].mean[-1] or counts[what][1:].any() for what in WHATS):
            continue
        basis = forecaster.basis(component)
        demands.append((demand, counts))
        rows.append(
            {
                "id": component,
                "component": part.code,
                "name": part.name or part.code,
                "basis": basis.kind,
                "fitted_failures": basis.failures,
                **{what: _score([demand[what]], [counts[what]], growth) for what in WHATS},
            }
        )
    if not rows:
        return {"reason": TOO_SHORT}
    return {
        "reason": None,
        "months": [to_date(month) for month in months[start : start + MONTHS]],
        "date_from": to_date(months[start]),
        "date_to": to_date(months[start + MONTHS] - 1),
        "usage": float(run.iloc[:, -1].sum()),
        "components": rows,
        **{
            what: _score([d[what] for d, _ in demands], [c[what] for _, c in demands], growth)
            for what in WHATS
        },
    }


def _outlook(past: History, usage: pd.Series) -> Outlook:
    """Carry each vehicle from its last record before the cut-off to its real usage then."""
    outlook = from_last_records(past)
    vehicles = outlook.vehicles
    gap = (usage.reindex(vehicles.index) - vehicles["usage"]).clip(lower=0)
    return Outlook(outlook.day, vehicles.assign(gap=gap, usage=vehicles["usage"] + gap))


def _outcomes(history: History, edges: Floats) -> dict[str, dict[Any, Floats]]:
    """Failures, and parts used for any cause: by component, a count for each period."""
    cards = history.cards[~history.cards["marks_window"]]
    planned = planned_replacements(history)
    used = [
        cards[cards["remedy"] == "replaced"],
        planned.loc[planned.index.repeat(planned["parts"])],
    ]
    events = {"failures": cards[cards["counted"]], "parts": pd.concat(used)}
    return {
        what: {
            component: np.histogram(times, edges)[0].astype(float)
            for component, times in frame.groupby("component")["time"]
        }
        for what, frame in events.items()
    }


def _score(demands: list[Demand], counts: list[Floats], growth: Floats | None) -> dict[str, Any]:
    """Cumulative by month, for components that are fitted, and so err, independently."""
    total = reduce(Demand.plus, demands)
    mean, lower, upper = total.mean, total.stock(0.025), total.stock(0.975)
    last_year, *monthly = np.sum(counts, axis=0)
    happened = np.cumsum(monthly).astype(int)
    same_rate = None if growth is None else last_year * growth
    return {
        "forecast": {"value": mean[-1], "lower": lower[-1], "upper": upper[-1]},
        "happened": happened[-1],
        "same_rate": None if same_rate is None else same_rate[-1],
        "within": bool(lower[-1] <= happened[-1] <= upper[-1]),
        "by_month": {
            "forecast": mean,
            "lower": lower,
            "upper": upper,
            "happened": happened,
            "same_rate": same_rate,
        },
    }
