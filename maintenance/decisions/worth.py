"""What rows are worth: failures at their cost, and the sum that counts no saving twice."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from maintenance.forecast.reading import Forecast, read_forecasts
from maintenance.models.decisions import Advice, DecisionKind
from maintenance.models.plan import PlannedWork
from maintenance.plan.outlook import YEAR
from maintenance.stats.recommendation import cost_of_waiting
from reliability.engine import read
from reliability.stats import Estimate, Law, best_fit

Z_95 = 1.96


def failure_costs(model_id: int) -> dict[int | None, float]:
    """Of one failure, by component, as its interval is priced. None stands for any failure."""
    costs: dict[int | None, float | None] = {}
    if forecast := read_forecasts([model_id]).get(model_id):
        costs = {pk: _mean_cost(forecast, pk) for pk in (None, *forecast.components())}
    for row in (read(model_id, "intervals").data or {}).get("components", {}).values():
        if typed := row.get("terms", {}).get("failure_cost"):
            costs[row["id"]] = typed
    return {pk: cost for pk, cost in costs.items() if cost}


def _mean_cost(forecast: Forecast, component: int | None) -> float | None:
    cost, failures = (forecast.moments(what, 12, component) for what in ("cost", "failures"))
    return cost[0] / failures[0] if cost and failures[0] else None


def at_stake(excess: Estimate, cost: float | None, *, times: float = 1.0) -> dict[str, Any]:
    """The fields of a row for `times` the `excess` failures in a year."""
    figures = {"worth": excess.value, "lower": excess.lower, "upper": excess.upper}
    money = {k: cost * times * v for k, v in figures.items() if cost and v is not None}
    return money | {"failures": times * (excess.value or 0.0)}


def overdue_worth() -> dict[int, dict[str, float]]:
    """By depot, the fields of a row for doing its overdue replacements now, not in a year."""
    late = PlannedWork.objects.filter(overdue=True, parameter="").exclude(component=None)
    names = ["model", "component", "vehicle", "position", "interval", "age"]
    jobs = pd.DataFrame(late.order_by().values_list(*names, "vehicle__depot"), None, [*names, "at"])
    sums: dict[int, Any] = defaultdict(float)
    for model in jobs["model"].unique().tolist():
        advice = (read(model, "intervals").data or {}).get("components", {})
        for component, parts in jobs[jobs["model"] == model].groupby("component"):
            for depot, value, variance in _waiting(model, advice.get(str(component), {}), parts):
                sums[depot] += np.array([value, variance])
    return {
        depot: {"worth": value, "lower": value - spread, "upper": value + spread}
        for depot, (value, variance) in sums.items()
        for spread in [Z_95 * variance**0.5]
    }


def _waiting(model: int, row: dict[str, Any], jobs: pd.DataFrame) -> list[tuple[int, float, float]]:
    """Each depot, its cost of waiting, and the variance of that, for a priced part that wears."""
    terms = row.get("replacement", {})
    costs = terms.get("preventive_cost"), terms.get("failure_cost")
    stored = all(costs) and read(model, "intervals", f"parts/{row['id']}").data
    if not stored or not (fit := best_fit(row["life"])):
        return []
    jobs = jobs.merge(pd.DataFrame(stored["parts"]), on=["vehicle", "position"])
    if jobs.empty:
        return []
    depots, which = np.unique(jobs["at"], return_inverse=True)
    ages, usage = jobs["age"].to_numpy(float), YEAR * jobs["rate"].to_numpy(float)
    interval = float(jobs["interval"].iloc[0])

    def cost(law: Law) -> np.ndarray:
        return np.bincount(
            which, np.nan_to_num(cost_of_waiting(law, interval, ages, usage, *costs))
        )

    slopes = np.array([(cost(up) - cost(down)) / width for down, up, width in fit.neighbours()])
    variances = np.abs((slopes * (fit.covariance @ slopes)).sum(0))
    return list(zip(depots.tolist(), cost(fit.law).tolist(), variances.tolist(), strict=True))


def total_worth(rows: Iterable[Advice]) -> float:
    """A failure can be prevented only once, so of rows that overlap the largest counts.

    Those on one component overlap. So do a model's components, its depots and its vehicles.
    """
    parts: dict[tuple[int | None, int], Counter[str]] = defaultdict(Counter)
    models: dict[int | None, Counter[str]] = defaultdict(Counter)
    total = 0.0
    for row in rows:
        worth: Any = max(row.worth or 0.0, 0.0)
        if row.kind == DecisionKind.WARRANTY:
            total += worth
        elif row.component_id:
            parts[row.model_id, row.component_id][row.source] += worth
        else:
            models[row.model_id]["vehicles" if row.vehicle_id else row.source] += worth
    for (model, _component), by_source in parts.items():
        models[model]["parts"] += max(by_source.values())
    return total + sum(max(by_source.values()) for by_source in models.values())
