"""The failures that ageing alone would bring, by depot. A rise that it explains is no news."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fleet.usage.arrays import Ints, run_starts, sort_order
from reliability.engine.context import why_withheld
from reliability.history import History
from reliability.history.periods import FAR
from reliability.stats import Lives, analyse_lives
from reliability.stats.fit import WEAK_BELOW
from reliability.stats.surveillance import Forecast, from_lives

# Ages are used where lives of known age cover this share of the recent usage.
LEAST_KNOWN = 0.8


@dataclass(frozen=True)
class Ageing:
    """Forecasts of the time after `since`, with a place for each depot and a last one for all.

    The laws are fitted to the time before, so that a bad batch cannot excuse itself.
    """

    history: History
    depots: Ints
    since: float

    @cached_property
    def _usage_then(self) -> pd.Series:
        """Each vehicle's usage when the recent period began; NaN where none is known."""
        vehicles = self.history.vehicles
        usage = self.history.usage_at(vehicles.index, self.since)
        joined_since = vehicles["start_time"] >= self.since
        return pd.Series(np.where(joined_since, vehicles["start"], usage), index=vehicles.index)

    @cached_property
    def _runs(self) -> pd.DataFrame:
        return self.history.exposure_by([self.since, FAR])

    def of_parts(self, component_id: int) -> Forecast | None:
        """From the parts' ages; None where those are unknown, or have not mattered so far."""
        if why_withheld(self.history, component_id):
            return None
        lives = self.history.lives_of(component_id)
        entry, age, failed, first = (
            lives[n].to_numpy() for n in ("entry", "age", "failed", "first")
        )
        then = (lives["vehicle"].map(self._usage_then) - lives["start"]).to_numpy()
        before, after = then > entry, age > then
        earlier = Lives(np.minimum(age, then)[before], (failed & ~after)[before], entry[before])
        entry = np.maximum(entry, then)
        positions = len(self.history.components[component_id].positions)
        known = (age - entry)[after].sum() >= LEAST_KNOWN * positions * self._runs["exposure"].sum()
        if not (before.any() and known and _may_wear_out(earlier)):
            return None
        kinds = [first, ~first]
        if min(earlier.failed[kind[before]].sum() for kind in kinds) < WEAK_BELOW:
            kinds = [np.ones(len(first), dtype=bool)]
        group = np.searchsorted(self.depots, lives["end_depot"])
        forecasts = [
            from_lives(
                earlier.select(kind[before]),
                entry[kind & after],
                age[kind & after],
                group[kind & after],
                len(self.depots),
            )
            for kind in kinds
        ]
        return sum(forecasts[1:], forecasts[0])

    def of_vehicles(self, failures: pd.DataFrame) -> Forecast | None:
        """From the trend of these failures with the vehicles' own usage, if it may be rising.

        For that, a vehicle is taken as one part that is patched after each failure.
        """
        vehicles, runs = self.history.vehicles, self._runs
        earlier = failures[failures["usage"] <= failures["vehicle"].map(self._usage_then)]
        vehicle = np.r_[earlier["vehicle"], vehicles.index]
        usage = np.r_[earlier["usage"], self._usage_then.fillna(vehicles["start"])]
        order = sort_order(vehicle, usage)
        vehicle, usage, failed = vehicle[order], usage[order], order < len(earlier)
        entry = np.where(run_starts(vehicle), vehicles["start"][vehicle], np.roll(usage, 1))
        ran = usage > entry
        lives = Lives(usage[ran], failed[ran], entry[ran])
        if not (ran.any() and _may_wear_out(lives)):
            return None
        group = np.searchsorted(self.depots, runs["depot"])
        ends = runs["start"].to_numpy(), runs["end"].to_numpy()
        return from_lives(lives, *ends, group, len(self.depots))


def _may_wear_out(lives: Lives) -> bool:
    life = analyse_lives(lives, laws=())
    return bool(life["weak"] or life["wears_out"])
