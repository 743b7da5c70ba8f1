"""Each vehicle's costs and verdict, the model's economic life, and the workshop's indicators."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fleet.models.catalogue import Unit
from maintenance.economics.indicators import indicators
from maintenance.economics.life import NO_PRICE, Life, fit_life, lacking, withheld
from maintenance.economics.spending import parts_by_depot, spending, verdicts
from maintenance.forecast.log import NoForecast, read_log
from maintenance.models.economics import VehicleCost
from maintenance.plan.outlook import from_today, to_date
from maintenance.stats.economic_life import cost_per_year, likely_curves
from reliability.engine import Context, job
from reliability.engine.registry import model_keys
from reliability.history import History
from reliability.stats import NoFit

ECONOMICS = "economics"


@model_keys
def economic_life(context: Context) -> dict[str, Any]:
    """The report has the estimate alone, which is quick. Its bounds are left to the slow job."""
    if not context.model.price:
        return {"economic_life": withheld(NO_PRICE)}
    return {"economic_life": _life(context.history)[1]}


@job(ECONOMICS, daily=True, version=2)
def economics(context: Context) -> dict[str, Any]:
    history, model = context.history, context.model
    outlook, (life, summary) = from_today(history), _life(history)
    with suppress(NoForecast):
        outlook = replace(outlook, origin=read_log(history).origin)
    figures, cards = spending(history, outlook), history.logbook.cards
    if life:
        figures = figures.join(verdicts(life, outlook))
        summary |= _curve(life)
    rows = [
        VehicleCost(
            vehicle_id=vehicle, model=model, **{str(k): v for k, v in row.items() if pd.notna(v)}
        )
        for vehicle, row in zip(figures.index, figures.to_dict("records"), strict=True)
    ]

    def store() -> None:
        # A vehicle that has changed its model has a row of the other one.
        VehicleCost.objects.filter(model=model).delete()
        VehicleCost.objects.filter(vehicle__in=figures.index.tolist()).delete()
        VehicleCost.objects.bulk_create(rows, batch_size=1000, ignore_conflicts=True)

    context.on_store(store)
    # A window in days closes at the midnight after its last day.
    last_day = outlook.day - 0.5 * (outlook.stopped and history.unit == Unit.DAYS)
    records = {
        "as_of": to_date(last_day),
        "stopped": outlook.stopped,
        "peers": len(outlook.vehicles),
        "cards": len(cards),
        "unpriced": int(cards["cost"].isna().sum()),
        "unsorted": int((cards["component"] == 0).sum()),
        "lacking": lacking(history),
    }
    parts = parts_by_depot(history, outlook)
    return {"": summary | records, "parts": parts, **indicators(history, outlook)}


def _life(history: History) -> tuple[Life | None, dict[str, Any]]:
    try:
        life = fit_life(history)
    except NoFit as error:
        return None, withheld(error.reason)
    return life, life.summary()


def _curve(life: Life) -> dict[str, Any]:
    likely, running = likely_curves(life.capital, life.fit), life.fit.yearly
    lower, upper = np.quantile(likely, [0.025, 0.975], axis=0)
    first, last = np.quantile(likely.argmin(1) + 1, [0.025, 0.975], method="nearest").tolist()
    watched = life.fit.exposure.sum(0)
    columns = {
        "age": np.arange(1, len(running) + 1),
        "value": cost_per_year(life.capital, running),
        "lower": lower,
        "upper": upper,
        "running": running,
        "observed": life.fit.costs.sum(0) / np.where(watched > 0, watched, np.nan),
        "vehicles": (life.fit.exposure > 0).sum(0),
    }
    return {
        "curve": pd.DataFrame(columns).to_dict("records"),
        "years_bounds": [first, last if last < len(running) else None],
        "capital": life.capital,
    }
