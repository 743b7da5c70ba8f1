"""Each measure's lives before and after, and what it has saved."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fleet.codes import key_of
from reliability.engine import Context, job
from reliability.engine.context import FAILED, why_withheld
from reliability.engine.months import day_begins
from reliability.history import History, as_lives
from reliability.models.measures import Measure, MeasureKind
from reliability.stats import Estimate, kaplan_meier
from reliability.stats.measures import BeforeAfter, before_and_after, economic_effect
from reliability.stats.text import gettext_noop

NOT_FITTED = gettext_noop("This model no longer carries the component.")
NO_COST = gettext_noop("The cost of a failure is not known. Enter it on the measure.")


@job("measures")
def measures(context: Context) -> dict[str, Any]:
    """Key "" holds every measure's figures, and each measure's own key its curves too."""
    results = {}
    for measure in Measure.objects.filter(model=context.model):
        results[str(measure.pk)] = _without_figures(FAILED)
        if measure.component_id not in context.history.components:
            results[str(measure.pk)] = _without_figures(NOT_FITTED)
            continue
        with context.contained(f"measure {measure.pk}"):
            results[str(measure.pk)] = _assess(context.history.of(measure.component_id), measure)
    light = {key: {**result, "survival": None} for key, result in results.items()}
    return {"": light, **results}


def _without_figures(reason: str) -> dict[str, Any]:
    figures = ("life_ratio", "failures_avoided", "economic_effect")
    return {"verdict": "unknown", **dict.fromkeys(figures, Estimate.withheld(reason).to_dict())}


def _assess(history: History, measure: Measure) -> dict[str, Any]:
    frame = history.lives_of(measure.component_id)
    if measure.depot_id:
        frame = frame[frame["depot"] == measure.depot_id]
    if measure.kind == MeasureKind.REPAIR_METHOD:
        frame = frame[~frame["first"]]
    after = _is_after(history, measure, frame)
    if reason := why_withheld(history, measure.component_id):
        result = BeforeAfter.withheld(reason, np.zeros_like(after))
    else:
        runs = _runs(frame[after])
        result = before_and_after(
            as_lives(frame),
            after,
            frame["first"].to_numpy(bool),
            runs["usage"].to_numpy(float),
            runs["first"].to_numpy(bool),
        )
    cost = _cost_per_failure(history, measure)
    effect = (
        Estimate.withheld(NO_COST)
        if cost is None
        else economic_effect(result.avoided, cost, measure.cost)
    )
    sides = {
        "before": as_lives(frame[result.compared & ~after]),
        "after": as_lives(frame[result.compared & after]),
    }
    curves = {side: kaplan_meier(lives) for side, lives in sides.items()}
    return {
        "verdict": result.verdict,
        "life_ratio": result.ratio.to_dict(),
        "log_rank": result.log_rank,
        "like_with_like": result.like_with_like,
        "failures_avoided": result.avoided.to_dict(),
        "cost_per_failure": cost,
        "economic_effect": effect.to_dict(),
        **{
            side: {
                "failures": lives.failures,
                "suspensions": lives.suspensions,
                "exposure": lives.exposure,
                "median": curves[side].median,
            }
            for side, lives in sides.items()
        },
        "survival": {side: curve.curve() for side, curve in curves.items()},
    }


def _is_after(history: History, measure: Measure, lives: pd.DataFrame) -> NDArray[np.bool_]:
    """An old part that is still running after the date stays a life "before"."""
    after = lives["start_time"] >= day_begins(history, measure.started_on, lives["depot"])
    if measure.supplier:
        after &= lives["supplier"].map(key_of) == key_of(measure.supplier)
    if measure.only_modified:
        actions = history.actions[history.actions["type"] == "modification"]
        modified = after & lives["start_action"].isin(actions.index)
        since = lives["start"].where(modified).groupby([lives["vehicle"], lives["position"]])
        after &= lives["start"] >= since.transform("min")
    return after.to_numpy(bool)


def _runs(lives: pd.DataFrame) -> pd.DataFrame:
    """Join each life that failed to the next at its position."""
    lives = lives.sort_values(["vehicle", "position", "start", "entry"])
    follows = lives.groupby(["vehicle", "position"])["failed"].shift(fill_value=False)
    runs = lives.assign(usage=lives["age"] - lives["entry"]).groupby((~follows).cumsum())
    return runs.agg(usage=("usage", "sum"), first=("first", "first"))


def _cost_per_failure(history: History, measure: Measure) -> float | None:
    if measure.cost_per_failure is not None:
        return measure.cost_per_failure
    if (cost := history.components[measure.component_id].failure_cost) is not None:
        return cost
    cards = history.cards
    cards = cards[cards["counted"] & (cards["component"] == measure.component_id)]
    costs = (cards["cost"] + cards["damage_cost"].fillna(0)).dropna()
    return float(costs.mean()) if len(costs) else None
