"""What would have been forecast from the records up to a past date, and what then happened."""

from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.clock import month_numbers
from maintenance.forecast.consumption import planned_replacements
from maintenance.forecast.log import Log, NoForecast, local_days, read_log
from maintenance.forecast.model import ModelForecast
from maintenance.forecast.needs import Needs
from maintenance.forecast.replay import context_before
from maintenance.plan.outlook import YEAR, to_date
from maintenance.stats.demand import Demand
from reliability.engine import Context
from reliability.history import History
from reliability.stats.arrays import Floats
from reliability.stats.forecast_bounds import count_bounds
from reliability.stats.text import gettext_noop

MONTHS = 12
TOO_SHORT = gettext_noop(
    "A back-test needs failures on record from more than a year ago, and a year of records since."
)
WHATS = ("failures", "parts")


def backtest(context: Context, years_back: int = 1) -> dict[str, Any]:
    """Forecast the twelve whole months that began `years_back` years before the records end.

    What the vehicles ran in them, and which of them left, is not known to the forecast.
    """
    try:
        log = read_log(context.history)
        first = int(month_numbers([log.end])[0]) - years_back * MONTHS
        months = np.arange(first, first + MONTHS + 1).astype("datetime64[M]")
        starts = months.astype("datetime64[D]").astype(float)
        origin = to_date(starts[0])
        past = ModelForecast(
            context_before(context.model.pk, origin, strict=context.strict), origin
        )
    except NoForecast:
        return {"reason": TOO_SHORT}
    if past.log.failures.empty:
        return {"reason": TOO_SHORT}

    full, edges = context.history, np.r_[starts[0] - YEAR, starts]
    days = starts[1:] - starts[0]
    needs, outcomes = (
        Needs(past.forecaster, past, days * YEAR / days[-1]),
        _outcomes(full, log, edges),
    )
    none, rows, demands = np.zeros(MONTHS + 1), [], []
    for component, part in past.context.history.components.items():
        demand, failures = needs.demand(component).total(), needs.failures(component)
        counts = {what: outcomes[what].get(component, none) for what in WHATS}
        if not (
            demand.mean[-1] or failures is not None or any(c[1:].any() for c in counts.values())
        ):
            continue
        demands.append(demand)
        basis = needs.basis(component)
        expected = none[1:] if failures is None else failures[0]
        spread = (
            0.0 if failures is None else past.spread_over(days)[past.components.index(component)]
        )
        rows.append(
            {
                "id": component,
                "component": part.code,
                "name": part.name or part.code,
                "basis": basis.kind,
                "fitted_failures": basis.failures,
                "failures": _score(
                    expected, *count_bounds(expected, spread), counts["failures"], days
                ),
                "parts": _score_parts(demand, counts["parts"], days),
            }
        )
    mean = past.monthly.sum(axis=0).cumsum()
    happened = np.histogram(log.failures["day"], edges - 0.5, weights=log.failures["share"])[0]
    used = sum((outcomes["parts"].get(row["id"], none) for row in rows), none)
    vehicles = full.vehicles.index.to_numpy()
    run = full.usage_at(vehicles, starts[-1]) - full.usage_at(vehicles, starts[0])
    return {
        "reason": None,
        "months": [to_date(start) for start in starts[:-1]],
        "date_from": origin,
        "date_to": to_date(starts[-1] - 1),
        "usage": float(np.nansum(run)),
        "components": rows,
        "failures": _score(mean, *count_bounds(mean, past.spread_over(days)[-1]), happened, days),
        "parts": _score_parts(reduce(Demand.plus, demands, Demand.nothing((MONTHS,))), used, days),
    }


def _outcomes(history: History, log: Log, edges: Floats) -> dict[str, dict[Any, Floats]]:
    """Failures, and parts used for any cause: by component, a count for each period."""
    cards, planned = history.cards, planned_replacements(history)
    used = pd.concat(
        [cards[cards["remedy"] == "replaced"], planned.loc[planned.index.repeat(planned["parts"])]]
    )
    events = {
        "failures": log.failures[log.failures["once"]],
        "parts": used.assign(day=local_days(history, used)),
    }
    return {
        what: {
            component: np.histogram(days, edges - 0.5)[0].astype(float)
            for component, days in frame.groupby("component")["day"]
        }
        for what, frame in events.items()
    }


def _score_parts(demand: Demand, counts: Floats, days: Floats) -> dict[str, Any]:
    return _score(demand.mean, demand.stock(0.025), demand.stock(0.975), counts, days)


def _score(mean: Floats, lower: Any, upper: Any, counts: Floats, days: Floats) -> dict[str, Any]:
    """Cumulative by month. The first of the `counts` is that of the year before."""
    happened, same_rate = np.cumsum(counts[1:]).round().astype(int), counts[0] * days / YEAR
    lower, upper = lower.astype(int), upper.astype(int)
    return {
        "forecast": {"value": mean[-1], "lower": lower[-1], "upper": upper[-1]},
        "happened": happened[-1],
        "same_rate": same_rate[-1],
        "within": bool(lower[-1] <= happened[-1] <= upper[-1]),
        "by_month": {
            "forecast": mean,
            "lower": lower,
            "upper": upper,
            "happened": happened,
            "same_rate": same_rate,
        },
    }
