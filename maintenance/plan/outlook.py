"""Where each vehicle stands on the day that a plan or a forecast starts from."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from fleet.models.depots import Depot
from fleet.usage.clock import to_datetime
from maintenance.models.strategies import ServiceLevel
from reliability.history import History

YEAR = 365.0
# A model with no record for this long is a closed history, and is planned from its last record.
STOPPED_DAYS = 90
# A vehicle with no record for this long is taken to be out of use.
SILENT_DAYS = 365
# The plan is laid out in usage. Where hours or dates also make work due, a vehicle that stands
# is taken to creep on by this much a day, so that each day has a usage of its own.
CREEP = 1e-6


@dataclass(frozen=True)
class Outlook:
    """`vehicles`, by id: depot, rate (usage a day), today (the depot's, in days since 1970),
    usage (now), gap (the part of it that was run since the last record) and moment (now, in UTC).

    `origin` is the day on which the forecast begins, where that is known.
    """

    day: float
    vehicles: pd.DataFrame
    silent: int = 0
    stopped: bool = False
    origin: float | None = None


def from_today(history: History) -> Outlook:
    """Carry each vehicle on from its last record to today, at its recent rate."""
    vehicles = history.vehicles[~history.vehicles["retired"]]
    latest = vehicles["end_time"].max()
    stopped = bool(history.now - latest > STOPPED_DAYS)
    day = float(latest) if stopped else history.now
    idle = (day - vehicles["end_time"]).clip(lower=0).fillna(0.0)
    heard = idle <= SILENT_DAYS
    frame = _frame(history, day + vehicles["depot"].map(zone_offsets(day)), idle).assign(moment=day)
    return Outlook(day, frame[heard], int((~heard).sum()), stopped)


def from_last_records(history: History) -> Outlook:
    """Take each vehicle as its own last record left it."""
    vehicles = history.vehicles[~history.vehicles["retired"]]
    last = vehicles["end_time"].fillna(history.now)
    return Outlook(history.now, _frame(history, last, 0.0).assign(moment=last))


def daily_rates(history: History) -> pd.Series:
    rates = history.vehicles["daily_usage"].fillna(0.0)
    if rates.all():
        return rates
    timed = ServiceLevel.objects.filter(model=history.model)
    timed = timed.exclude(period_hours=None, period_months=None)
    apart = any(history.of(pk) is not history for pk in history.components)
    return rates.clip(lower=CREEP) if apart or timed.exists() else rates


def yearly_usage(history: History, outlook: Outlook) -> float:
    """That of the vehicles in service, in the history's unit."""
    return float(history.vehicles["daily_usage"][outlook.vehicles.index].sum()) * YEAR


def zone_offsets(day: float) -> dict[int, float]:
    """How far ahead of UTC each depot's clock is on that day, in days."""
    moment = to_datetime(day)
    return {
        depot.pk: (moment.astimezone(depot.zone).utcoffset() or timedelta()) / timedelta(days=1)
        for depot in Depot.objects.all()
    }


def to_date(day: float) -> date:
    return to_datetime(np.floor(day)).date()


def _frame(history: History, today: pd.Series, idle: pd.Series | float) -> pd.DataFrame:
    vehicles, rate = history.vehicles.loc[today.index], daily_rates(history)[today.index]
    return pd.DataFrame(
        {
            "depot": vehicles["depot"],
            "rate": rate,
            "today": today.astype(float),
            "gap": rate * idle,
            "usage": vehicles["end"].fillna(0.0) + rate * idle,
        }
    )
