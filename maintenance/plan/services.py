"""Where each vehicle's planned services fall, in usage."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fleet.codes import key_of
from maintenance.models.strategies import ServiceLevel
from reliability.history import History
from reliability.stats.arrays import Floats


@dataclass(frozen=True)
class ServiceGrid:
    """A model's levels, shortest first, and for each the usage at which each vehicle is due."""

    levels: tuple[ServiceLevel, ...]
    due: tuple[pd.Series, ...]

    @property
    def period(self) -> float | None:
        return self.levels[0].period if self.levels else None

    def next_service(self, vehicle_ids: ArrayLike, usages: ArrayLike) -> Floats:
        """Each vehicle's next service, seen from its present usage: an overdue one is now."""
        if not self.levels:
            return np.full(np.shape(vehicle_ids), np.nan)
        return np.maximum(self.due[0].reindex(np.asarray(vehicle_ids)).to_numpy(), usages)

    def next_after(self, vehicle_ids: ArrayLike, usages: ArrayLike) -> Floats:
        """The usage of each vehicle's first planned service after that usage."""
        usages = np.asarray(usages, dtype=float)
        first = self.next_service(vehicle_ids, usages)
        return np.where(first > usages, first, first + (self.period or np.nan))

    @property
    def hours_per_usage(self) -> float:
        """Service labour in the long run; a longer level stands in for a shorter one."""
        rates = np.array([1 / level.period for level in self.levels])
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

    end = history.vehicles["end"]
    due = []
    for index, level in enumerate(levels):
        last = done[rank >= index].groupby("vehicle")["usage"].max().reindex(end.index)
        # With none on record, the level is taken to have been kept at whole periods from new.
        due.append(last.fillna(np.floor(end / level.period) * level.period) + level.period)
    return ServiceGrid(levels, tuple(due))
