"""A model's latest failures, by component and depot, against the forecast made before them."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.arrays import Floats, Ints
from fleet.usage.clock import to_datetime
from reliability.engine import Context, job
from reliability.history import History
from reliability.stats.forecast import FIRST_SEASONAL
from reliability.stats.forecast_bounds import count_bounds
from reliability.stats.gaps import missing_months
from reliability.stats.surges import (
    FEWEST_FAILURES,
    FEWEST_MONTHS,
    WINDOWS,
    Surge,
    matters,
    surges,
    usual_dispersion,
)
from reliability.stats.surveillance import FALSE_DISCOVERY_RATE, Forecast
from reliability.warnings.ageing import Ageing

# For this long a warning is news: it is mailed once, and an acknowledgement holds.
RECENT_DAYS = 90
MOST_MONTHS = 144
# Readings lag behind cards, so usage is not believed to have fallen in its last months.
LAGGING_MONTHS = 3


@job("warnings", daily=True, version=2)
def warnings(context: Context) -> dict[str, Any]:
    """Keeps only what could be a discovery: which are, depends on all that the fleet watches."""
    watch = Watch(context.history)
    found = [*context.each_component(watch.component).values(), watch.whole()]
    return {
        "": {
            "since": to_datetime(watch.since).date(),
            "until": to_datetime(watch.edges[-1] - 1).date(),
            "tests": sum(result.get("tests", 0) for result in found),
            "failed": sum(result.get("failed", False) for result in found),
            "suspects": [suspect for result in found for suspect in result.get("suspects", ())],
        }
    }


@dataclass(frozen=True)
class Watch:
    """Arrays have a row for each depot, and a last one for all depots together."""

    history: History
    _by_age: dict[tuple[int, int], Forecast | None] = field(default_factory=dict, init=False)

    @cached_property
    def edges(self) -> Floats:
        """Of months counted back from the end of the records, so that none is partial."""
        vehicles, now = self.history.vehicles, self.history.now
        times = np.r_[vehicles["start_time"], vehicles["end_time"], self._failures["time"] + 1e-6]
        times = times[times > -np.inf]
        begin, end = (times.min(), min(times.max(), now)) if len(times) else (now, now)
        back = np.arange(MOST_MONTHS, -1, -1)
        # The months that are watched have 30 days; earlier ones keep step with the seasons.
        edges = np.ceil(end) - np.where(back <= WINDOWS[-1], 30, 365.25 / 12) * back // 1
        return edges[min(int(np.searchsorted(edges, np.floor(begin))), MOST_MONTHS - 1) :]

    @cached_property
    def since(self) -> float:
        return float(self.edges[-WINDOWS[-1] - 1 :][0])

    @cached_property
    def depots(self) -> Ints:
        return np.union1d(self.history.holdings["depot"], self.history.cards["depot"])

    @cached_property
    def _failures(self) -> pd.DataFrame:
        cards = self.history.cards
        marks = ["vehicle_failure", "component_failure"]
        columns = ["vehicle", "component", "depot", "mode", "usage", "time", *marks]
        return cards.loc[cards[marks].any(axis=1), columns]

    def _by_month(self, depots: Any, month: Any, amounts: Any = None) -> Floats:
        months = len(self.edges) - 1
        cell = np.searchsorted(self.depots, depots) * months + np.asarray(month, dtype=np.intp)
        sums = np.bincount(cell, amounts, len(self.depots) * months).reshape(-1, months)
        return np.vstack([sums, sums.sum(axis=0)]).astype(float)

    def _count(self, cards: pd.DataFrame) -> Floats:
        cards = cards[(cards["time"] >= self.edges[0]) & (cards["time"] < self.edges[-1])]
        month = np.searchsorted(self.edges, cards["time"], side="right") - 1
        return self._by_month(cards["depot"], month)

    @cached_property
    def _totals(self) -> Floats:
        return self._count(self._failures[self._failures["vehicle_failure"]])

    @cached_property
    def _named(self) -> Floats:
        return self._count(self._failures[self._failures["component_failure"]])

    @cached_property
    def _usage(self) -> Floats:
        """In each row's mean months; 0 where the records have a hole."""
        runs = self.history.exposure_by(self.edges)
        usage = self._by_month(runs["depot"], runs["period"], runs["exposure"])
        known = len(np.trim_zeros(usage[-1], "b"))
        if (firm := known - LAGGING_MONTHS) > 0:
            level = usage[:, max(firm - LAGGING_MONTHS, 0) : firm].min(axis=1, keepdims=True)
            usage[:, firm:] = np.maximum(usage[:, firm:], level)
        usage[:, missing_months(self._totals[-1], usage[-1])] = 0
        means = usage.mean(axis=1, keepdims=True)
        return np.asarray(usage / np.where(means > 0, means, 1))

    @cached_property
    def _dispersion(self) -> float:
        return usual_dispersion(self._totals[-1], self._usage[-1])

    def whole(self) -> dict[str, Any]:
        """All failures together, unless they are just those of one component."""
        cards = self._failures[self._failures["vehicle_failure"]]
        if cards.empty or (cards["component"].nunique() == 1 and cards["component"].all()):
            return {}
        return self._watch(None, cards, self._usage)

    def component(self, component_id: int) -> dict[str, Any]:
        cards = self._failures
        cards = cards[(cards["component"] == component_id) & cards["component_failure"]]
        if cards.empty and not self.history.components[component_id].leaf:
            return {}
        # A month whose cards name no components says nothing of this one.
        unnamed = (self._named == 0) & (self._totals >= FEWEST_FAILURES)
        return self._watch(component_id, cards, self._usage * ~unnamed)

    def _watch(
        self, component_id: int | None, cards: pd.DataFrame, usage: Floats
    ) -> dict[str, Any]:
        watched = (usage[:, -1] > 0) & ((usage > 0).sum(axis=1) > FEWEST_MONTHS)
        watched[-1] &= np.count_nonzero(usage[:-1, -1]) > 1
        if self.history.vehicles["retired"].all() or not watched.any():
            return {}
        counts, suspects = self._count(cards), []
        rows = np.flatnonzero(watched & (counts[:, -WINDOWS[-1] :].sum(axis=1) >= FEWEST_FAILURES))
        found = surges(counts[rows], usage[rows], prior=self._dispersion) if len(rows) else []
        for row, surge in zip(rows.tolist(), found, strict=True):
            if surge and surge.p_value <= FALSE_DISCOVERY_RATE:
                surge, basis = self._allow_for_age(surge, component_id, cards, row)
                if surge.p_value <= FALSE_DISCOVERY_RATE and matters(
                    surge.failures, surge.expected
                ):
                    suspects.append(self._suspect(surge, component_id, cards, row) | basis)
        return {"tests": int(watched.sum()), "suspects": suspects}

    def _allow_for_age(
        self, surge: Surge, component_id: int | None, cards: pd.DataFrame, row: int
    ) -> tuple[Surge, dict[str, str]]:
        """A surge must also exceed what ageing would bring, which recent rates lag behind."""
        if component_id is None:
            forecast = self._all_parts(surge, row)
        else:
            forecast = self._parts(component_id, surge.months)
        basis = {"basis": "ages" if forecast else "rate"}
        if forecast is None and len(self.edges) <= FIRST_SEASONAL:
            forecast = self._ageing[surge.months].of_vehicles(cards)
        if forecast is None:
            return surge, basis
        chance, mean = forecast.p_value(surge.failures)[row], float(forecast.mean[row])
        worst = {"expected": max(surge.expected, mean), "p_value": max(surge.p_value, chance)}
        return replace(surge, **worst), basis

    @cached_property
    def _ageing(self) -> dict[int, Ageing]:
        starts = dict(enumerate(self.edges[::-1].tolist()))
        return {months: Ageing(self.history, self.depots, at) for months, at in starts.items()}

    def _parts(self, component_id: int, months: int) -> Forecast | None:
        if (component_id, months) not in self._by_age:
            self._by_age[component_id, months] = self._ageing[months].of_parts(component_id)
        return self._by_age[component_id, months]

    def _all_parts(self, surge: Surge, row: int) -> Forecast | None:
        """The parts that wear out by their ages, and the others by their share of the forecast."""
        cards = self._failures
        failed = cards["component"][cards["component_failure"]].unique().tolist()
        aged = {pk: found for pk in failed if (found := self._parts(pk, surge.months))}
        if not aged:
            return None
        earlier = cards["component"][cards["time"] < self.edges[-surge.months - 1]]
        share = (~earlier.isin(list(aged))).sum() / max(len(earlier), 1)
        rest = np.full(len(self.depots) + 1, surge.expected * share)
        return sum(aged.values(), Forecast(rest, surge.spread * rest**2))

    def _suspect(
        self, surge: Surge, component_id: int | None, cards: pd.DataFrame, row: int
    ) -> dict[str, Any]:
        since, depot = self.edges[-surge.months - 1], [*self.depots.tolist(), None][row]
        recent = cards[cards["time"] >= since]
        here = recent if depot is None else recent[recent["depot"] == depot]
        return {
            "component_id": component_id,
            "depot_id": depot,
            "since": to_datetime(since).date(),
            "failures": surge.failures,
            "expected": surge.expected,
            "usual": [float(end) for end in count_bounds(surge.expected, surge.spread)],
            "p_value": surge.p_value,
            "vehicles": here["vehicle"].nunique(),
            "mode": _majority(here["mode"]),
            **self._parts_evidence(component_id, here.index, recent.index),
        }

    def _parts_evidence(
        self, component_id: int | None, here: pd.Index, recent: pd.Index
    ) -> dict[str, Any]:
        if component_id is None:
            return {"median_age": None, "earlier_median_age": None, "supplier": ""}
        lives = self.history.of(component_id).lives_of(component_id)
        lives = lives[["age", "end_card", "supplier"]][lives["failed"]]
        these = lives[lives["end_card"].isin(here)]
        return {
            "median_age": these["age"].median(),
            "earlier_median_age": lives["age"][~lives["end_card"].isin(recent)].median(),
            "supplier": _majority(these["supplier"]),
        }


def _majority(names: pd.Series) -> str:
    counts = names.value_counts()
    return str(counts.index[0]) if len(counts) and 2 * counts.iloc[0] > len(names) else ""
