"""Each observation study's progress, and the precision that it has reached."""

from dataclasses import asdict
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.clock import DAYS_A_YEAR, to_datetime
from reliability.engine import Context, job
from reliability.engine.months import day_begins
from reliability.history import History
from reliability.history.figures import restoration_hours
from reliability.history.history import hours_per_unit
from reliability.models.studies import Plan, Study
from reliability.stats.arrays import floats
from reliability.stats.curves import thin
from reliability.stats.observation import renews, study_progress, unavailability_precision
from reliability.stats.rates import dispersion, inherent_availability, mtbf

CHART_POINTS = 200


@job("studies")
def studies(context: Context) -> dict[str, Any]:
    """Key "" holds every study's figures, and each study's own key its vehicles and parts too."""
    history = context.history
    summaries, results = {}, {}
    for study in Study.objects.filter(model=context.model):
        summary, details = _follow(history, study)
        summaries[str(study.pk)], results[str(study.pk)] = summary, summary | details
    running = history.vehicles[~history.vehicles["retired"].astype(bool)]
    usage_per_year = running["daily_usage"].mean() * DAYS_A_YEAR
    return {"": {"usage_per_year": usage_per_year, "studies": summaries}, **results}


def _follow(history: History, study: Study) -> tuple[dict[str, Any], dict[str, Any]]:
    sizing, named = study.sizing, set(study.components.values_list("pk", flat=True))
    watched = _windows(history, study)
    cards = _counted_cards(history, watched, named)
    if not renews(study.plan):
        cards = cards[~cards["vehicle"].duplicated()]
        failed_at = cards.set_index("vehicle")["usage"].reindex(watched.index)
        watched["end"] = failed_at.fillna(watched["end"])
    run = (watched["end"] - watched["start"]).clip(lower=0).to_numpy(float)
    failures = floats(cards["vehicle"].value_counts().reindex(watched.index, fill_value=0))
    scatter = dispersion(failures, run) if renews(study.plan) else 1.0
    progress = study_progress(
        study.plan,
        sizing,
        study.confidence,
        failures=failures,
        run=run,
        limit=watched["limit"].to_numpy(float),
        closed=watched["retired"].to_numpy(bool),
        dispersion=scatter,
    )
    estimate = mtbf(run.sum(), len(cards), dispersion=scatter)
    hours = cards["hours"].dropna().to_numpy(float)
    summary = {
        **asdict(progress),
        "precision_reached": progress.precision is not None and progress.precision <= study.error,
        "vehicles": len(watched),
        "exposure": run.sum(),
        "failures": len(cards),
        "mtbf": estimate.to_dict(),
        "availability": inherent_availability(
            estimate, hours_per_unit(history.model), hours
        ).to_dict(),
        "availability_precision": (
            unavailability_precision(max(len(cards) / scatter, 1), len(hours), study.confidence)
            if hours.any()
            else None
        ),
    }
    times = np.sort(cards["time"].to_numpy(float))
    parts = cards["component"].value_counts()
    return summary, {
        "timeline": [
            {"date": to_datetime(times[i]).date(), "failures": i + 1}
            for i in thin(len(times), CHART_POINTS)
        ],
        "components": [
            {"id": part.id, "component": part.code, "name": part.name}
            | {"failures": (count := int(parts.get(part.id, 0)))}
            | {"mtbf": mtbf(run.sum(), count, dispersion=scatter).to_dict()}
            for part in history.components.values()
            if part.id in named or (named and part.id in parts)
        ],
        "enrolled": [
            {"vehicle": vehicle, "exposure": usage, "failures": int(count)}
            for vehicle, usage, count in zip(watched.index, run, failures, strict=True)
        ],
    }


def _windows(history: History, study: Study) -> pd.DataFrame:
    """For each enrolled vehicle, the times and usages between which it is observed."""
    rows = list(study.enrolments.filter(vehicle__in=history.vehicles.index.tolist()).order_by("pk"))
    watched = history.vehicles.loc[[row.vehicle_id for row in rows], ["depot", "retired"]]
    ids, depots = watched.index.to_numpy(), watched["depot"]
    watched["since"] = day_begins(
        history, [max(row.enrolled_on, study.started_on) for row in rows], depots
    )
    watched["until"] = np.inf
    if study.stopped_on:
        watched["until"] = day_begins(history, study.stopped_on + timedelta(days=1), depots)
    watched["limit"] = np.inf
    if study.plan[-1] in "Tz":
        usual, own = study.sizing.usage, study.plan == Plan.NUZ
        watched["limit"] = [(own and row.usage_limit) or usual for row in rows]
    watched["start"] = history.usage_at(ids, watched["since"])
    watched["last"] = watched["start"] + watched["limit"]
    watched["end"] = np.minimum(history.usage_at(ids, watched["until"]), watched["last"])
    return watched


def _counted_cards(history: History, watched: pd.DataFrame, named: set[int]) -> pd.DataFrame:
    """The failures that the study counts, in order of usage, each with its `hours` to restore."""
    cards = history.cards.join(watched[["since", "until", "last"]], on="vehicle", how="inner")
    cards = cards[
        (cards["time"] >= cards["since"])
        & (cards["time"] < cards["until"])
        & (cards["usage"] <= cards["last"])
    ].sort_values(["vehicle", "usage"], kind="stable")
    if named:
        cards = cards[cards["component_failure"] & cards["component"].isin(_within(history, named))]
        return cards.assign(hours=cards["restoration_hours"].mask(cards["open"]))
    hours = restoration_hours(cards)
    cards = cards[cards["vehicle_failure"]]
    return cards.assign(hours=cards["stop_number"].map(hours))


def _within(history: History, component_ids: set[int]) -> set[int]:
    """Those components and everything that is part of them."""
    parts = [history.components[pk] for pk in component_ids if pk in history.components]
    children = {child for part in parts for child in part.children}
    return component_ids | _within(history, children) if children else component_ids
