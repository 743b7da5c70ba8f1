"""Keeps the review queue: what in a model's records a person should look at."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fleet.models.catalogue import Unit
from fleet.models.review import Finding, FindingKind
from fleet.usage.clock import to_datetime
from fleet.usage.doubts import SET_ASIDE
from fleet.usage.vehicle import REASONS
from reliability.engine import Context, job
from reliability.history import History

SILENT_DAYS = 60

# Kind, vehicle, depot, record kind, record id, date and detail.
Entry = tuple[Any, ...]


@job("review", daily=True)
def review(context: Context) -> dict[str, Any]:
    history = context.history
    entries = [*_meters(history), *_cards(history), *_silent_vehicles(history)]
    context.on_store(partial(_replace_findings, history.model.pk, entries))
    return {"": {"findings": len(entries)}}


def _entries(kind: str, record_kind: str, records: pd.DataFrame, **details: Any) -> Iterator[Entry]:
    """`details` are columns of the frame. What someone has let stand is not listed again."""
    records = records[~records["reviewed"]]
    columns = (records[name].tolist() for name in ("vehicle", "depot", "time", *details.values()))
    for pk, vehicle, depot, time, *values in zip(records.index.tolist(), *columns, strict=True):
        detail = dict(zip(details, values, strict=True))
        yield kind, vehicle, depot, record_kind, pk, to_datetime(time), detail


def _meters(history: History) -> Iterator[Entry]:
    book = history.logbook
    frames = {"readings": book.readings, "failures": book.cards, "actions": book.actions}
    for name, frame in frames.items():
        frame = frame[frame["doubt"] > 0]
        frame = frame.assign(reason=frame["doubt"].map(REASONS))
        aside = frame["doubt"] >= SET_ASIDE
        details = {"meter": "meter", "reason": "reason"}
        # Only a verdict on the value itself settles one that is set aside.
        unsettled = frame[aside].assign(reviewed=False)
        yield from _entries(FindingKind.METER_SET_ASIDE, name, unsettled, **details)
        yield from _entries(FindingKind.METER_DISAGREES, name, frame[~aside], **details)


def _cards(history: History) -> Iterator[Entry]:
    every, cards = history.logbook.cards, history.cards
    repeats = _repeats(every, ["component", "position", "kind", "mode"])
    # Cards of one stop are meant to be alike, and cards with no component say too little.
    repeats = repeats[every["stop_number"][repeats["other"]].to_numpy() != repeats["stop_number"]]
    same_meter = every["meter"][repeats["other"]].fillna(-1).to_numpy() == repeats["meter"].fillna(
        -1
    )
    same_cost = every["cost"][repeats["other"]].fillna(0).to_numpy() == repeats["cost"].fillna(0)
    repeats = repeats[(repeats["component"] != 0) | (same_meter & same_cost)]
    yield from _entries(FindingKind.DUPLICATE, "failures", repeats, other="other")
    actions = _repeats(history.logbook.actions, ["component", "position", "type", "level", "cost"])
    yield from _entries(FindingKind.DUPLICATE, "actions", actions, other="other")
    readings = _repeats(history.logbook.readings, ["meter", "new_meter", "time"])
    yield from _entries(FindingKind.DUPLICATE, "readings", readings, other="other")

    instant = cards.loc[history.ledger.zero_age]
    shares_stop = cards.duplicated(["stop_number", "component", "position"])[instant.index]
    listed = instant.index.isin(repeats.index)
    yield from _entries(FindingKind.ZERO_AGE, "failures", instant[~shares_stop & ~listed])
    if history.components:
        yield from _entries(FindingKind.NO_COMPONENT, "failures", every[every["component"] == 0])
    yield from _entries(FindingKind.NO_POSITION, "failures", cards[history.unplaced])


def _repeats(records: pd.DataFrame, alike: list[str]) -> pd.DataFrame:
    """Records like one of their vehicle less than a day before, whose id is in `other`."""
    records = records.sort_values("time", kind="stable")
    keys = [records[name] for name in ("vehicle", *dict.fromkeys(alike))]
    earlier = pd.DataFrame({"other": records.index, "when": records["time"]}, index=records.index)
    earlier = earlier.groupby(keys, dropna=False, sort=False).shift()
    close = records["time"] - earlier["when"] < 0.95
    return records[close].assign(other=earlier["other"][close].astype(np.int64))


def _silent_vehicles(history: History) -> Iterator[Entry]:
    if history.unit == Unit.DAYS:
        return
    vehicles = history.vehicles[~history.vehicles["retired"]]
    vehicles = vehicles[~(vehicles["end_time"] > history.now - SILENT_DAYS)]
    columns = vehicles.index.tolist(), vehicles["depot"].tolist(), vehicles["end_time"].tolist()
    for vehicle, depot, time in zip(*columns, strict=True):
        date = None if np.isnan(time) else to_datetime(time)
        yield FindingKind.NO_RECENT_READING, vehicle, depot, "", None, date, {}


def _replace_findings(model_id: int, entries: list[Entry]) -> None:
    """Findings that still hold keep their rows, so that an open queue's buttons keep working."""
    fields = ("kind", "vehicle_id", "depot_id", "record_kind", "record_id", "date", "detail")

    def identity(entry: Entry) -> Entry:
        return *entry[:-1], tuple(sorted(entry[-1].items()))

    stored = Finding.objects.filter(model=model_id).values_list("pk", *fields)
    old = {identity(row[1:]): row[0] for row in stored}
    new = {identity(entry): entry for entry in entries}
    Finding.objects.filter(pk__in=[pk for key, pk in old.items() if key not in new]).delete()
    Finding.objects.bulk_create(
        (
            Finding(model_id=model_id, **dict(zip(fields, entry, strict=True)))
            for key, entry in new.items()
            if key not in old
        ),
        batch_size=2000,
    )
