"""The forecasts of several models or depots, added up."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from maintenance.forecast.job import FORECAST
from maintenance.forecast.reading import (
    Estimate,
    Forecast,
    added,
    cost_estimate,
    count_estimate,
    read_forecasts,
)
from reliability.engine import read_all
from reliability.engine.store import shared
from reliability.stats.forecast import TINY, YEAR

# Forecasts that begin further apart than this are of different times, and are not added.
SAME_TIME = timedelta(days=92)
MOST_LACKING = 0.1


@dataclass(frozen=True)
class Total:
    parts: list[Forecast]
    _failures: dict[int, Estimate] = field(default_factory=dict, init=False, compare=False)

    @property
    def vehicles(self) -> int:
        return sum(part.data["vehicles"] for part in self.parts)

    @property
    def newest(self) -> Forecast:
        return max(self.parts, key=lambda part: (part.as_of, len(part.data["months"])))

    def failures(self, months: int = YEAR) -> Estimate:
        if months not in self._failures:
            counts = (part.moments("failures", months) for part in self.parts)
            self._failures[months] = count_estimate(added(counts))
        return self._failures[months]

    def cost(self, months: int = YEAR) -> Estimate:
        costs = (part.moments("cost", months) for part in self.parts)
        return cost_estimate(added(costs, counts=False), self.failures(months))

    def by_component(self) -> dict[int, "Total"]:
        found = defaultdict(list)
        for part in self.parts:
            for component in part.components():
                found[component].append(part.of_component(component))
        return {component: Total(parts) for component, parts in found.items()}

    def monthly(self) -> list[Estimate]:
        months = zip(*(part.data["monthly"] for part in self.parts), strict=True)
        return [count_estimate(added(month)) for month in months]

    def past(self) -> list[float | None]:
        """The failures of the months before, oldest first; None where much of one is missing."""
        sums, lacking = np.zeros((2, len(self.newest.data["past"])))
        sizes = [part.moments("failures")[0] + TINY for part in self.parts]
        for part, size in zip(self.parts, sizes, strict=True):
            own = part.data["past"][-len(sums) :]
            covered = np.array(part.data["covered"])[-len(sums) :]
            sums[len(sums) - len(own) :] += own
            lacking[len(sums) - len(own) :] += size / sum(sizes) * (1 - covered)
        return [
            None if gap > MOST_LACKING else float(n) for n, gap in zip(sums, lacking, strict=True)
        ]


@dataclass(frozen=True)
class FleetForecast:
    """By id. `ended` and `withheld` are the models left out: since when, and for what reason."""

    total: Total
    models: dict[int, Total]
    depots: dict[int, Total]
    ended: dict[int, date]
    withheld: dict[int, str]


def read_fleet(
    model_ids: Iterable[int] | None = None, depot_ids: Collection[int] | None = None
) -> FleetForecast:
    """The whole fleet's forecast, or that of some of its models and depots."""
    found = read_all(FORECAST, "", model_ids, decode=shared)
    stored = {pk: each.data for pk, each in found.items() if each.data}
    wholes = {pk: Forecast(data) for pk, data in stored.items() if not data["reason"]}
    if depot_ids is not None:
        wholes = {pk: each for pk, each in wholes.items() if set(each.by_depot()) & set(depot_ids)}
    newest = max((each.as_of for each in wholes.values()), default=date.max)
    ended = {
        pk: date.fromisoformat(each.data["records_to"])
        for pk, each in wholes.items()
        if newest - each.as_of > SAME_TIME
    }
    models: dict[int, list[Forecast]] = defaultdict(list)
    depots = defaultdict(list)
    current = [pk for pk in wholes if pk not in ended]
    for pk in current:
        for depot, part in wholes[pk].by_depot().items():
            if depot_ids is None or depot in depot_ids:
                depots[depot].append(part)
    if depot_ids is None:
        models.update({pk: [wholes[pk]] for pk in current})
    else:
        for depot in depots:
            for pk, part in read_forecasts(current, depot).items():
                models[pk].append(part)
    return FleetForecast(
        Total([part for parts in models.values() for part in parts]),
        {pk: Total(parts) for pk, parts in models.items()},
        {pk: Total(parts) for pk, parts in depots.items()},
        ended,
        {pk: data["reason"] for pk, data in stored.items() if data["reason"]},
    )
