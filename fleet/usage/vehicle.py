"""One vehicle's usage, live and in its own unit, for forms."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.models.vehicles import Vehicle
from fleet.usage.clock import to_datetime, to_days
from fleet.usage.doubts import Doubt
from fleet.usage.logbook import Logbook, vehicle_logbook
from fleet.usage.trace import Trace

REASONS = {
    Doubt.ROLLED_OVER: gettext_noop("The value is taken to mean that the meter has rolled over."),
    Doubt.DISAGREES: gettext_noop(
        "The value disagrees with the readings around its date. It is used all the same."
    ),
    Doubt.SPIKE: gettext_noop(
        "The value jumps away from the readings before and after it. It is set aside until "
        "someone confirms or corrects it."
    ),
    Doubt.BACKWARDS: gettext_noop(
        "The value is out of order with the vehicle's other readings. It is set aside until "
        "someone corrects it or records a meter replacement."
    ),
    Doubt.LEAP: gettext_noop(
        "The value is further from the known usage than a vehicle can run in that time. It is "
        "set aside until someone confirms or corrects it."
    ),
    Doubt.OFF_PACE: gettext_noop(
        "The value does not fit the pace of the vehicle's other values. It is set aside until "
        "someone confirms or corrects it."
    ),
    Doubt.COPIED: gettext_noop(
        "The value repeats an earlier record's, though the meter has moved on since. It is set "
        "aside until someone confirms or corrects it."
    ),
}


def last_values(book: Logbook, trace: Trace) -> dict[int, tuple[float, float]]:
    """By vehicle, the time of the trusted value furthest on, and what the meter showed after it."""
    frames = book.readings, book.cards, book.actions
    vehicle, time = (np.concatenate([f[name] for f in frames]) for name in ("vehicle", "time"))
    shown = book.readings["new_meter"].fillna(book.readings["meter"])
    meter = np.r_[shown, book.cards["meter"], book.actions["meter"]]
    rows = np.flatnonzero(~trace.estimated & ~np.isnan(meter))
    rows = rows[np.lexsort((-meter[rows], time[rows], trace.usage[rows], vehicle[rows]))]
    lasts = rows[np.diff(vehicle[rows], append=-1) != 0]
    return {int(vehicle[row]): (time[row], float(meter[row])) for row in lasts}


@dataclass(frozen=True)
class VehicleUsage:
    logbook: Logbook

    @cached_property
    def _trace(self) -> Trace:
        return self.logbook.trace()

    @cached_property
    def _latest(self) -> tuple[float, float] | None:
        return next(iter(last_values(self.logbook, self._trace).values()), None)

    @property
    def last_meter(self) -> float | None:
        return self._latest[1] if self._latest else None

    @property
    def last_at(self) -> datetime | None:
        return to_datetime(self._latest[0]) if self._latest else None

    @property
    def usage(self) -> float | None:
        return None if np.isnan(self._trace.end_time[0]) else float(self._trace.end[0])

    def usage_at(self, moment: datetime) -> float | None:
        usage = self._trace.curves.usage_at(np.array([0]), np.array([to_days(moment)]))[0]
        return None if np.isnan(usage) else float(usage)

    def doubt(self, meter: float, moment: datetime) -> str | None:
        """Why a card with this meter value and time would be listed for review, if it would."""
        return REASONS.get(self._with_card(meter, moment).doubt[-1])

    def doubt_of(self, kind: str, pk: int) -> str | None:
        """Why the value of a stored record is listed for review, if it is."""
        book = self.logbook
        frames = {"readings": book.readings, "failures": book.cards, "actions": book.actions}
        doubts = dict(zip(frames, book.each_kind(self._trace.doubt), strict=True))
        own = doubts[kind][frames[kind].index == pk]
        return REASONS.get(own[0]) if len(own) else None

    def _with_card(self, meter: float, moment: datetime) -> Trace:
        vehicles = self.logbook.vehicles
        card = {
            "vehicle": vehicles.index[0],
            "depot": vehicles["depot"].iloc[0],
            "time": to_days(moment),
            "precision": "day",
            "meter": float(meter),
            "meter_status": "",
        }
        # Cards and actions are judged alike, and the actions come last in a trace.
        actions = pd.concat([self.logbook.actions, pd.DataFrame([card])])
        return replace(self.logbook, actions=actions).trace()


def vehicle_usage(vehicle: Vehicle) -> VehicleUsage:
    return VehicleUsage(vehicle_logbook(vehicle, vehicle.unit))
