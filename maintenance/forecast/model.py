"""One model's failures and their cost in the coming twelve months, in all and by component."""

from datetime import date
from functools import cached_property
from typing import cast

import numpy as np

from fleet.models.catalogue import Fitment
from fleet.usage.arrays import Floats
from fleet.usage.clock import to_datetime
from maintenance.forecast.demand import Forecaster
from maintenance.forecast.log import MONTH_DAYS, read_log
from maintenance.forecast.wearing import wearing_components
from maintenance.intervals.terms import load_terms
from maintenance.plan.outlook import from_today
from maintenance.stats.prices import Prices, recent_prices
from reliability.engine import Context
from reliability.stats.forecast import TINY, YEAR, discounted, follow
from reliability.stats.forecast_bounds import PRIOR_DISPERSION, amount_errors, dispersion

HORIZONS = (1, 3, YEAR)
# Where the law has the whole weight, this much of the prior drift is left.
DRIFT_UNDER_LAW = 0.25
# Prices are taken to stray by at least 15%, whatever the number of failures does.
PRICE_DRIFT = 0.15**2


class ModelForecast:
    """Raises NoForecast. Arrays have a row for each of `components`, where 0 is none named.

    `paths[component, origin, k]` add up to the model's total, and `monthly` is the last origin's.
    With `as_of`, the context is that of `context_before`. Without `ages` no law is fitted, which
    is quick, and right for the components that do not wear out.
    """

    def __init__(self, context: Context, as_of: date | None = None, *, ages: bool = True) -> None:
        self.context, self._as_of = context, as_of
        self.log = log = read_log(context.history, as_of)
        named, self.card_row = np.unique(log.failures["component"], return_inverse=True)
        self.components: list[int] = named.tolist() or [0]
        self.counts = log.by_month(self.card_row, len(self.components))
        self.depots, self.depot_row = np.unique(log.vehicles["depot"], return_inverse=True)
        self.wearing = (
            wearing_components(context, log, self.depot_row, lambda: self.forecaster)
            if ages
            else {}
        )
        self.worn = np.isin(self.components, list(self.wearing))
        self._follow()
        self._spreads: dict[int, Floats] = {}

    @cached_property
    def forecaster(self) -> Forecaster:
        history = self.context.history
        decided_by = to_datetime(history.now) if self._as_of else None
        terms = load_terms(history, decided_by)
        return Forecaster(self.context, from_today(history), terms, borrow=False)

    def _follow(self) -> None:
        """Parts that wear out are forecast one by one. The rest share a forecast of their sum."""
        log, rest = self.log, self.counts[~self.worn]
        shared = {"length": log.length, "seen": log.seen, "fleet": log.size}
        self.paths = np.zeros((len(self.counts), log.months + 1, YEAR))
        self.support = np.zeros(len(self.counts))
        self.law_weight = np.zeros(len(self.counts))
        if len(rest):
            found = follow(np.vstack([rest, rest.sum(axis=0)]), **shared)
            each, whole = found.paths[:-1], found.paths[-1]
            self.paths[~self.worn] = each * whole / np.maximum(each.sum(axis=0), 1e-200)
            self.support[~self.worn] = found.support[:-1, -1]
        if self.wearing:
            law = [np.r_[w.past.sum(axis=0), w.coming.sum(axis=0)] for w in self.wearing.values()]
            found = follow(self.counts[self.worn], law=law, **shared)
            self.paths[self.worn], self.support[self.worn] = found.paths, found.support[:, -1]
            self.law_weight[self.worn] = found.law_weight

    @property
    def monthly(self) -> Floats:
        return self.paths[:, -1]

    def ahead(self, months: int) -> Floats:
        """Each component's failures in so many months, and last the model's."""
        return with_total(self.monthly[:, :months].sum(axis=1))

    @cached_property
    def _prior(self) -> Floats:
        year = self.ahead(YEAR)
        by_law = with_total(self.law_weight * year[:-1]) / np.maximum(year, TINY)
        return np.asarray(PRIOR_DISPERSION * (1 - (1 - DRIFT_UNDER_LAW) * by_law))

    def _doubt(self, months: int) -> Floats:
        """The c² that comes of resting on few failures, and of extending a law past the data."""
        doubt = 1 / (self.support + 0.5)
        for row, wear in zip(np.flatnonzero(self.worn), self.wearing.values(), strict=True):
            fitted = (wear.total.doubt[months - 1] / max(wear.total.mean[months - 1], TINY)) ** 2
            doubt[row] += self.law_weight[row] * max(fitted - doubt[row], 0.0)
        mean = self.ahead(months)
        return np.r_[doubt, doubt @ (mean[:-1] / max(mean[-1], TINY)) ** 2]

    def spread(self, months: int) -> Floats:
        """c² of `ahead(months)`. Past errors already hold some of the present doubt."""
        if months not in self._spreads:
            drift = dispersion(
                with_total(self.counts),
                with_total(self.paths),
                months,
                seen=self.log.seen,
                prior=self._prior,
            )[:, -1]
            self._spreads[months] = np.hypot(drift, self._doubt(months))
        return self._spreads[months]

    def spread_over(self, days: Floats) -> Floats:
        """[row, horizon]: the c² of any number of days, from that of the usual horizons."""
        parts = [np.interp(days / MONTH_DAYS, HORIZONS, each) for each in np.eye(len(HORIZONS))]
        return np.column_stack([self.spread(months) for months in HORIZONS]) @ np.array(parts)

    @cached_property
    def per_failure(self) -> Floats:
        """A component's own failures for each one that it adds to the total."""
        once = self.log.failures["once"].to_numpy(float)
        own = self.log.by_month(self.card_row, len(self.components), once)
        own, shared = (discounted(each, 2.0 * YEAR)[:, -1] for each in (own, self.counts))
        return np.where(shared > 0, own / np.maximum(shared, 1e-200), 1.0)

    @cached_property
    def prices(self) -> Prices | None:
        log, rows = self.log, len(self.components)
        cost = log.failures["cost"].to_numpy(float)
        priced, cost = ~np.isnan(cost), np.nan_to_num(cost)
        fitments = Fitment.objects.filter(model=self.context.model)
        typed = dict(fitments.values_list("component", "failure_cost"))
        sums = (np.ones(len(cost)), priced.astype(float), cost, cost**2)
        cards, with_cost, costs, squares = (log.by_month(self.card_row, rows, x) for x in sums)
        given = np.array([typed.get(component) for component in self.components], dtype=float)
        return recent_prices(self.counts, cards, with_cost, costs, squares, given)

    def cost(self, months: int) -> tuple[Floats, Floats] | None:
        """The mean and the variance of each component's cost, and last of the model's."""
        if (prices := self.prices) is None:
            return None
        failures = self.ahead(months)[:-1]
        mean = with_total(failures * prices.mean[:, -1])
        chance = with_total(failures * prices.square)
        doubt = with_total(mean[:-1] ** 2 * prices.doubt)
        foreseen = chance + doubt + (self.spread(months) + PRICE_DRIFT) * mean**2
        paths = with_total(self.paths * prices.mean[..., None])
        price = paths[..., 0] / np.maximum(with_total(self.paths)[..., 0], TINY)
        erred = amount_errors(with_total(prices.spent), paths, months, price, seen=self.log.seen)
        return mean, np.maximum(foreseen, erred[:, -1] * mean**2)


def forecast_of(context: Context) -> ModelForecast:
    """The forecast from today, made once for all the jobs of a run."""
    if "forecast" not in vars(context):
        vars(context)["forecast"] = ModelForecast(context)
    return cast(ModelForecast, vars(context)["forecast"])


def with_total(rows: Floats) -> Floats:
    return np.concatenate([rows, rows.sum(axis=0, keepdims=True)])
