"""Stored demand, added up over models, and set against each depot's stock and workshop."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from fleet.models.catalogue import Component
from fleet.models.depots import Depot
from maintenance.models.supply import Stock, Workshop
from maintenance.spares.demand import LABOUR
from maintenance.stats.demand import Demand
from reliability.engine import read_all
from reliability.stats.arrays import Floats

DEFAULT_LEAD_DAYS = 30
# An order must last until the next one, a month later, has come in.
REVIEW_DAYS = 30
MONTH_DAYS = 365 / 12


@dataclass
class Need:
    """One component's demand, cumulative by month; `reason` says why there is none."""

    component: Component
    demand: Demand | None = None
    reason: str | None = None
    vehicles: int = 0
    fitted_failures: int = 0
    bases: set[str] = field(default_factory=set)
    stock: list[int] = field(default_factory=list)

    @property
    def mean(self) -> float | None:
        return None if self.demand is None else float(self.demand.mean[-1])

    @property
    def norm(self) -> float | None:
        """Parts per 100 vehicles a year."""
        return None if self.mean is None else 100 * self.mean / max(self.vehicles, 1)

    @property
    def monthly(self) -> list[float]:
        return [] if self.demand is None else np.diff(self.demand.mean, prepend=0).tolist()


@dataclass(frozen=True)
class Needs:
    months: list[str]
    days: Floats
    rows: list[Need]
    # The models whose records stop long ago, and the day on which they do.
    stopped: dict[int, str]


@dataclass(frozen=True)
class Order:
    depot: Depot
    component: Component
    lead_days: int
    through: str
    demand: float
    needed: int
    on_hand: int | None
    on_order: int

    @property
    def quantity(self) -> int:
        return max(self.needed - (self.on_hand or 0) - self.on_order, 0)


@dataclass(frozen=True)
class Load:
    """A depot's labour hours in one month. The first and last months are only parts of one."""

    depot: Depot
    month: str
    services: float
    planned: float
    repairs: float
    capacity: float | None

    @property
    def hours(self) -> float:
        return self.services + self.planned + self.repairs

    @property
    def share(self) -> float | None:
        return self.hours / self.capacity if self.capacity else None

    @property
    def over(self) -> bool:
        return self.capacity is not None and self.hours > self.capacity


def read_needs(
    level: float,
    depot: Depot | None = None,
    model_ids: Iterable[int] | None = None,
    component: Component | None = None,
) -> Needs:
    """The demand of one depot or of the whole fleet, with the stock for a service level."""
    results = _results(f"depot:{depot.pk}" if depot else "", model_ids)
    months, days = _calendar(results.values())
    components = {component.pk: component} if component else Component.objects.in_bulk()
    needs: dict[int, Need] = {}
    for result in results.values():
        for key, row in result["components"].items():
            if int(key) in components:
                _add(needs.setdefault(int(key), Need(components[int(key)])), row, result, days)
    known = [(need, need.demand) for need in needs.values() if need.demand is not None]
    stocks = Demand.stacked([demand for _, demand in known]).stock(level)
    for (need, _), stock in zip(known, stocks, strict=True):
        need.stock, need.reason = stock.tolist(), None
    stopped = {pk: result["stopped_on"] for pk, result in results.items() if result["stopped_on"]}
    return Needs(months, days, sorted(needs.values(), key=lambda n: -(n.mean or 0)), stopped)


def with_stock(depots: list[Depot]) -> list[Depot]:
    """Of several depots, those that have entered their stock; a single one in any case."""
    stocked = set(Stock.objects.values_list("depot", flat=True).distinct())
    return [depot for depot in depots if len(depots) == 1 or depot.pk in stocked]


def order_list(depots: Iterable[Depot], level: float) -> list[Order]:
    """For each component in demand: the stock that lasts until the next order could come in."""
    orders = []
    for depot in depots:
        needs = read_needs(level, depot)
        shelf = {stock.component_id: stock for stock in Stock.objects.filter(depot=depot)}
        for need in needs.rows:
            if need.demand is None:
                continue
            stock = shelf.get(need.component.pk)
            lead = stock.lead_days if stock and stock.lead_days is not None else DEFAULT_LEAD_DAYS
            month = min(int(np.searchsorted(needs.days, lead + REVIEW_DAYS)), len(needs.days) - 1)
            orders.append(
                Order(
                    depot=depot,
                    component=need.component,
                    lead_days=lead,
                    through=needs.months[month],
                    demand=float(need.demand.mean[month]),
                    needed=need.stock[month],
                    on_hand=stock.on_hand if stock else None,
                    on_order=stock.on_order if stock else 0,
                )
            )
    return orders


def workload(depots: Iterable[Depot]) -> tuple[list[Load], int]:
    """Each depot's hours by month, and how many components' jobs have no hours on record."""
    results = _results("", None).values()
    months, days = _calendar(results)
    lengths = np.diff(days, prepend=0)
    # Whole months count as one each, whatever their length.
    parts = np.where(lengths >= 28, 1.0, lengths / MONTH_DAYS)
    capacity = dict(Workshop.objects.values_list("depot", "hours_per_month"))
    loads = []
    for depot in depots:
        own = [(r["labour"][str(depot.pk)], r) for r in results if str(depot.pk) in r["labour"]]
        if not own:
            continue
        hours = sum(
            np.diff([_aligned(np.cumsum(each[kind]), r, days) for kind in LABOUR], prepend=0)
            for each, r in own
        )
        monthly = capacity.get(depot.pk)
        loads += [
            Load(depot, month, services, planned, repairs, monthly and monthly * float(part))
            for month, part, (services, planned, repairs) in zip(
                months, parts, np.transpose(hours).tolist(), strict=True
            )
        ]
    untimed = {key for r in results for key, row in r["components"].items() if row.get("untimed")}
    return loads, len(untimed)


def _results(key: str, model_ids: Iterable[int] | None) -> dict[int, Any]:
    return {pk: s.data for pk, s in read_all("plan", key, model_ids).items() if s.data}


def _calendar(results: Iterable[Any]) -> tuple[list[str], Floats]:
    """The newest result's months. Just after midnight, others may still be a day behind."""
    newest = max(results, key=lambda r: (r["months"][0], -r["days"][0]), default=None)
    return (newest["months"], np.array(newest["days"])) if newest else ([], np.zeros(0))


def _aligned(cumulative: Any, result: Any, days: Floats) -> Floats:
    return np.asarray(np.interp(days, [0, *result["days"]], [0, *cumulative]))


def _add(need: Need, row: Any, result: Any, days: Floats) -> None:
    if "demand" not in row:
        need.reason = row["reason"]
        return
    demand = Demand(*(_aligned(row["demand"][f.name], result, days) for f in fields(Demand)))
    need.demand = demand if need.demand is None else need.demand.plus(demand)
    need.vehicles += result["vehicles"]
    need.fitted_failures += row["fitted_failures"]
    need.bases.add(row["basis"])
