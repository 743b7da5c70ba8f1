"""The demand for parts whose failures are the forecast's, beside planned and other removals."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fleet.usage.arrays import Floats
from maintenance.forecast.basis import Basis
from maintenance.forecast.demand import Forecaster
from maintenance.forecast.log import SILENT, UNPLANNED
from maintenance.forecast.model import ModelForecast
from maintenance.forecast.sharing import share_out
from maintenance.plan.outlook import YEAR
from maintenance.stats.demand import Demand


class Needs:
    """Demand over each number of `days`, with a row for each of `depots`.

    With no `start`, the day on which they begin, it is a single row for the whole model. A
    component that the forecast lacks, or that borrows from analogs, goes by its law alone.
    """

    def __init__(
        self,
        forecaster: Forecaster,
        forecast: ModelForecast | None,
        days: Floats,
        *,
        start: float | None = None,
    ) -> None:
        self.forecaster, self.forecast, self.days, self.start = forecaster, forecast, days, start
        self._rows = {c: row for row, c in enumerate(forecast.components)} if forecast else {}
        self.depots = np.unique(self.vehicles["depot"]) if start is not None else np.zeros(1, int)

    @cached_property
    def vehicles(self) -> pd.DataFrame:
        """Those whose failures or whose planned work is counted."""
        known = self.forecaster.context.history.vehicles
        counted = known.index.isin(self.forecaster.outlook.vehicles.index)
        if self.forecast:
            counted |= self.forecast.log.vehicles["serving"].to_numpy()
        return known.loc[counted, ["depot"]]

    @property
    def left_out(self) -> dict[Any, str]:
        known = self.forecaster.context.history.vehicles
        unheard = known.index[~known["retired"]].difference(self.forecaster.outlook.vehicles.index)
        if self.forecast is None:
            return dict.fromkeys(unheard, SILENT)
        return dict.fromkeys(unheard, UNPLANNED) | self.forecast.log.left_out

    def follows(self, component: int) -> bool:
        return component in self._rows and not (
            component and self.forecaster.basis(component).analogs
        )

    def withheld(self, component: int) -> str | None:
        return None if self.follows(component) else self.forecaster.withheld(component)

    def basis(self, component: int) -> Basis:
        if self.follows(component) and self.forecast and component not in self.forecast.wearing:
            return Basis("rate", failures=self.forecaster.consumption[component].failures)
        return self.forecaster.basis(component)

    def demand(self, component: int) -> Demand:
        forecaster, forecast = self.forecaster, self.forecast
        demand = Demand.nothing((len(self.depots), len(self.days)))
        if not forecaster.withheld(component):
            depot = forecaster.parts_of(component)["depot"] * (self.start is not None)
            demand = forecaster.demand_over(component, self.days)
            demand = demand.by_group(np.searchsorted(self.depots, depot), len(self.depots))
        if forecast is None or (failures := self.failures(component)) is None:
            return demand
        spread = forecast.spread_over(self.days)[self._rows[component]]
        return demand.with_failures(failures, spread, forecaster.consumption[component].spare_share)

    def failures(self, component: int) -> Floats | None:
        """The forecast's, where it has any. Component 0 is the cards that name none."""
        if self.forecast is None or not self.follows(component):
            return None
        log, row = self.forecast.log, self._rows[component]
        edges = log.edges[log.months :] - log.origin
        # Records that stopped long ago still tell which months of the calendar are the hard ones.
        late = self.start is not None and log.stopped and not self.forecast.worn[row]
        shift = ((self.start or 0.0) - log.origin) % 365.25 * late
        monthly = self._monthly[row] * self.forecast.per_failure[row]
        running = np.c_[np.zeros(len(monthly)), monthly, monthly].cumsum(axis=1)
        at = np.minimum(np.r_[0.0, self.days] + shift, 2 * YEAR) * edges[-1] / YEAR
        twice = np.r_[edges, edges[1:] + edges[-1]]
        sums = np.array([np.interp(at, twice, each) for each in running])
        return np.asarray(sums[:, 1:] - sums[:, :1])

    @cached_property
    def _monthly(self) -> Floats:
        """[component, depot, month]"""
        assert self.forecast is not None
        if self.start is None:
            return self.forecast.monthly[:, None]
        return share_out(self.forecast).by_depot[
            :, np.searchsorted(self.forecast.depots, self.depots)
        ]
