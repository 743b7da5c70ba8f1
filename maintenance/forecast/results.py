"""A model's forecast in the form that is stored: moments, from which bounds follow on reading."""

from datetime import date
from typing import Any

import numpy as np

from fleet.usage.arrays import Floats
from maintenance.forecast.log import NoForecast
from maintenance.forecast.model import HORIZONS, ModelForecast, forecast_of
from maintenance.forecast.sharing import Shared, share_out
from maintenance.plan.outlook import to_date
from reliability.engine import Context
from reliability.stats.forecast import TINY, YEAR, follow
from reliability.stats.forecast_bounds import chance_of_at_least, dispersion

SHOWN_MONTHS = 36
NEXT_DAYS = 30
LIKELIEST = 3
# A rate this many times the usual is worth naming as a reason.
NOTABLE = 1.2


def forecast_results(context: Context, as_of: date | None = None) -> dict[str, Any]:
    """By key: "" for the model, "depot:ID" for a depot's part, "vehicles" and "left_out"."""
    try:
        forecast = ModelForecast(context, as_of) if as_of else forecast_of(context)
    except NoForecast as error:
        return {"": {"as_of": to_date(error.origin), "reason": error.reason}}
    log, shared = forecast.log, share_out(forecast)
    head = {
        "as_of": to_date(log.origin),
        "reason": None,
        "records_to": to_date(log.end - 1),
        "stopped": log.stopped,
        "months": [to_date(edge) for edge in log.edges[:-1][-SHOWN_MONTHS - YEAR :]],
        "gaps": [to_date(edge) for edge in log.past[:-1][log.missing]],
        "wearing": list(forecast.wearing),
    }
    serving = log.vehicles["serving"].to_numpy()
    depots: dict[str, Any] = {}
    whole = _scope(forecast, forecast.monthly, log.total, int(serving.sum()))
    results = {
        "": head | whole | {"depots": depots},
        "vehicles": _vehicles(forecast, shared),
        "left_out": log.left_out,
    }
    member = np.arange(len(forecast.depots))[:, None] == forecast.depot_row
    counts = member @ shared.counts
    paths = follow(counts, log.length, seen=log.seen).paths
    drift = {months: dispersion(counts, paths, months, seen=log.seen)[:, -1] for months in HORIZONS}
    for at, depot in enumerate(forecast.depots):
        if vehicles := int((member[at] & serving).sum()):
            own = {m: drift[m][at] for m in HORIZONS} if len(counts) > 1 else None
            scope = _scope(forecast, shared.by_depot[:, at], counts[at], vehicles, own)
            results[f"depot:{depot}"] = head | scope
            totals = {
                months: {what: ahead[what] for what in ("failures", "cost")}
                for months, ahead in scope["ahead"].items()
            }
            depots[str(depot)] = {"vehicles": vehicles, "ahead": totals}
    return results


def _scope(
    forecast: ModelForecast,
    monthly: Floats,
    past: Floats,
    vehicles: int,
    drift: dict[int, float] | None = None,
) -> dict[str, Any]:
    """The whole forecast, or a depot's part of it, which strays at least by its own `drift`.

    A figure is [mean, variance]. `covered` is the share of each `past` month that the records hold.
    """
    ahead: dict[str, Any] = {}
    for months in HORIZONS:
        whole, spread = forecast.ahead(months), forecast.spread(months)
        mean = monthly[:, :months].sum(axis=1)
        mean = np.r_[mean, mean.sum()]
        more = np.maximum((drift[months] if drift else 0.0) - spread, 0.0)
        failures = np.c_[mean, mean + (spread + more) * mean**2]
        costs: Any = [None] * len(mean)
        if (cost := forecast.cost(months)) and (prices := forecast.prices):
            spent, chance = mean[:-1] * prices.mean[:, -1], mean[:-1] * prices.square
            all_chance = whole[:-1] * prices.square
            strays = (cost[1] - np.r_[all_chance, all_chance.sum()]) / (cost[0] ** 2 + TINY)
            spent, chance = np.r_[spent, spent.sum()], np.r_[chance, chance.sum()]
            costs = np.c_[spent, chance + (strays + more) * spent**2].tolist()
        rows = [{"failures": f, "cost": c} for f, c in zip(failures.tolist(), costs, strict=True)]
        ahead[str(months)] = rows[-1] | {
            "components": {
                str(component): row | {"own": row["failures"][0] * float(each)}
                for component, row, each in zip(
                    forecast.components, rows, forecast.per_failure, strict=False
                )
            }
        }
    # A month far ahead strays as much as a month does, and as the year does.
    first, year = (
        (variance - mean) / max(mean**2, TINY)
        for mean, variance in (ahead[months]["failures"] for months in ("1", str(YEAR)))
    )
    coming = monthly.sum(axis=0)
    strays = first + year * np.arange(YEAR) / (YEAR - 1)
    return {
        "vehicles": vehicles,
        "past": past.round(3)[-SHOWN_MONTHS:],
        "covered": forecast.log.seen.round(3)[-SHOWN_MONTHS:],
        "monthly": np.c_[coming, coming + strays * coming**2],
        "ahead": ahead,
    }


def _vehicles(forecast: ModelForecast, shared: Shared) -> list[dict[str, Any]]:
    """The vehicles in service, the likeliest to fail first."""
    log = forecast.log
    serving = np.flatnonzero(log.vehicles["serving"])
    soon = shared.by_vehicle[:, 0] * NEXT_DAYS / np.diff(log.edges)[log.months]
    chance = chance_of_at_least(1, soon, shared.risk.spread + forecast.spread(1)[-1])
    at_horizons = np.array(HORIZONS) - 1
    failures = shared.by_vehicle.cumsum(axis=1)[:, at_horizons].tolist()
    costs = shared.cost_by_vehicle.cumsum(axis=1)[:, at_horizons].tolist()
    named = shared.first * (np.array(forecast.components) != 0)
    likeliest = np.argsort(-named, axis=1, kind="stable")[:, :LIKELIEST]
    last_year = shared.counts[:, -YEAR:].sum(axis=1)
    last_quarter = shared.counts[:, -3:].sum(axis=1)
    usual = shared.first[serving].mean(axis=0)
    # What each cause adds to the vehicle's failures, beyond those of a usual one.
    worn = (shared.first - usual) * forecast.worn
    rest = shared.first[:, ~forecast.worn].sum(axis=1)
    ratios = {"busy": log.vehicles["weight"].to_numpy(), "depot": shared.depot_ratio}
    ratios |= shared.risk.causes
    silence = ratios.pop("silence")
    standing = (NOTABLE * silence < 1) & (last_quarter == 0)
    causes = {"worn": worn.max(axis=1)} | {k: rest * (1 - 1 / r) for k, r in ratios.items()}
    ids, depots, keys = log.vehicles.index, log.vehicles["depot"].to_numpy(), map(str, HORIZONS)
    horizons, rows = list(keys), []
    for row in serving[np.argsort(-soon[serving], kind="stable")]:
        why = max(causes, key=lambda cause: causes[cause][row])
        if shared.by_vehicle[row, 0] < NOTABLE * usual.sum() or causes[why][row] <= 0:
            low = NOTABLE * shared.by_vehicle[row, 0] < usual.sum()
            why = "usual" if not low else "silence" if standing[row] else "low"
        rows.append(
            {
                "id": int(ids[row]),
                "depot": int(depots[row]),
                "chance": float(chance[row]),
                "soon": float(soon[row]),
                "failures": dict(zip(horizons, failures[row], strict=True)),
                "cost": dict(zip(horizons, costs[row], strict=True)) if forecast.prices else None,
                "likeliest": [forecast.components[c] for c in likeliest[row] if named[row, c] > 0],
                "why": why,
                "worn": forecast.components[worn[row].argmax()] if why == "worn" else None,
                "last_year": round(last_year[row]),
                "last_quarter": round(last_quarter[row]),
                "usual_year": float(last_year[serving].mean()),
            }
        )
    return rows
