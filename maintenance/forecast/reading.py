"""The stored forecast, for pages, REST and other topics. Horizons are 1, 3 and 12 months."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from math import sqrt
from typing import Any

from django.utils.translation import gettext_noop

from maintenance.forecast.job import FORECAST
from reliability.engine import read_all
from reliability.engine.store import shared
from reliability.stats.forecast import TINY
from reliability.stats.forecast_bounds import amount_bounds, count_bounds

NO_COSTS = gettext_noop("No failure card has a cost, and no component a cost of failure.")
# Models share their winters, their staff and their ways of recording.
CORRELATION = 0.5

Estimate = dict[str, Any]
# [mean, variance]
Moments = Sequence[float]


@dataclass(frozen=True)
class Forecast:
    """A model's forecast, or one depot's part of it. Component 0 is the cards that name none."""

    data: dict[str, Any]

    @property
    def as_of(self) -> date:
        return date.fromisoformat(self.data["as_of"])

    def components(self) -> list[int]:
        return [int(key) for key in self.data["ahead"]["12"]["components"]]

    def of_component(self, component: int) -> "Forecast":
        ahead = self.data["ahead"]
        return Forecast({"ahead": {m: ahead[m]["components"][str(component)] for m in ahead}})

    def by_depot(self) -> dict[int, "Forecast"]:
        """The totals alone; `read_forecasts` gives a depot's components and months too."""
        return {int(pk): Forecast(data) for pk, data in self.data.get("depots", {}).items()}

    def moments(self, what: str, months: int = 12, component: int | None = None) -> Any:
        """[mean, variance] of `failures` or `cost`; None where there is no such figure."""
        ahead = self.data["ahead"][str(months)]
        row = ahead if component is None else ahead["components"].get(str(component))
        return row and row[what]

    def failures(self, months: int = 12, component: int | None = None) -> Estimate:
        return count_estimate(self.moments("failures", months, component))

    def cost(self, months: int = 12, component: int | None = None) -> Estimate:
        return cost_estimate(
            self.moments("cost", months, component), self.failures(months, component)
        )

    def own_failures(self, component: int, months: int = 12) -> float | None:
        """The component's failures in full: `failures` shares a stop among its components."""
        row = self.data["ahead"][str(months)]["components"].get(str(component))
        return row["own"] if row else None


def read_forecasts(
    model_ids: Iterable[int] | None = None, depot_id: int | None = None
) -> dict[int, Forecast]:
    """By model, for those that have a forecast."""
    stored = read_all(FORECAST, f"depot:{depot_id}" if depot_id else "", model_ids, decode=shared)
    return {pk: Forecast(s.data) for pk, s in stored.items() if s.data and not s.data["reason"]}


def read_vehicles(*model_ids: int) -> list[dict[str, Any]]:
    """Each model's vehicles in service, the likeliest to fail first, to be read and never changed.

    Keys: `id`, `depot`, `chance` (of a failure in 30 days), `failures` and `cost` (by months, as
    text; or None), and `likeliest`.
    """
    stored = read_all(FORECAST, "vehicles", model_ids, decode=shared)
    return [row for each in stored.values() for row in each.data or ()]


def count_estimate(moments: Moments | None, level: float = 0.95) -> Estimate:
    if moments is None:
        return {"value": None, "lower": None, "upper": None}
    mean, variance = moments
    lower, upper = count_bounds(mean, (variance - mean) / max(mean**2, TINY), level)
    return {"value": mean, "lower": int(lower), "upper": int(upper)}


def cost_estimate(moments: Moments | None, failures: Estimate, level: float = 0.95) -> Estimate:
    """A cost is never surer than the number of `failures` behind it."""
    if moments is None:
        return count_estimate(None) | {"reason": NO_COSTS}
    lower, upper = amount_bounds(moments[0], moments[1], level)
    fewest = moments[0] * failures["lower"] / max(failures["value"], TINY)
    return {"value": moments[0], "lower": min(float(lower), fewest), "upper": float(upper)}


def added(figures: Iterable[Moments | None], *, counts: bool = True) -> Moments | None:
    """The sum of several models' figures. What chance alone adds to counts is independent."""
    if not (known := [each for each in figures if each is not None]):
        return None
    means, variances = zip(*known, strict=True)
    squares = [max(variance - counts * mean, 0.0) for mean, variance in known]
    together = sum(map(sqrt, squares)) ** 2 - sum(squares)
    return float(sum(means)), float(sum(variances) + CORRELATION * together)
