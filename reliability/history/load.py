"""Builds a model's history from the database."""

from dataclasses import replace
from datetime import datetime
from functools import partial

import numpy as np
import pandas as pd
from django.db.models import QuerySet

from fleet.models.catalogue import Unit, VehicleModel
from fleet.models.choices import COUNTED_KINDS, ComponentStatus
from fleet.models.records import Transfer
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among, read_frame
from fleet.queries.frames import holds
from fleet.usage import units
from fleet.usage.logbook import Logbook, read_logbook, vehicle_logbook
from fleet.usage.trace import Trace
from reliability.history import periods
from reliability.history.counting import claims_list, with_counts, with_stops
from reliability.history.history import History
from reliability.history.tree import Part, read_tree

WORK_FIELDS = (
    *("component", "position", "supplier", "restored_at"),
    *("labour_hours", "extra_labour_hours", "cost", "part_off", "part_on"),
)
CARD_FIELDS = (
    *WORK_FIELDS,
    *("stop", "mode", "kind", "cause", "secondary", "remedy", "open", "warranty"),
    *("find_hours", "fix_hours", "damage_cost", "temperature", "load", "component_status"),
)
ACTION_FIELDS = (*WORK_FIELDS, "type", "level", "prevented")
# A vehicle's recent pace is taken over a year, so that seasons cancel, and never over a few days.
RECENT_DAYS = 365
FEWEST_DAYS = 7


def load_history(model_id: int, as_of: datetime | None = None, *, keep: bool = False) -> History:
    """With `keep`, this process reads only the vehicles that have changed since it last did so."""
    model = VehicleModel.objects.get(pk=model_id)
    return _load_vehicles(model, Vehicle.objects.filter(model=model), as_of, keep=keep)


def _load_vehicles(
    model: VehicleModel, vehicles: QuerySet[Vehicle], as_of: datetime | None, *, keep: bool = False
) -> History:
    book = read_logbook(
        vehicles,
        model.unit,
        as_of=as_of,
        card_fields=CARD_FIELDS,
        action_fields=ACTION_FIELDS,
        keep_as=model.pk if keep else None,
    )
    return _load(model, book, as_of)


def vehicle_history(vehicle: Vehicle) -> History:
    book = vehicle_logbook(
        vehicle, vehicle.model.unit, card_fields=CARD_FIELDS, action_fields=ACTION_FIELDS
    )
    return _load(vehicle.model, book)


def present_ages(vehicle: Vehicle, component_id: int) -> dict[str, float | None]:
    """The age of the part at each position, in the component's unit or else the vehicle's own.

    None where it is unknown.
    """
    history = vehicle_history(vehicle).of(component_id)
    parts = history.parts[history.parts["component"] == component_id]
    factor = 1.0 if history.base else units.factor(vehicle.model.unit, vehicle.unit)
    ages = parts["age"] * (factor or np.nan)
    return {
        position: None if np.isnan(age) else float(age)
        for position, age in zip(parts["position"], ages, strict=True)
    }


def _load(model: VehicleModel, book: Logbook, as_of: datetime | None = None) -> History:
    moves = Transfer.objects.live().filter(among("vehicle", book.vehicles.index))
    transfers = read_frame(moves, "vehicle", "depot", time="date")
    named = np.union1d(book.cards["component"].unique(), book.actions["component"].unique())
    history = build_history(model, read_tree(model.pk, named.tolist()), book, transfers)
    return replace(history, load=partial(_load_vehicles, as_of=as_of))


def build_history(
    model: VehicleModel, tree: dict[int, Part], book: Logbook, transfers: pd.DataFrame
) -> History:
    held = periods.holdings(book.vehicles, transfers[transfers["time"] <= book.now])
    trace = book.trace()
    claims, others_missing = claims_list(book)
    only_failed = others_missing and not model.all_listed
    frame = _vehicles(book, trace, held).assign(**_markers(book, claims, only_failed))
    book = _with_usage(book, trace)
    return History(
        model=model,
        components=tree,
        logbook=book,
        curves=trace.curves,
        vehicles=frame,
        cards=with_counts(book.cards, frame),
        actions=book.actions[book.actions["observed"]].sort_values(["vehicle", "usage", "time"]),
        holdings=held,
        only_failed=only_failed,
        rebuild=lambda model, book: build_history(model, tree, book, transfers),
    )


def _with_usage(book: Logbook, trace: Trace) -> Logbook:
    frames, first = [], 0
    for frame in (book.readings, book.cards, book.actions):
        rows = slice(first, first := first + len(frame))
        derived = ("usage", "estimated", "doubt", "observed")
        frame = frame.assign(**{name: getattr(trace, name)[rows] for name in derived})
        frames.append(frame.rename(columns={"restored_at": "restored_time"}))
    readings, cards, actions = frames
    find, fix = cards["find_hours"], cards["fix_hours"]
    cards = cards.assign(
        counted=holds(cards["kind"], *COUNTED_KINDS) & ~cards["secondary"],
        inferred=holds(cards["component_status"], ComponentStatus.INFERRED),
        restoration_hours=find.add(fix, fill_value=0),
    )
    hours = 24 * (periods.back_in_service(cards, book.now) - cards["time"])
    cards = with_stops(cards.assign(downtime_hours=hours))
    return replace(book, readings=readings, cards=cards, actions=actions)


def _markers(book: Logbook, claims: bool, only_failed: bool) -> dict[str, np.ndarray]:
    """Whose first and last cards only mark where the usage on record begins and ends."""
    given = book.vehicles
    others = book.named_in(book.readings) | book.named_in(book.actions)
    only_cards = book.named_in(book.cards) & ~others
    only_cards &= book.unit != Unit.DAYS and not only_failed
    opens = only_cards & given["observed_from"].isna().to_numpy()
    # A vehicle watched from a known start up to its one claim did fail: without it none would.
    closes = opens if claims else only_cards
    return {"cards_only": opens | closes, "card_opens": opens, "card_closes": closes}


def _vehicles(book: Logbook, trace: Trace, held: pd.DataFrame) -> pd.DataFrame:
    given = book.vehicles
    in_days = book.unit == Unit.DAYS
    gone, dated = np.zeros(len(given), dtype=bool), np.ones(len(given), dtype=bool)
    if in_days:
        gone = book.presence.gone
        # The age of an original part is known only if the vehicle's own age is.
        aged = given["observed_from"].notna() & given["records_from"].notna() & ~book.presence.came
        dated = (given["in_service_on"].notna() | aged).to_numpy()
    from_new = (given["observed_from"] == 0) & (trace.start == 0) & dated
    in_service = book.midnight("in_service_on")
    retired_time = np.where(gone, trace.end_time, book.midnight("retired_on", "depot") + 1)
    return given[["code", "first_depot", "road_class", "climate", "load_factor"]].assign(
        depot=held.groupby("vehicle")["depot"].last().reindex(given.index).to_numpy(np.int64),
        start=trace.start,
        end=trace.end,
        start_time=trace.start_time,
        end_time=trace.end_time,
        exposure=trace.end - trace.start,
        in_service_time=np.where(np.isnan(in_service) & from_new, trace.start_time, in_service),
        retired_time=retired_time,
        retired=retired_time - 1 <= book.now,
        original_parts=(given["original_parts"] & dated) | from_new,
        gone=gone,
        daily_usage=1.0 if in_days else _recent_pace(trace),
    )


def _recent_pace(trace: Trace) -> np.ndarray:
    since = np.maximum(trace.start_time, trace.end_time - RECENT_DAYS)
    days = trace.end_time - since
    run = trace.end - trace.curves.usage_at(np.arange(len(since)), since)
    known = days >= FEWEST_DAYS
    pace = run / np.where(known, days, np.nan)
    return np.where(known, pace, np.median(pace[known]) if known.any() else np.nan)
