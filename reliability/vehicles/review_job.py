"""Keeps the review queue: what in a model's records a person should look at."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.codes import key_of
from fleet.models.catalogue import Unit
from fleet.models.records import Action, Failure
from fleet.models.review import Finding, FindingKind
from fleet.queries.arrays import among
from fleet.queries.hours import has_hours
from fleet.usage.clock import is_undated, to_datetime
from fleet.usage.doubts import SET_ASIDE
from fleet.usage.vehicle import REASONS
from reliability.engine import Context, job
from reliability.history import History
from reliability.history.events import names_a_part
from reliability.sorting.pile import HAS_TEXT, UNSORTED, cards_of
from reliability.vehicles.part_findings import part_conflicts

SILENT_DAYS = 60
STRAY = gettext_noop(
    "It lies far from all the model's other records, so it does not set their span. Open the "
    "record to correct its date, or let it stand."
)

# Kind, vehicle, depot, record kind, record id, date and detail.
Entry = tuple[Any, ...]


@job("review", daily=True, version=2)
def review(context: Context) -> dict[str, Any]:
    history = context.history
    entries = [*_meters(history), *_cards(history), *_strays(history), *_silent_vehicles(history)]
    entries += [*_hour_meters(history), *_numbered_parts(history)]
    context.on_store(partial(_replace_findings, history.model.pk, entries))
    return {"": {"findings": len(entries)}}


def _entries(kind: str, record_kind: str, records: pd.DataFrame, **details: Any) -> Iterator[Entry]:
    """`details` are columns of the frame. What someone has let stand is not listed again."""
    records = records[~records["reviewed"]]
    columns = (records[name].tolist() for name in ("vehicle", "depot", "time", *details.values()))
    for pk, vehicle, depot, time, *values in zip(records.index.tolist(), *columns, strict=True):
        detail = dict(zip(details, values, strict=True))
        yield kind, vehicle, depot, record_kind, pk, to_datetime(time), detail


def _hour_meters(history: History) -> Iterator[Entry]:
    if history.unit != Unit.HOURS and has_hours(history.vehicles.index):
        kinds = FindingKind.HOURS_SET_ASIDE, FindingKind.HOURS_DISAGREE
        yield from _meters(history.counted_in(Unit.HOURS), *kinds)


def _numbered_parts(history: History) -> Iterator[Entry]:
    if "part_on" in history.events:
        yield from part_conflicts(history)
    loose = history.logbook.actions[history.logbook.actions["component"] == 0]
    yield from _entries(FindingKind.NO_COMPONENT, "actions", loose[names_a_part(loose)])


def _meters(
    history: History,
    set_aside: str = FindingKind.METER_SET_ASIDE,
    disagrees: str = FindingKind.METER_DISAGREES,
) -> Iterator[Entry]:
    book = history.logbook
    frames = {"readings": book.readings, "failures": book.cards, "actions": book.actions}
    for name, frame in frames.items():
        frame = frame[frame["doubt"] > 0]
        frame = frame.assign(reason=frame["doubt"].map(REASONS))
        aside = frame["doubt"] >= SET_ASIDE
        details = {"meter": "meter", "reason": "reason"}
        # Only a verdict on the value itself settles one that is set aside.
        unsettled = frame[aside].assign(reviewed=False)
        yield from _entries(set_aside, name, unsettled, **details)
        yield from _entries(disagrees, name, frame[~aside], **details)


def _strays(history: History) -> Iterator[Entry]:
    book = history.logbook
    _, cards, actions = book.each_kind(book.presence.stray)
    for name, frame in (("failures", book.cards[cards]), ("actions", book.actions[actions])):
        yield from _entries(
            FindingKind.STRAY_DATE, name, frame.assign(reason=STRAY), reason="reason"
        )


def _cards(history: History) -> Iterator[Entry]:
    every, cards = history.logbook.cards, history.cards
    repeats = _same_work(every, ["kind", "mode"], Failure, "symptom", "notes")
    # Cards of one stop are meant to be alike, and cards with no component say too little.
    repeats = repeats[every["stop_number"][repeats["other"]].to_numpy() != repeats["stop_number"]]
    same_meter = every["meter"][repeats["other"]].fillna(-1).to_numpy() == repeats["meter"].fillna(
        -1
    )
    same_cost = every["cost"][repeats["other"]].fillna(0).to_numpy() == repeats["cost"].fillna(0)
    repeats = repeats[(repeats["component"] != 0) | (same_meter & same_cost)]
    yield from _entries(FindingKind.DUPLICATE, "failures", repeats, other="other")
    alike = ["type", "level", "cost", "part_on"]
    actions = _same_work(history.logbook.actions, alike, Action, "notes")
    yield from _entries(FindingKind.DUPLICATE, "actions", actions, other="other")
    readings = _repeats(history.logbook.readings, ["meter", "new_meter", "time"])
    yield from _entries(FindingKind.DUPLICATE, "readings", readings, other="other")

    instant = cards.loc[history.ledger.zero_age]
    shares_stop = cards.duplicated(["stop_number", "component", "position"])[instant.index]
    listed = instant.index.isin(repeats.index)
    yield from _entries(FindingKind.ZERO_AGE, "failures", instant[~shares_stop & ~listed])
    if history.components:
        # Cards with text are sorted by the group, on a page of their own.
        mute = cards_of(history.model.pk).filter(UNSORTED, ~HAS_TEXT).values_list("pk", flat=True)
        yield from _entries(FindingKind.NO_COMPONENT, "failures", every[every.index.isin(mute)])
    yield from _entries(FindingKind.NO_POSITION, "failures", cards[history.unplaced])


def _same_work(records: pd.DataFrame, alike: list[str], model: Any, *texts: str) -> pd.DataFrame:
    """Repeats that their texts do not tell apart. Only the texts of those in doubt are read."""
    alike = ["component", "position", *alike]
    near = _repeats(records, alike)
    if near.empty:
        return near
    ids = np.union1d(near.index, near["other"])
    rows = model.objects.filter(among("pk", ids)).values_list("pk", "source", "external_id", *texts)
    words = {pk: key_of(" ".join(" ".join(text).split())) for pk, _, _, *text in rows}
    numbered = {pk: source for pk, source, number, *_ in rows if number}
    worded = records.loc[[pk for pk in ids if words[pk]]]
    same = _repeats(worded.assign(words=worded.index.map(words)), [*alike, "words"])

    def may_repeat(pk: int, other: int, component: int) -> bool:
        # Two orders of one system that name no component have nothing in common but their day.
        two_orders = pk in numbered and numbered[pk] == numbered.get(other) and not component
        return not (words[pk] and words[other]) and not two_orders

    unworded = list(map(may_repeat, near.index, near["other"], near["component"]))
    return pd.concat([same[near.columns], near[unworded].drop(same.index, errors="ignore")])


def _repeats(records: pd.DataFrame, alike: list[str]) -> pd.DataFrame:
    """Records like one of their vehicle less than a day before, whose id is in `other`."""
    records = records.sort_values("time", kind="stable")
    keys = [records[name] for name in ("vehicle", *dict.fromkeys(alike))]
    # Records with no date are told apart by their meters.
    keys.append(records["meter"].where(is_undated(records["time"])))
    earlier = pd.DataFrame({"other": records.index, "when": records["time"]}, index=records.index)
    earlier = earlier.groupby(keys, dropna=False, sort=False).shift()
    close = records["time"] - earlier["when"] < 0.95
    return records[close].assign(other=earlier["other"][close].astype(np.int64))


def _silent_vehicles(history: History) -> Iterator[Entry]:
    if history.unit == Unit.DAYS or history.undated:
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
