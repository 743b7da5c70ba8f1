"""The report's `replacement` and `spares_next_year`."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np

from maintenance.forecast.demand import Forecaster
from maintenance.forecast.log import NoForecast
from maintenance.forecast.model import ModelForecast
from maintenance.forecast.needs import Needs
from maintenance.intervals.advice import replacement_advice
from maintenance.intervals.terms import load_terms
from maintenance.plan.outlook import YEAR, from_last_records
from maintenance.stats.strategy import RUN_TO_FAILURE
from reliability.engine import Context, report_keys

BY_LAW = (
    "The 365 days after each vehicle's latest record, by the life law alone. The Spares page "
    "counts from today, and also follows recent failure rates."
)
BY_RATE = (
    "The failures of the coming 12 months, as on the Spares page, and other removals in the "
    "365 days after each vehicle's latest record."
)


@report_keys
def replacement_and_spares(context: Context) -> Callable[[int], dict[str, Any]]:
    terms = load_terms(context.history)
    forecaster = Forecaster(context, from_last_records(context.history), terms)

    @cache
    def needs(wears_out: bool) -> Needs:
        """To stay quick the report fits no more laws: a part that wears out goes by its own."""
        recent = None
        with suppress(NoForecast):
            recent = None if wears_out else ModelForecast(context, ages=False)
        return Needs(forecaster, recent, np.array([YEAR]))

    def keys(component: int) -> dict[str, Any]:
        own = terms[component]
        advice = context.keep(
            component,
            "replacement",
            lambda: replacement_advice(context, component, own)[0],
            same=[own],
        )
        found = spares(component)
        if not found["reason"]:
            by_rate = needs(context.of(component).wears_out(component)).follows(component)
            found = found | {"covers": BY_RATE if by_rate else BY_LAW}
        return {"replacement": advice, "spares_next_year": found}

    def spares(component: int) -> dict[str, Any]:
        wears_out = context.of(component).wears_out(component)
        compute = partial(_spares_next_year, needs(wears_out), component)
        # Any card moves the recent rates, and a little usage can bring a planned job into the year.
        if not wears_out or terms[component].strategy not in ("", RUN_TO_FAILURE):
            return compute()
        parts = forecaster.parts_of(component)
        age, rate = np.nan_to_num(parts["age"]), parts["rate"]
        same = forecaster.consumption[component], parts["vehicle"], np.isnan(parts["age"])
        near = [rate.sum(), age.sum(), age @ rate, context.history.exposure]
        return context.keep(component, "spares", compute, same=same, near=near)

    return keys


def _spares_next_year(needs: Needs, component: int) -> dict[str, Any]:
    if reason := needs.withheld(component):
        return {"mean": None, "stock": None, "reason": reason}
    demand, basis = needs.demand(component).total(), needs.basis(component)
    return {
        "mean": demand.mean[0],
        "stock": demand.stock()[0],
        "reason": None,
        "failures": demand.failures[0],
        "planned": demand.planned[0],
        "other": demand.other[0],
        "basis": basis.kind,
        "fitted_failures": basis.failures,
    }
