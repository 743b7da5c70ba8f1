"""A model's demand for spares and labour, by depot and month, in the form that is stored."""

from contextlib import suppress
from dataclasses import fields
from typing import Any

import numpy as np

from fleet.usage.clock import month_edges
from maintenance.forecast.demand import Forecaster
from maintenance.forecast.log import NoForecast
from maintenance.forecast.model import forecast_of
from maintenance.forecast.needs import Needs
from maintenance.plan.outlook import YEAR, to_date
from maintenance.stats.demand import Demand
from reliability.engine import Context

LABOUR = ("services", "planned", "repairs")


def spares_and_labour(context: Context, forecaster: Forecaster) -> dict[str, Any]:
    """Results by key: "" for the model, "depot:ID" for its share, "outlook" and "left_out".

    Demand is cumulative to the end of each month, the last of which is cut at 365 days.
    """
    history, vehicles = context.history, forecaster.outlook.vehicles
    today = np.floor(history.now)
    edges = month_edges(today, today + YEAR - 1)
    days = np.minimum(edges[1:] - today, YEAR)
    expected = None
    with suppress(NoForecast):
        expected = forecast_of(context)
    needs = Needs(forecaster, expected, days, start=today)
    depots, served = needs.depots, needs.vehicles["depot"]
    depot_of = np.searchsorted(depots, vehicles["depot"])
    usage = np.outer(np.bincount(depot_of, vehicles["rate"], len(depots)), days)

    consumption = forecaster.consumption
    per_usage = usage / history.exposure if history.exposure else 0 * usage
    unnamed = needs.failures(0)
    if unnamed is None:
        unnamed = per_usage * consumption[0].failures
    labour = {
        "services": usage * forecaster.grid.hours_per_usage,
        "planned": np.zeros_like(usage),
        "repairs": unnamed * (consumption[0].failure_hours or 0.0)
        + per_usage * sum(each.other_hours for each in consumption.values()),
    }
    by_depot: dict[int, Demand] = {}

    def forecast(component: int) -> dict[str, Any]:
        if reason := needs.withheld(component):
            return {"reason": reason}
        demand, basis = needs.demand(component), needs.basis(component)
        failure_hours, planned_hours = forecaster.job_hours(component)
        labour["planned"] += demand.planned * (planned_hours or 0.0)
        labour["repairs"] += demand.failures * (failure_hours or 0.0)
        by_depot[component] = demand
        untimed = (demand.failures.any() and failure_hours is None) or (
            demand.planned.any() and planned_hours is None
        )
        return {
            "reason": None,
            "basis": basis.kind,
            "fitted_failures": basis.failures,
            "analogs": basis.analogs,
            "untimed": bool(untimed),
            "demand": _stored(demand.total(), ...),
        }

    components = {
        key: row
        for key, row in context.each_component(forecast).items()
        if "demand" in row or history.components[int(key)].leaf
    }
    shared = {
        "months": [to_date(edge) for edge in edges[:-1]],
        "days": days,
        "stopped_on": to_date(forecaster.outlook.day) if forecaster.outlook.stopped else None,
    }
    results: dict[str, Any] = {
        "outlook": {"stopped_on": shared["stopped_on"], "silent": forecaster.outlook.silent},
        "left_out": needs.left_out,
        "": {
            **shared,
            "vehicles": len(served),
            "components": components,
            "labour": {
                str(depot): {kind: np.diff(labour[kind][i], prepend=0).round(2) for kind in LABOUR}
                for i, depot in enumerate(depots)
            },
        },
    }
    for i, depot in enumerate(depots):
        own = {str(c): {**components[str(c)], "demand": _stored(d, i)} for c, d in by_depot.items()}
        count = int((served == depot).sum())
        results[f"depot:{depot}"] = {**shared, "vehicles": count, "components": components | own}
    return results


def _stored(demand: Demand, row: Any) -> dict[str, Any]:
    return {field.name: getattr(demand, field.name)[row].round(4) for field in fields(Demand)}
