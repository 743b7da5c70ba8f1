"""The forecast as it would have been made at each past quarter, beside what then happened."""

import time
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.usage.clock import to_days
from maintenance.forecast.log import Log, NoForecast, read_log
from maintenance.forecast.model import ModelForecast
from maintenance.forecast.replay import context_before, marks_before
from maintenance.plan.outlook import to_date
from reliability.engine import Context
from reliability.stats.forecast import YEAR
from reliability.stats.forecast_bounds import LIKELY, count_bounds

SCORED = (3, YEAR)
FEWEST_SCORED = 4
# The forecast is called better, or worse, only by more than this share of the error.
MARGIN = 0.05
BETTER, ALIKE, WORSE, TOO_FEW = "better", "alike", "worse", "too_few"
NO_QUARTERS = gettext_noop(
    "A track record needs a year of records before a quarter, and all of that quarter's."
)

# By origin: its `mark`, and [mean, c²] by months ahead; no figures where there was no forecast.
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
        return {"reason": NO_QUARTERS, "waiting": 0, "forecasts": [], "ahead": {}}, {}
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

    rows = [
        row
        for origin, replay in sorted(replays.items())
        for months in SCORED
        if str(months) in replay
        and (row := _score(log, date.fromisoformat(origin), months, *replay[str(months)]))
    ]
    record = {
        "reason": None if rows else NO_QUARTERS,
        "waiting": len(origins) - len(replays),
        "forecasts": rows,
        "ahead": {str(m): summary([row for row in rows if row["months"] == m]) for m in SCORED},
    }
    return record, replays


def _replay(context: Context, origin: date) -> dict[str, Any]:
    try:
        past = ModelForecast(
            context_before(context.model.pk, origin, strict=context.strict), origin
        )
    except NoForecast:
        return {}
    return {str(m): [float(past.ahead(m)[-1]), float(past.spread(m)[-1])] for m in SCORED}


def _score(log: Log, origin: date, months: int, mean: float, spread: float) -> dict[str, Any]:
    """Nothing for a period that is not over. One with a gap in its records is marked."""
    start, end = to_days(origin), to_days((origin + pd.DateOffset(months=months)).date())
    if end > log.end:
        return {}
    happened = round(log.between(start, end))
    (lower, upper), (low, high) = count_bounds(mean, spread), count_bounds(mean, spread, LIKELY)
    return {
        "date_from": origin,
        "date_to": to_date(end - 1),
        "months": months,
        "forecast": {"value": mean, "lower": int(lower), "upper": int(upper)},
        "happened": happened,
        "same_rate": log.between(start - 365, start) * (end - start) / 365,
        "within": bool(lower <= happened <= upper),
        "within_80": bool(low <= happened <= high),
        "gap": bool((log.missing & (log.past[:-1] < end) & (log.past[1:] > start)).any()),
    }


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
