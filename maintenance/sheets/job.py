"""What the cards say of repair work: its labour, and where the time goes."""

from typing import Any

import numpy as np
import pandas as pd

from fleet.models.choices import FailureKind
from reliability.engine import Context, job
from reliability.history import figures
from reliability.stats import Lives, kaplan_meier
from reliability.stats.restoration import SHORTEST, restoration_curve

JOB = "repair_work"
WHOLE_VEHICLE = "vehicle"


@job(JOB)
def repair_work(context: Context) -> dict[str, Any]:
    """Under "", means by component; under a component's id or WHOLE_VEHICLE, its V(t)."""
    history = context.history
    # An accident says nothing of the design.
    cards = history.cards[history.cards["kind"] != FailureKind.DAMAGE.value]
    components, curves = [], {WHOLE_VEHICLE: _restored_within(cards)}
    for component in sorted(set(cards["component"])):
        own, part = cards[cards["component"] == component], history.components.get(component)
        names = {"component": part.code if part else "", "name": part.name if part else ""}
        components.append({"id": component} | names | _labour(own) | _times(own))
        if part:
            curves[str(component)] = _restored_within(own)
    return {"": {"exposure": history.exposure, "components": components} | _times(cards), **curves}


def _labour(cards: pd.DataFrame) -> dict[str, Any]:
    """Means of the finished cards that give labour; they stand for the others too."""
    done = cards[~cards["open"] & cards["labour_hours"].notna()]
    split = done[done["extra_labour_hours"].notna()]
    return {
        "cards": int((~cards["marks_window"]).sum()),
        "labour_cards": len(done),
        "labour_hours": (done["labour_hours"] + done["extra_labour_hours"].fillna(0)).mean(),
        "split_cards": len(split),
        "main_hours": split["labour_hours"].mean(),
        "extra_hours": split["extra_labour_hours"].mean(),
    }


def _times(cards: pd.DataFrame) -> dict[str, Any]:
    """Means for one stop. Waiting is the rest of the time out of service."""
    hours = figures.restoration_hours(cards)
    timed = cards[cards["counted"] & ~cards["open"] & cards["restoration_hours"].notna()]
    stops = timed.groupby("stop_number")
    # A card dated only by its day or month does not tell how long the vehicle stood.
    exact = timed[timed["restored_time"].notna() & (timed["precision"] == "time")]
    stood = exact.groupby("stop_number")["downtime_hours"].max()
    return {
        "timed_cards": len(hours),
        "restoration_hours": hours.mean(),
        "find_hours": stops["find_hours"].sum().mean(),
        "fix_hours": stops["fix_hours"].sum().mean(),
        "waiting_cards": len(stood),
        "waiting_hours": (stood - hours[stood.index]).clip(lower=0).mean(),
    }


def _restored_within(cards: pd.DataFrame) -> dict[str, Any]:
    """V(t) for a chart, and every one of its steps, to be read off at any required time."""
    hours, done = figures.repair_times(cards[cards["counted"]])
    hours = np.maximum(np.round(hours, 2), SHORTEST)
    steps = np.unique(hours[done])
    still_down = kaplan_meier(Lives(hours, done))
    lower, upper = still_down.bounds(steps)
    return restoration_curve(hours, done) | {
        "steps": {
            "hours": steps,
            "value": 1 - still_down(steps),
            "lower": 1 - upper,
            "upper": 1 - lower,
        }
    }
