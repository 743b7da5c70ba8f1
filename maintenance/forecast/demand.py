"""A model's demand for each component, from its present parts and its strategies."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from maintenance.forecast.basis import (
    FEWEST_FAILURES,
    Basis,
    basis_of,
    find_analogs,
    position_exposure,
)
from maintenance.forecast.consumption import load_consumption
from maintenance.forecast.log import NO_VEHICLES
from maintenance.intervals.terms import Terms
from maintenance.models.plan import Season
from maintenance.plan.due import parts_in_service
from maintenance.plan.outlook import CREEP, Outlook
from maintenance.plan.services import service_grid
from maintenance.stats.demand import Demand, Positions, forecast_demand
from maintenance.stats.lifetimes import Lifetimes
from maintenance.stats.removals import Takes
from maintenance.stats.schedule import interval_on_services
from maintenance.stats.strategy import ON_CONDITION, RUN_TO_FAILURE
from maintenance.wear.parts import residual_lives, wear_lives
from reliability.engine import Context
from reliability.stats.arrays import Floats
from reliability.stats.text import gettext_noop

COLUMNS = ("vehicle", "depot", "rate", "pace", "usage", "age", "min_age", "first", "planned")

NO_BASIS = gettext_noop(
    "No failure of it is on record, on this model or on an analog, so there is no rate to go by."
)
NO_RATE = gettext_noop(
    "The vehicles' usage a day is not known yet. Readings at least a week apart will give it."
)


class Forecaster:
    """Holds what all of a model's components share, so that each takes a few milliseconds."""

    def __init__(
        self,
        context: Context,
        outlook: Outlook,
        terms: dict[int, Terms],
        *,
        seasons: Sequence[Season] = (),
        all_wear: bool = False,
        borrow: bool = True,
    ) -> None:
        """With `all_wear`, a measured limit makes a part due even before a strategy is chosen."""
        history = context.history
        self.context, self.outlook, self.terms = context, outlook, terms
        self.consumption = load_consumption(history)
        self.grid = service_grid(history)
        self.short_of_failures = [
            c for c in history.components if self.consumption[c].failures < FEWEST_FAILURES
        ]
        self.analogs = find_analogs(history, self.short_of_failures) if borrow else {}
        watched = [
            component
            for component, each in terms.items()
            if each.strategy == ON_CONDITION or (all_wear and each.strategy != RUN_TO_FAILURE)
        ]
        residual = residual_lives(context) if watched else None
        if residual is not None:
            residual = residual[residual["component"].isin(watched)]
        self.parts = parts_in_service(
            history, outlook, terms, self.grid, residual=residual, seasons=seasons
        )
        self._rows = self.parts.groupby("component").indices
        self._columns = {name: self.parts[name].to_numpy() for name in COLUMNS}
        self._rated = bool(history.vehicles["daily_usage"].notna().any())
        self._bases: dict[int, Basis] = {}

    @cached_property
    def _wear_lives(self) -> dict[int, float | None]:
        return wear_lives(self.context)

    def basis(self, component: int) -> Basis:
        if component not in self._bases:
            failures, analogs = (
                self.consumption[component].failures,
                self.analogs.get(component, []),
            )
            self._bases[component] = basis_of(
                self.context.of(component), component, failures, analogs
            )
        return self._bases[component]

    def job_hours(self, component: int) -> tuple[float | None, float | None]:
        """The labour of a failure and of a planned replacement; an analog's, for want of any."""
        used = self.consumption[component]
        for analog in self.basis(component).analogs if used.failure_hours is None else ():
            theirs = load_consumption(self.context.other(analog).history).get(component)
            if theirs and theirs.failure_hours is not None:
                return theirs.failure_hours, used.planned_hours or theirs.planned_hours
        return used.failure_hours, used.planned_hours

    def parts_of(self, component: int) -> dict[str, Any]:
        """Its present parts' numeric columns, as arrays."""
        rows = self._rows.get(component, [])
        return {name: column[rows] for name, column in self._columns.items()}

    def withheld(self, component: int) -> str | None:
        """The reason why this component's demand cannot be given, if there is one."""
        if self.outlook.vehicles.empty:
            return NO_VEHICLES
        if not self._rated:
            return NO_RATE
        planned = self.terms[component].strategy not in ("", RUN_TO_FAILURE)
        known = self.basis(component).lifetimes or self.consumption[component].other_spares
        return None if planned or known else NO_BASIS

    def demand(
        self,
        component: int,
        usage: Floats,
        *,
        failures_only: bool = False,
        lifetimes: Lifetimes | None = None,
    ) -> Demand:
        """A row for each of `parts_of(component)`, which run `usage` up to each horizon."""
        parts, terms = self.parts_of(component), self.terms[component]
        least_age = parts["min_age"]
        # Its life may be counted in hours or days, of which a vehicle runs `pace` to its own one.
        pace, usual = parts["pace"], self.context.history.of(component).per_model_unit or 1.0
        due_in = (parts["planned"] - parts["usage"]) * np.maximum(pace, CREEP)
        interval = terms.planned_age
        if terms.strategy == ON_CONDITION:
            # Parts not yet measured, and those to come, last as long as wear lets the others.
            interval = (self._wear_lives.get(component) or np.inf) * usual
            due_in = np.where(np.isfinite(due_in), due_in, np.maximum(interval - least_age, 0))
        elif np.isinf(interval):
            due_in = np.full(len(least_age), np.inf)
        age = np.where(np.isfinite(due_in), least_age, parts["age"])
        positions = Positions(age, usage * pace[:, None], parts["first"].astype(bool), due_in)
        interval = interval_on_services(interval, self.grid.period and self.grid.period * usual)
        lifetimes, used = lifetimes or self.basis(component).lifetimes, self.consumption[component]
        if failures_only:
            return forecast_demand(positions, lifetimes, interval, Takes(planned=0))
        demand = forecast_demand(positions, lifetimes, interval, Takes(failure=used.spare_share))
        exposure = position_exposure(self.context.history, component)
        return demand.with_other(usage, used.other_spares, exposure)

    def demand_over(self, component: int, days: Floats) -> Demand:
        """Demand over each of these numbers of days, at each vehicle's recent rate."""
        return self.demand(component, np.outer(self.parts_of(component)["rate"], days))
