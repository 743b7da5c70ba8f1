"""What the model and component pages show beyond the report: checks, modes, trends and V(t)."""

from typing import Any

import numpy as np
import pandas as pd

from fleet.models.catalogue import Unit
from reliability.engine import Context, job, read_keys
from reliability.history import History
from reliability.history.figures import repair_times
from reliability.stats import Lives, rates
from reliability.stats.arrays import Flags
from reliability.stats.diagnostics import analyse_modes, diagnose
from reliability.stats.homogeneity import log_rank
from reliability.stats.recurrent import Histories, failure_flow, mean_cumulative, trend
from reliability.stats.restoration import restoration_curve

DETAILS = "details"
CARD_COLUMNS = [
    *("vehicle", "component", "time", "usage", "cost", "restoration_hours", "stop_number"),
    *("counted", "open", "component_failure", "vehicle_failure"),
]


def add_details(report: dict[str, Any], model_id: int) -> None:
    """Put this job's results into a whole report, under `details` there and in each component."""
    stored = read_keys(model_id, DETAILS)
    report["details"] = stored.data.get("")
    report["details_stale"] = stored.stale
    for component in report["components"]:
        component["details"] = stored.data.get(str(component["id"]))


@job(DETAILS, version=2)
def details(context: Context) -> dict[str, Any]:
    history = context.history
    cards = history.cards[CARD_COLUMNS]
    rows = cards.groupby("component").indices
    prevented = history.actions["component"][history.actions["prevented"]].value_counts()

    def component(component_id: int) -> dict[str, Any]:
        own, counted = cards.iloc[rows.get(component_id, [])], context.of(component_id)
        if counted is not context:
            recounted = counted.history.cards
            own = recounted[recounted["component"] == component_id]
        saved = int(prevented.get(component_id, 0))
        return {
            **_repairs(counted.history, own, "component_failure", saved),
            **_lives(counted, component_id),
        }

    return {
        "": _repairs(history, cards, "vehicle_failure", int(prevented.sum())),
        **context.each_component(component),
    }


def _lives(context: Context, component_id: int) -> dict[str, Any]:
    frame = context.history.lives_of(component_id)
    first, modes = frame["first"].to_numpy(), frame["mode"].to_numpy()
    found = {}
    for which, rows in {"all": np.ones_like(first), "first": first, "later": ~first}.items():
        lives, life = context.lives(component_id, which), context.life(component_id, which)
        found[which] = diagnose(lives, life, every_law=which == "all")
        # With no law for them all, there is none for a mode either.
        found[which]["modes"] = analyse_modes(lives, modes[rows]) if life["best"] else []
    comparable = all(context.life(component_id, which)["best"] for which in ("first", "later"))
    test = _first_against_later(context.lives(component_id), first) if comparable else None
    return {"lives": found, "first_against_later": test}


def _first_against_later(lives: Lives, first: Flags) -> dict[str, Any]:
    found = log_rank(lives, first.astype(np.intp))
    return {"p_value": found.test.p_value, "later_sooner": found.observed[0] > found.expected[0]}


def _repairs(history: History, cards: pd.DataFrame, counts: str, prevented: int) -> dict[str, Any]:
    """`counts` names the column that marks one card of each failure."""
    vehicles, failures = history.vehicles, cards[cards[counts]]
    counted = cards[cards["counted"]]
    by_stop = counted["cost"].groupby(counted["stop_number"]).sum(min_count=1)
    cost = by_stop.reindex(failures["stop_number"]).to_numpy()
    unit = vehicles.index.get_indexer(pd.Index(failures["vehicle"]))
    histories = Histories(vehicles["start"], vehicles["end"], unit, failures["usage"], cost)
    costed = bool(np.nansum(cost) > 0)
    return {
        "failures": len(failures),
        "mean_cumulative": mean_cumulative(histories).curve(),
        "mean_cumulative_cost": mean_cumulative(histories, cost=True).curve() if costed else [],
        "uncosted": int(np.isnan(cost).sum()),
        "flow": failure_flow(histories),
        "trend": trend(histories),
        # In days, a vehicle with no date of entry into service is only as old as its records.
        "ageless": history.unit == Unit.DAYS and vehicles["in_service_time"].isna().mean() > 0.5,
        "restoration": restoration_curve(*repair_times(counted)),
        "prevented": prevented,
        "prevention": rates.prevention_coefficient(prevented, len(failures)).to_dict(),
    }
