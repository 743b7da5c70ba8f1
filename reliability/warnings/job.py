"""Each component's recent failures, by depot, against what its earlier records foretell."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.arrays import Floats, Ints, run_starts, sort_order
from fleet.usage.clock import to_datetime
from reliability.engine import Context, job
from reliability.engine.context import why_withheld
from reliability.history import History
from reliability.history.periods import FAR
from reliability.stats import Lives
from reliability.stats.fit import WEAK_BELOW
from reliability.stats.surveillance import (
    FALSE_DISCOVERY_RATE,
    Forecast,
    by_group,
    from_lives,
    from_rate,
)

RECENT_DAYS = 90
FEWEST_FAILURES = 3
# Ages are used where lives of known age cover this share of the recent usage, and else the rate.
LEAST_KNOWN = 0.8


@job("warnings", daily=True)
def warnings(context: Context) -> dict[str, Any]:
    """Keeps only what could be a discovery: which are, depends on all that the fleet watches."""
    watch = Watch(context.history)
    found = context.each_component(watch.component).values()
    return {
        "": {
            "since": to_datetime(watch.since).date(),
            "tests": sum(result.get("tests", 0) for result in found),
            "failed": sum(result.get("failed", False) for result in found),
            "suspects": [suspect for result in found for suspect in result.get("suspects", ())],
        }
    }


@dataclass(frozen=True)
class Watch:
    """Arrays have a place for each depot, and a last one for all depots together."""

    history: History

    @cached_property
    def since(self) -> float:
        return float(np.floor(self.history.now)) - RECENT_DAYS

    @cached_property
    def depots(self) -> Ints:
        return np.union1d(self.history.holdings["depot"], self.history.cards["depot"])

    @cached_property
    def _usage_then(self) -> pd.Series:
        """Each vehicle's usage when the recent period began; NaN where none is known."""
        vehicles = self.history.vehicles
        usage = self.history.usage_at(vehicles.index, self.since)
        joined_since = vehicles["start_time"] >= self.since
        return pd.Series(np.where(joined_since, vehicles["start"], usage), index=vehicles.index)

    @cached_property
    def _recent_runs(self) -> pd.DataFrame:
        return self.history.exposure_by([self.since, FAR])

    @cached_property
    def _exposure(self) -> tuple[float, Floats]:
        """The usage before the recent period, and in it."""
        earlier = (self._usage_then - self.history.vehicles["start"]).sum()
        return float(earlier), self._sum(self._recent_runs["exposure"], self._recent_runs["depot"])

    @cached_property
    def _failures(self) -> pd.DataFrame:
        cards = self.history.cards
        columns = ["vehicle", "component", "depot", "mode", "usage"]
        cards = cards.loc[cards["component_failure"], columns]
        return cards.assign(recent=cards["usage"] > cards["vehicle"].map(self._usage_then))

    def _sum(self, values: Any, depots: Any) -> Floats:
        group = np.searchsorted(self.depots, depots)
        return by_group(np.asarray(values, dtype=float), group, len(self.depots))

    def component(self, component_id: int) -> dict[str, Any]:
        earlier_usage, recent_usage = self._exposure
        cards = self._failures[self._failures["component"] == component_id]
        part = self.history.components[component_id]
        if not earlier_usage or not recent_usage[-1] or (cards.empty and not part.leaf):
            return {}
        recent = cards[cards["recent"]]
        forecast, basis = self._by_age(component_id), "ages"
        if forecast is None:
            forecast, basis = self._by_rate(cards[~cards["recent"]]), "rate"
        else:
            lives = self.history.lives_of(component_id)
            recent = recent[recent.index.isin(lives["end_card"])]
        observed = self._sum(np.ones(len(recent)), recent["depot"])
        p_value = forecast.p_value(observed)
        watched = recent_usage > 0
        watched[-1] = watched[:-1].sum() > 1
        suspect = watched & (p_value <= FALSE_DISCOVERY_RATE) & (observed >= FEWEST_FAILURES)
        depots = [*self.depots.tolist(), None]
        return {
            "tests": int(watched.sum()),
            "suspects": [
                {
                    "component_id": component_id,
                    "depot_id": depots[at],
                    "failures": int(observed[at]),
                    "expected": forecast.mean[at],
                    "p_value": p_value[at],
                    "basis": basis,
                    **self._evidence(component_id, recent, depots[at]),
                }
                for at in np.flatnonzero(suspect)
            ],
        }

    def _by_age(self, component_id: int) -> Forecast | None:
        """The laws are fitted to the time before, so that a bad batch cannot excuse itself."""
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
        if not before.any() or (age - entry)[after].sum() < (
            LEAST_KNOWN * positions * self._exposure[1][-1]
        ):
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

    def _by_rate(self, earlier: pd.DataFrame) -> Forecast:
        """The steady rate, or more where failures have been rising with the vehicles' own usage.

        For that, a vehicle is taken as one part that is patched after each failure.
        """
        vehicles, runs = self.history.vehicles, self._recent_runs
        vehicle = np.r_[earlier["vehicle"], vehicles.index]
        usage = np.r_[earlier["usage"], self._usage_then.fillna(vehicles["start"])]
        order = sort_order(vehicle, usage)
        vehicle, usage, failed = vehicle[order], usage[order], order < len(earlier)
        entry = np.where(run_starts(vehicle), vehicles["start"][vehicle], np.roll(usage, 1))
        ran = usage > entry
        ageing = from_lives(
            Lives(usage[ran], failed[ran], entry[ran]),
            runs["start"].to_numpy(),
            runs["end"].to_numpy(),
            np.searchsorted(self.depots, runs["depot"]),
            len(self.depots),
        )
        return ageing.or_more(from_rate(len(earlier), *self._exposure))

    def _evidence(
        self, component_id: int, recent: pd.DataFrame, depot: int | None
    ) -> dict[str, Any]:
        cards = recent if depot is None else recent[recent["depot"] == depot]
        lives = self.history.lives_of(component_id)
        lives = lives[["age", "end_card", "supplier"]][lives["failed"]]
        these = lives[lives["end_card"].isin(cards.index)]
        return {
            "vehicles": cards["vehicle"].nunique(),
            "median_age": these["age"].median(),
            "earlier_median_age": lives["age"][~lives["end_card"].isin(recent.index)].median(),
            "mode": _majority(cards["mode"]),
            "supplier": _majority(these["supplier"]),
        }


def _majority(names: pd.Series) -> str:
    counts = names.value_counts()
    return str(counts.index[0]) if len(counts) and 2 * counts.iloc[0] > len(names) else ""
