"""Adopted decisions: what was expected of each, and what has been saved."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from fleet.models.people import Actor
from fleet.usage.clock import to_days
from maintenance.decisions.writes import FOLLOW_UP
from maintenance.economics.bills import bills
from maintenance.models.decisions import Answer, Response
from maintenance.stats.savings import saved
from reliability.engine import read_all
from reliability.history import History
from reliability.history.periods import FAR
from reliability.stats import Estimate

YEAR = 365
LEAST_DAYS = 30

TOO_EARLY = gettext_noop("It takes 30 days of records after the decision.")
NOTHING_BEFORE = gettext_noop("There are no records of the year before the decision.")
NO_COSTS = gettext_noop("These records have no costs.")
SOLD = gettext_noop("What a new vehicle saves shows only over its life.")


def adopted(responses: QuerySet[Response]) -> list[Response]:
    """The latest adoption of each decision, unless it was taken back."""
    told = responses.filter(answer__in=[Answer.ADOPTED, Answer.REOPENED])
    latest = {response.identity: response for response in told}
    return [response for response in latest.values() if response.answer == Answer.ADOPTED]


def assess(history: History, responses: list[Response]) -> dict[str, Any]:
    work = bills(history)
    return {str(response.pk): _assess(history, work, response) for response in responses}


def _withheld(reason: str) -> dict[str, Any]:
    nothing = Estimate.withheld(reason).to_dict()
    return {"saved": nothing, "failures_avoided": nothing, "days": 0}


def _assess(history: History, work: pd.DataFrame, response: Response) -> dict[str, Any]:
    if response.source == "replace_vehicle":
        return _withheld(SOLD)
    day = to_days(response.created_at)
    runs, about = history.exposure_by([day - YEAR, day, FAR]), {"depot": response.depot_id}
    for name, pk in ({"vehicle": response.vehicle_id} if response.vehicle_id else about).items():
        if pk:
            runs, work = runs[runs[name] == pk], work[work[name] == pk]
    if response.component_id:
        work = work[work["component"] == response.component_id]
    before, since = np.bincount(runs["period"], runs["exposure"], 2)
    days = history.vehicles["end_time"][runs["vehicle"]].max() - day
    if not (since and days >= LEAST_DAYS):
        return _withheld(TOO_EARLY)
    if not before:
        return _withheld(NOTHING_BEFORE)
    work = work[work["time"] >= day - YEAR]
    later = (work["time"] >= day).to_numpy()
    money, failures = (
        saved(amounts[~later], amounts[later], since / before)
        for amounts in (work[name].to_numpy(float) for name in ("cost", "failure"))
    )
    money = money if work["cost"].any() else Estimate.withheld(NO_COSTS)
    return {"saved": money.to_dict(), "failures_avoided": failures.to_dict(), "days": days}


@dataclass(frozen=True)
class Outcome:
    response: Response
    saved: dict[str, Any]
    failures_avoided: dict[str, Any]
    # Of records since the decision.
    days: float

    @property
    def expected(self) -> float | None:
        """Over those days."""
        worth = self.response.worth
        return worth * self.days / YEAR if self.days and worth is not None else None


def followed_up(actor: Actor) -> list[Outcome]:
    """The newest first."""
    visible = Response.objects.restrict(actor)
    if not (found := adopted(visible.select_related("model", "component", "vehicle", "depot"))):
        return []
    results = {k: v for each in read_all(FOLLOW_UP).values() for k, v in (each.data or {}).items()}
    found.sort(key=lambda response: response.created_at, reverse=True)
    return [Outcome(each, **results.get(str(each.pk), _withheld(TOO_EARLY))) for each in found]


def totals(outcomes: list[Outcome]) -> dict[str, Any]:
    """Of decisions that concern the same cards, only the widest is added."""
    known = [each for each in outcomes if each.saved["value"] is not None]
    counted: list[Outcome] = []
    for each in sorted(known, key=lambda each: (len(_scope(each)), each.response.created_at)):
        if not any(_overlap(_scope(each), _scope(other)) for other in counted):
            counted.append(each)
    return {
        "count": len(outcomes),
        "measured": len(counted),
        "expected": sum(each.expected or 0 for each in counted),
        "saved": sum(each.saved["value"] for each in counted),
    }


def _scope(outcome: Outcome) -> dict[str, int]:
    names = ("model_id", "component_id", "depot_id", "vehicle_id")
    return {name: pk for name in names if (pk := getattr(outcome.response, name))}


def _overlap(one: dict[str, int], other: dict[str, int]) -> bool:
    return all(other.get(name, pk) == pk for name, pk in one.items())
