"""Records that have a meter value and no date."""

import numpy as np
import pandas as pd

from fleet.models.choices import MeterStatus
from fleet.usage.clock import is_undated


def with_times(*frames: pd.DataFrame) -> list[pd.DataFrame]:
    """Where a vehicle has dated values too, its undated ones take their times from those."""
    if not any(is_undated(frame["time"]).any() for frame in frames):
        return list(frames)
    every = pd.concat([frame[["vehicle", "time", "meter"]] for frame in frames]).dropna()
    dated = dict(iter(every[~is_undated(every["time"])].groupby("vehicle")))
    placed = [frame.copy() for frame in frames]
    for frame in placed:
        undated = frame[is_undated(frame["time"]) & frame["meter"].notna()]
        for vehicle, own in undated.groupby("vehicle"):
            if (known := dated.get(vehicle)) is not None:
                line = np.sort(known["meter"]), np.sort(known["time"])
                frame.loc[own.index, "time"] = np.interp(own["meter"], *line)
                unjudged = own.index[own["meter_status"] == ""]
                frame.loc[unjudged, "meter_status"] = MeterStatus.CONFIRMED.value
    return placed
