"""A model's history counted by its second meter, or by the calendar."""

from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fleet.models.catalogue import Unit, VehicleModel
from fleet.queries.hours import hour_logbook, with_values
from fleet.usage.curves import Curves

if TYPE_CHECKING:
    from reliability.history.history import History

# A record with no hours, this long after the last known value, cannot be placed on that meter.
LATE_DAYS = 30


def in_hours(base: "History") -> "History":
    assert base.rebuild, "a history that was built can be built again"
    book = base.logbook
    none = pd.DataFrame({"meter": [], "meter_status": pd.Series(dtype=object)})
    hours = hour_logbook(book) or with_values(book, readings=none, cards=none, actions=none)
    twin = base.rebuild(model_in(base.model, Unit.HOURS.value), hours)
    # Parts may have been changed before the hours were first read.
    unseen = pd.concat(
        whole["vehicle"][~whole.index.isin(seen.index)]
        for whole, seen in ((base.cards, twin.cards), (base.actions, twin.actions))
    )
    read = (twin.vehicles["exposure"] > 0) | (base.vehicles["exposure"] == 0)
    original = base.vehicles["original_parts"] & read & ~base.vehicles.index.isin(unseen)
    return _beside(base, twin, twin.vehicles.assign(original_parts=original))


def in_days(base: "History") -> "History":
    vehicles, book = base.vehicles, base.logbook
    work = pd.concat([base.cards[["vehicle", "time"]], base.actions[["vehicle", "time"]]])
    times = work.groupby("vehicle")["time"].agg(["min", "max"]).reindex(vehicles.index)
    # A meter that was read at nought dates a new vehicle as well.
    unused = book.readings[book.readings["meter"] == 0].groupby("vehicle")["time"].min()
    new = unused.reindex(vehicles.index).where(lambda time: ~(time > times["min"]))
    in_service = vehicles["in_service_time"].fillna(new.where(vehicles["start"] == 0))
    start_time = pd.Series(np.fmax(np.fmin(vehicles["start_time"], times["min"]), in_service))
    end_time = pd.Series(np.fmax(np.fmax(vehicles["end_time"], times["max"]), start_time))
    origin = in_service.fillna(start_time)
    zero = _local(base, vehicles["first_depot"], origin)

    def days(owner: pd.Index | pd.Series, depot: pd.Series, time: pd.Series) -> np.ndarray:
        return np.nan_to_num(_local(base, depot, time) - zero[book.rows_of(owner)]).clip(0)

    def counted(records: pd.DataFrame) -> pd.DataFrame:
        usage = days(records["vehicle"], records["depot"], records["time"])
        return records.assign(usage=usage, estimated=False)

    start = days(vehicles.index, vehicles["first_depot"], start_time)
    end = np.maximum(days(vehicles.index, vehicles["depot"], end_time), start)
    known = np.flatnonzero(start_time.notna())
    knots = (np.c_[a, b][known].ravel() for a, b in ((start_time, end_time), (start, end)))
    twin = replace(
        base,
        model=model_in(base.model, Unit.DAYS.value),
        logbook=replace(
            book, unit=Unit.DAYS.value, cards=counted(book.cards), actions=counted(book.actions)
        ),
        curves=Curves(known.repeat(2), *knots),
        cards=counted(base.cards).sort_values(["vehicle", "usage"]),
        actions=counted(base.actions).sort_values(["vehicle", "usage"]),
    )
    windows = vehicles.assign(
        start=start,
        end=end,
        start_time=start_time,
        end_time=end_time,
        exposure=end - start,
        daily_usage=1.0,
        original_parts=vehicles["original_parts"] & in_service.notna(),
    )
    return _beside(base, twin, windows)


def _local(base: "History", depot: pd.Series, time: pd.Series) -> np.ndarray:
    """By the depot's clock, so that summer time leaves whole days whole."""
    local = time.to_numpy() + base.logbook.offsets(depot, time.to_numpy())
    return np.round(local, 6)


def model_in(model: VehicleModel, unit: str) -> VehicleModel:
    """For another unit, a copy that is never saved, without the figures in the model's own."""
    if unit == model.unit:
        return model
    model = copy(model)
    model.unit = unit
    model.normative_life = model.warranty_usage = model.mean_speed = None
    return model


def _beside(base: "History", twin: "History", vehicles: pd.DataFrame) -> "History":
    twin = replace(twin, vehicles=vehicles, base=base)
    if base.model.normative_life and (pace := twin.per_model_unit):
        twin.model.normative_life = base.model.normative_life * pace
    return twin


def recounted(events: pd.DataFrame, twin: "History") -> pd.DataFrame:
    """The same events at the same positions, at the twin's usage; -1 where it has none."""
    from_card = events["card"].to_numpy() != 0

    def column(name: str) -> np.ndarray:
        of_cards = twin.cards[name].astype(float).reindex(events["card"])
        of_actions = twin.actions[name].astype(float).reindex(events["action"])
        return np.where(from_card, of_cards, of_actions)

    usage, guessed = column("usage"), column("estimated") == 1
    last = twin.vehicles["end_time"].reindex(events["vehicle"]).to_numpy()
    late = guessed & (events["time"].to_numpy() > last + LATE_DAYS)
    return events.assign(
        usage=np.nan_to_num(usage, nan=-1),
        run=np.where(late, np.nan, usage),
        seen=~np.isnan(usage),
        # The part is known to have lasted until the last value, and no more is known of its age.
        censored=late,
        estimated=events["estimated"] | guessed,
    )
