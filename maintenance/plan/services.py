"""Where each vehicle's planned services fall, in usage."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fleet.codes import key_of
from fleet.models.catalogue import Unit
from maintenance.models.strategies import ServiceLevel
from maintenance.plan.outlook import CREEP, YEAR, daily_rates
from reliability.history import History
from reliability.stats.arrays import Floats

MONTHS = "mo"


@dataclass(frozen=True)
class ServiceGrid:
    """A model's levels, shortest first, and for each the usage at which each vehicle is due.

    A level is due at whichever of its periods ends first. `units` says which that is: "" for the
    vehicle's own meter, "h" or MONTHS. `periods` is the usage that each vehicle runs between two.
    """

    levels: tuple[ServiceLevel, ...]
    due: tuple[pd.Series, ...]
    units: tuple[pd.Series, ...] = ()
    periods: tuple[pd.Series, ...] = ()

    @cached_property
    def usual_periods(self) -> list[float]:
        """Each level's, for the vehicle in the middle."""
        if not self.periods or self.periods[0].empty:
            return [level.period for level in self.levels]
        return [float(periods.median()) for periods in self.periods]

    @property
    def period(self) -> float | None:
        return self.usual_periods[0] if self.levels else None

    def period_of(self, vehicle_ids: ArrayLike) -> Floats:
        if not self.periods:
            return np.full(np.shape(vehicle_ids), self.period or np.nan)
        return self.periods[0].reindex(np.asarray(vehicle_ids)).to_numpy()

    def next_service(self, vehicle_ids: ArrayLike, usages: ArrayLike) -> Floats:
        """Each vehicle's next service, seen from its present usage: an overdue one is now."""
        if not self.levels:
            return np.full(np.shape(vehicle_ids), np.nan)
        return np.maximum(self.due[0].reindex(np.asarray(vehicle_ids)).to_numpy(), usages)

    def next_after(self, vehicle_ids: ArrayLike, usages: ArrayLike) -> Floats:
        """The usage of each vehicle's first planned service after that usage."""
        usages = np.asarray(usages, dtype=float)
        first = self.next_service(vehicle_ids, usages)
        return np.where(first > usages, first, first + self.period_of(vehicle_ids))

    @property
    def hours_per_usage(self) -> float:
        """Service labour in the long run; a longer level stands in for a shorter one."""
        rates = 1 / np.array(self.usual_periods)
        hours = np.array([level.labour_hours or 0.0 for level in self.levels])
        return float(hours @ -np.diff(rates, append=0.0))


def service_grid(history: History) -> ServiceGrid:
    levels = tuple(ServiceLevel.objects.filter(model=history.model))
    if not levels:
        return ServiceGrid((), ())
    actions = history.actions
    whole = (actions["component"] == 0) | (actions["level"] != "")
    done = actions[actions["type"].isin(["service", "overhaul"]) & whole]
    ranks = {key_of(level.code): rank for rank, level in enumerate(levels)}
    named = {code: ranks.get(key_of(code), 0) for code in done["level"].unique()}
    rank = done["level"].map(named).to_numpy(dtype=int)
    overhaul = next((i for i, level in enumerate(levels) if level.overhaul), len(levels) - 1)
    rank = np.where(done["type"] == "overhaul", np.maximum(rank, overhaul), rank)

    each = (_first_due(history, level, done[rank >= at]) for at, level in enumerate(levels))
    return ServiceGrid(levels, *zip(*each, strict=True))


def _first_due(
    history: History, level: ServiceLevel, done: pd.DataFrame
) -> tuple[pd.Series, pd.Series, pd.Series]:
    """For each vehicle: the usage at which the level is due, by what, and its period in usage."""
    vehicles = history.vehicles
    due = _due_by_meter(vehicles, done.groupby("vehicle")["usage"].max(), level.period)
    unit, period = pd.Series("", vehicles.index), pd.Series(level.period, vehicles.index)
    clocks: dict[str, tuple[pd.Series, pd.Series | float]] = {}
    if level.period_hours:
        clocks[Unit.HOURS.value] = _by_hours(history, done, level.period_hours)
    if level.period_months:
        clocks[MONTHS] = _by_months(history, done, level.period_months)
    for name, (day, days) in clocks.items():
        rate = daily_rates(history)
        ahead = day - vehicles["end_time"].fillna(history.now)
        usage = vehicles["end"].fillna(0.0) + rate * ahead
        sooner = usage < due.fillna(np.inf)
        due, unit = due.mask(sooner, usage), unit.mask(sooner, name)
        period = period.mask(rate * days < period, rate * days)
    return due, unit, period


def _due_by_meter(vehicles: pd.DataFrame, last: pd.Series, period: float) -> pd.Series:
    """With none on record, a level is taken to have been kept at whole periods from new."""
    end = vehicles["end"]
    return last.reindex(end.index).fillna(np.floor(end / period) * period) + period


def _by_hours(history: History, done: pd.DataFrame, period: float) -> tuple[pd.Series, pd.Series]:
    """The day on which each vehicle's hours make the level due, and the days that they take."""
    hours = history.counted_in(Unit.HOURS)
    vehicles = hours.vehicles
    # One that was done before the hours were first read has lasted at least since then.
    at = hours.actions["usage"].reindex(done.index).fillna(done["vehicle"].map(vehicles["start"]))
    due = _due_by_meter(vehicles, at.groupby(done["vehicle"]).max(), period)
    rate = vehicles["daily_usage"].fillna(0.0).clip(lower=CREEP)
    return vehicles["end_time"] + (due - vehicles["end"]) / rate, period / rate


def _by_months(history: History, done: pd.DataFrame, months: int) -> tuple[pd.Series, float]:
    """The same, by the depot's calendar."""
    vehicles, days = history.vehicles, months * YEAR / 12
    new = vehicles["in_service_time"].fillna(vehicles["start_time"])
    last = done.groupby("vehicle")["time"].max().reindex(vehicles.index)
    kept = np.floor((vehicles["end_time"] - new) / days).clip(lower=0).fillna(0)
    since, periods = last.fillna(new), kept.where(last.isna(), 0) + 1
    offset = history.logbook.offsets(vehicles["depot"], since.to_numpy())
    dates = pd.to_datetime(np.floor(since + offset + CREEP), unit="D").to_numpy("datetime64[D]")
    month = dates.astype("datetime64[M]")
    later = month + (periods * months).to_numpy(np.int64)
    first, following = later.astype("datetime64[D]"), (later + 1).astype("datetime64[D]")
    day = np.minimum(first + (dates - month.astype("datetime64[D]")), following - 1)
    # At noon, so that no change of the clocks moves it to another day.
    noon = (day - np.datetime64(0, "D")) / np.timedelta64(1, "D") + 0.5 - offset
    return pd.Series(noon, vehicles.index), days
