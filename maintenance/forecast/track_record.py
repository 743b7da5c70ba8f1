"""The forecast as it would have been made at each past quarter, beside what then happened."""

import time
from datetime import date
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.usage.arrays import Floats
from fleet.usage.clock import to_days
from maintenance.forecast.log import Log, NoForecast, read_log
from maintenance.forecast.model import ModelForecast
from maintenance.forecast.reading import Estimate, cost_estimate, count_estimate
from maintenance.forecast.replay import context_before, marks_before
from maintenance.plan.outlook import to_date
from reliability.engine import Context
from reliability.stats.forecast import YEAR
from reliability.stats.forecast_bounds import LIKELY

SCORED = (3, YEAR)
FEWEST_SCORED = 4
FEWEST_PRICED = 0.5
# The forecast is called better, or worse, only by more than this share of the error.
MARGIN = 0.05
BETTER, ALIKE, WORSE, TOO_FEW = "better", "alike", "worse", "too_few"
NO_QUARTERS = gettext_noop(
    "A track record needs a year of records before a quarter, and all of that quarter's."
)

# By origin: its `mark`, and by months ahead [mean, variance] of failures and cost, if forecast.
Replays = dict[str, dict[str, Any]]


def track_record(
    context: Context, earlier: Replays | None = None, seconds: float = np.inf
) -> tuple[dict[str, Any], Replays]:
    """Those of the `earlier` replays whose records have not changed are used again.

    After `seconds` no more are made, and `waiting` counts the quarters that are left.
    """
    try:
        log = read_log(context.history)
    except NoForecast:
        return {"reason": NO_QUARTERS, "waiting": 0, "cost": None} | _summed([]), {}
    first, last = (pd.Timestamp(to_date(day)) for day in (log.start, log.end))
    starts = pd.date_range(
        first + pd.DateOffset(years=1), last - pd.DateOffset(months=3), freq="QS"
    )
    origins, began = [start.date() for start in starts[::-1]], time.monotonic()
    replays: Replays = {}
    in_time = True
    for origin, mark in zip(origins, marks_before(context.history, origins), strict=True):
        known = (earlier or {}).get(str(origin))
        if known and known["mark"] == mark:
            replays[str(origin)] = known
        elif in_time:
            replays[str(origin)] = {"mark": mark} | _replay(context, origin)
            in_time = time.monotonic() - began < seconds

    rows, costs = (_scores(log, replays, what) for what in ("failures", "cost"))
    record = {"reason": None if rows else NO_QUARTERS, "waiting": len(origins) - len(replays)}
    return record | _summed(rows) | {"cost": _summed(costs) if costs else None}, replays


def _replay(context: Context, origin: date) -> dict[str, Any]:
    try:
        past = ModelForecast(
            context_before(context.model.pk, origin, strict=context.strict), origin
        )
    except NoForecast:
        return {}
    replay = {}
    for months in SCORED:
        mean, cost = past.ahead(months)[-1], past.cost(months)
        replay[str(months)] = {
            "failures": [float(mean), float(mean + past.spread(months)[-1] * mean**2)],
            "cost": cost and [float(moment[-1]) for moment in cost],
        }
    return replay


def _scores(log: Log, replays: Replays, what: str) -> list[dict[str, Any]]:
    """A row for each forecast of `failures` or of `cost` whose period is over."""
    values = log.failures["share"].to_numpy() if what == "failures" else _costs(log.failures)
    rows = []
    for (origin, replay), months in product(sorted(replays.items()), SCORED):
        said, first = replay.get(str(months)), date.fromisoformat(origin)
        start, end = to_days(first), to_days((first + pd.DateOffset(months=months)).date())
        if values is None or not said or not said[what] or end > log.end:
            continue
        happened = round(log.between(start, end, values))
        wide, likely = (_estimate(said, what, level) for level in (0.95, LIKELY))
        rows.append(
            {
                "date_from": first,
                "date_to": to_date(end - 1),
                "months": months,
                "forecast": wide,
                "happened": happened,
                "same_rate": log.between(start - 365, start, values) * (end - start) / 365,
                "within": wide["lower"] <= happened <= wide["upper"],
                "within_80": likely["lower"] <= happened <= likely["upper"],
                "gap": bool((log.missing & (log.past[:-1] < end) & (log.past[1:] > start)).any()),
            }
        )
    return rows


def _costs(cards: pd.DataFrame) -> Floats | None:
    """A card with no cost stands at its component's mean. None where most cards have none."""
    cost = cards["cost"].astype(float)
    if not cost.notna().mean() > FEWEST_PRICED:
        return None
    usual = cost.groupby(cards["component"]).transform("mean").fillna(cost.mean())
    return np.asarray(cost.fillna(usual), dtype=float)


def _estimate(said: dict[str, Any], what: str, level: float) -> Estimate:
    failures = count_estimate(said["failures"], level)
    return failures if what == "failures" else cost_estimate(said["cost"], failures, level)


def _summed(rows: list[dict[str, Any]]) -> dict[str, Any]:
    ahead = {str(m): summary([row for row in rows if row["months"] == m]) for m in SCORED}
    return {"forecasts": rows, "ahead": ahead}


def summary(rows: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Mean absolute errors, and how often the bounds held."""
    if not rows:
        return None
    error = np.mean([abs(row["forecast"]["value"] - row["happened"]) for row in rows])
    plain = np.mean([abs(row["same_rate"] - row["happened"]) for row in rows])
    verdict = BETTER if error < (1 - MARGIN) * plain else ALIKE
    verdict = WORSE if error > (1 + MARGIN) * plain else verdict
    return {
        "forecasts": len(rows),
        "error": float(error),
        "same_rate_error": float(plain),
        "ratio": float(error / plain) if plain else None,
        "held": sum(row["within"] for row in rows),
        "held_80": sum(row["within_80"] for row in rows),
        "verdict": verdict if len(rows) >= FEWEST_SCORED else TOO_FEW,
    }
