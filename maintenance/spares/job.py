"""The report's `replacement` and `spares_next_year`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from maintenance.forecast.demand import Forecaster
from maintenance.intervals.advice import replacement_advice
from maintenance.intervals.terms import load_terms
from maintenance.plan.outlook import YEAR, from_last_records
from reliability.engine import Context, report_keys


@report_keys
def replacement_and_spares(context: Context) -> Callable[[int], dict[str, Any]]:
    terms = load_terms(context.history)
    forecaster = Forecaster(context, from_last_records(context.history), terms)

    def keys(component: int) -> dict[str, Any]:
        return {
            "replacement": replacement_advice(context, component, terms[component])[0],
            "spares_next_year": _spares_next_year(forecaster, component),
        }

    return keys


def _spares_next_year(forecaster: Forecaster, component: int) -> dict[str, Any]:
    if reason := forecaster.withheld(component):
        return {"mean": None, "stock": None, "reason": reason}
    demand = forecaster.demand_over(component, np.array([YEAR])).total()
    basis = forecaster.basis(component)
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
