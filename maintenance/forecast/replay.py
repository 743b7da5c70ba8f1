"""A model as it stood on a past day, and a mark of the records that were known by then."""

from datetime import date, datetime, time, timedelta

import numpy as np
import pandas as pd
from django.utils import timezone

from fleet.models.catalogue import Fitment
from fleet.models.depots import Depot
from fleet.usage.clock import to_days
from maintenance.models.strategies import Decision
from reliability.engine import Context
from reliability.history import History, load_history
from reliability.models.laws import LawChoice

# What a card or an action says, as against what is derived from all the records together.
STATED = (
    *("vehicle", "time", "meter", "meter_status", "reviewed", "new_meter", "component"),
    *("position", "stop", "kind", "secondary", "remedy", "component_status", "type", "cost"),
)


def context_before(model_id: int, day: date, *, strict: bool = True) -> Context:
    """The model as its records stood when that day began."""
    depots = Depot.objects.filter(vehicles__model=model_id).distinct()
    zones = {depot.zone for depot in depots} or {timezone.get_default_timezone()}
    midnight = max(datetime.combine(day, time(), zone) for zone in zones)
    return Context(load_history(model_id, midnight - timedelta(seconds=1)), strict=strict)


def marks_before(history: History, days: list[date]) -> list[str]:
    """For each day, a text that changes when what a forecast then rested on does."""
    book, model = history.logbook, history.model
    vehicles = book.vehicles.drop(columns=["depot", "file_to"])
    dated = [
        (frame["time"].to_numpy(), _hashes(frame[frame.columns.intersection(list(STATED))]))
        for frame in (book.readings, book.cards, book.actions)
    ]
    decisions = list(Decision.objects.filter(policy__model=model).values_list("pk", "decided_at"))
    choices = LawChoice.objects.filter(model=model).order_by("pk").values_list("component", "law")
    positions = {pk: part.positions for pk, part in history.components.items()}
    typed = Fitment.objects.filter(model=model).order_by("pk").values_list("failure_cost")
    chosen = repr((model.unit, positions, list(choices), list(typed)))
    settings = _hashes(pd.DataFrame([[chosen]])).sum()
    marks = []
    for day in days:
        # A day more allows for the depots' time zones.
        limit = to_days(day) + 1
        ends = {name: vehicles[name].clip(upper=limit) for name in ("retired_on", "complete_to")}
        roster = vehicles.assign(**ends).fillna(dict.fromkeys(ends, limit))
        sums = [hashes[times < limit].sum() for times, hashes in dated]
        sums += [settings, _hashes(roster[~(roster["in_service_on"] > limit)]).sum()]
        decided = max((pk for pk, at in decisions if to_days(at) < limit), default=0)
        marks.append(f"{np.array(sums, dtype=np.uint64).sum():x}-{decided}")
    return marks


def _hashes(frame: pd.DataFrame) -> np.ndarray:
    return pd.util.hash_pandas_object(frame).to_numpy()
