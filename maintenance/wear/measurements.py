"""A model's measurements, each placed at its vehicle's usage and among that position's parts."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fleet.codes import key_of
from fleet.models.catalogue import Unit
from fleet.models.records import Measurement
from fleet.queries.arrays import read_frame
from fleet.usage.arrays import Flags, Floats
from fleet.usage.clock import to_datetime
from fleet.usage.logbook import METERED_FIELDS
from reliability.history import History

Slot = tuple[int, int, str]


@dataclass(frozen=True)
class Fittings:
    """When the parts of one position were fitted. `from_new`: the first is of known age."""

    usage: Floats
    time: Floats
    from_new: bool

    def aligned(self, usage: Floats, time: Floats, estimated: Flags) -> Floats:
        """A measurement with no meter value, on the day of a replacement, is made at it."""
        if not self.usage.size:
            return usage
        gaps = np.nan_to_num(np.abs(time[:, None] - self.time), nan=np.inf)
        same_day = estimated & (gaps.min(axis=1) < 1)
        return np.where(same_day, self.usage[gaps.argmin(axis=1)], usage)


def read_measurements(history: History) -> pd.DataFrame:
    """vehicle, component, parameter, position, time, value, usage and estimated, by id.

    Usage is NaN where nothing places the measurement. Position is as the catalogue spells it,
    and None where the component has several and the measurement names none of them.
    """
    rows = Measurement.objects.live().filter(
        vehicle__in=history.vehicles.index.tolist(),
        component__in=list(history.components),
        date__lte=to_datetime(history.now + 1 / 1440),
    )
    fields = (*METERED_FIELDS, "component", "parameter", "position", "value")
    frame = read_frame(rows, *fields, time="date")
    if frame.empty:
        return frame.assign(usage=0.0, estimated=False)
    usage, estimated = _usage(history, frame)
    named = list(zip(frame["component"], frame["position"], strict=True))
    places = {key: _position(history.components[key[0]].positions, key[1]) for key in set(named)}
    position = pd.Series([places[key] for key in named], index=frame.index, dtype=object)
    return frame.assign(usage=usage, estimated=estimated, position=position)


def read_fittings(history: History, components: set[int]) -> dict[Slot, Fittings]:
    columns = ["vehicle", "component", "position", "start", "start_time", "first"]
    fitted: dict[Slot, dict[float, float]] = defaultdict(dict)
    for frame in (history.lives, history.parts):
        own = frame.loc[frame["component"].isin(components), columns]
        for vehicle, component, position, start, time, first in own.itertuples(index=False):
            starts = fitted[vehicle, component, position]
            if not first and not np.isnan(start):
                starts[start] = time
    original = history.vehicles["original_parts"].to_dict()
    return {
        slot: Fittings(np.array(list(starts)), np.array(list(starts.values())), original[slot[0]])
        for slot, starts in fitted.items()
    }


def _position(positions: tuple[str, ...], name: str) -> str | None:
    if len(positions) == 1:
        return positions[0]
    return next((known for known in positions if key_of(known) == key_of(name)), None)


def _usage(history: History, frame: pd.DataFrame) -> tuple[Floats, Flags]:
    vehicles = history.vehicles.loc[frame["vehicle"]]
    time = frame["time"].to_numpy()
    if history.unit == Unit.DAYS:
        since = time - vehicles["start_time"].to_numpy()
        # A vehicle with no other record is counted from its first measurement.
        own = time - frame.groupby("vehicle")["time"].transform("min").to_numpy()
        usage = np.where(np.isnan(since), own, vehicles["start"].to_numpy() + since)
        return usage, np.ones(len(frame), dtype=bool)

    # Their meter values are read, and doubted, as those of actions are; actions come last.
    book, shared = history.logbook, [*METERED_FIELDS, "time"]
    trace = replace(book, actions=pd.concat([book.actions[shared], frame[shared]])).trace()
    usage, estimated = trace.usage[-len(frame) :], trace.estimated[-len(frame) :]
    rows = book.rows_of(frame["vehicle"])
    # Past the last reading a vehicle is taken to keep its recent pace.
    beyond = np.maximum(time - trace.end_time[rows], 0) * vehicles["daily_usage"].to_numpy()
    usage = usage + np.where(estimated, np.nan_to_num(beyond), 0)
    too_early = estimated & (time + 1 <= trace.start_time[rows]) & (usage > 0)
    return np.where(too_early, np.nan, usage), estimated
