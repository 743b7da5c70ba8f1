"""Stored economics, for pages and REST."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Count, Sum
from django.utils.translation import gettext as _

from fleet.models.people import Actor
from maintenance.economics.job import ECONOMICS
from maintenance.economics.life import NOT_BEFORE
from maintenance.models.economics import VehicleCost
from reliability.engine import read_all
from reliability.engine.store import shared

PLAN_YEARS = 5


@dataclass
class CapitalYear:
    """`year` 1 is the next 12 months."""

    year: int
    vehicles: int = 0
    price: float = 0.0
    resale: float = 0.0

    @property
    def net(self) -> float:
        return self.price - self.resale


def summaries(model_ids: Iterable[int] | None = None) -> dict[int, dict[str, Any]]:
    return {pk: s.data for pk, s in read_all(ECONOMICS, "", model_ids).items() if s.data}


def life_reason(summary: dict[str, Any]) -> str:
    """Why there is no economic life, in the active language."""
    if summary["not_before"]:
        return _(NOT_BEFORE) % {"years": summary["not_before"]}
    return _(summary["reason"]) if summary["reason"] else ""


def capital_plan(actor: Actor, models: dict[int, dict[str, Any]]) -> list[CapitalYear]:
    """The purchases that following the verdicts takes, at today's prices; empty for none."""
    plan = [CapitalYear(year) for year in range(1, PLAN_YEARS + 1)]
    priced = [pk for pk, summary in models.items() if "capital" in summary]
    due = VehicleCost.objects.restrict(actor).filter(model__in=priced, replace_in__lt=PLAN_YEARS)
    groups = due.values_list("model", "replace_in").annotate(Count("pk"), Sum("resale"))
    for model, first, count, resale in groups:
        capital, life = models[model]["capital"], models[model]["years"] or PLAN_YEARS
        # A short-lived successor is itself replaced within the plan.
        for year in plan[first::life]:
            year.vehicles += count
            year.price += count * capital["price"]
            year.resale += resale
            resale = count * capital["price"] * (1 - capital["resale_loss"]) ** life
    return plan if any(year.vehicles for year in plan) else []


def _by_depot(
    key: str, actor: Actor, model_ids: Iterable[int] | None
) -> Iterator[tuple[int, int, Any]]:
    """Model, depot and what the job stored for it, for the actor's depots."""
    allowed = None if actor is None else actor.depot_ids
    for model, stored in read_all(ECONOMICS, key, model_ids, decode=shared).items():
        for depot, sums in (stored.data or {}).items():
            if allowed is None or int(depot) in allowed:
                yield model, int(depot), sums


def work_by_depot(
    actor: Actor = None, model_ids: Iterable[int] | None = None
) -> dict[int, Counter[str]]:
    """The sums of `indicators`."""
    found: dict[int, Counter[str]] = defaultdict(Counter)
    for _model, depot, sums in _by_depot("work", actor, model_ids):
        found[depot].update(sums)
    return found


def work_sums(actor: Actor, model_ids: Iterable[int] | None = None) -> Counter[str]:
    return sum(work_by_depot(actor, model_ids).values(), Counter())


def part_sums(actor: Actor, model_ids: Iterable[int]) -> dict[tuple[int, int], tuple[float, int]]:
    """The spend and the failures of 12 months, by model and component."""
    rows: dict[int, list[Any]] = defaultdict(list)
    for model, _depot, parts in _by_depot("parts", actor, model_ids):
        rows[model] += parts
    found = {}
    for model, parts in rows.items():
        components, *columns = zip(*parts, strict=True)
        ids, place = np.unique(components, return_inverse=True)
        sums = (np.bincount(place, column).tolist() for column in columns)
        for component, spent, failures in zip(ids.tolist(), *sums, strict=True):
            found[model, component] = spent, round(failures)
    return found
