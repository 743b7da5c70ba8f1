"""The worker's jobs for intervals, the plan with its spares, and the back-test."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from django.db.models import Q

from fleet.changes import mark_changed
from fleet.models.catalogue import Fitment, Parameter
from maintenance.models.plan import PlannedWork, Season
from maintenance.models.strategies import ServiceLevel, SupplierOffer
from maintenance.planning.advice import advise_component, replacement_advice
from maintenance.planning.backtest import backtest
from maintenance.planning.forecast import Forecaster
from maintenance.planning.outlook import YEAR, from_last_records, from_today, to_date
from maintenance.planning.spares import spares_and_labour
from maintenance.planning.terms import load_terms
from maintenance.planning.work import plan_work
from reliability.engine import Context, job, read, read_all, report_keys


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


@job("intervals", version=2)
def intervals(context: Context) -> dict[str, Any]:
    history, model = context.history, context.model
    terms = load_terms(history)
    yearly_usage = float(from_today(history).vehicles["rate"].sum()) * YEAR
    levels = list(ServiceLevel.objects.filter(model=model))
    limited = Parameter.objects.filter(limit__isnull=False)
    measured = set(limited.values_list("component", flat=True))
    offers = list(SupplierOffer.objects.filter(model=model))
    components = context.each_component(
        lambda component: advise_component(
            context,
            component,
            terms[component],
            yearly_usage=yearly_usage,
            levels=levels,
            measured=component in measured,
            offers=[offer for offer in offers if offer.component_id == component],
        )
    )
    return {"": {"components": components}}


def _borrowers(model_id: int) -> Iterable[int]:
    """The other models that are short of failures of a component that this one carries."""
    carried = set(Fitment.objects.filter(model=model_id).values_list("component", flat=True))
    return [
        other
        for other, stored in read_all("plan", "borrowing").items()
        if other != model_id and carried.intersection(stored.data or ())
    ]


@job("plan", daily=True, version=2, affects=_borrowers)
def plan(context: Context) -> dict[str, Any]:
    history, model = context.history, context.model
    terms, outlook = load_terms(history), from_today(history)
    seasons = Season.objects.filter(Q(model=model) | Q(model=None))
    ahead = list(seasons.filter(starts_on__gte=to_date(outlook.day)))
    forecaster = Forecaster(context, outlook, terms, seasons=ahead, all_wear=True)
    work = plan_work(
        history, outlook, forecaster.parts, forecaster.grid, terms, forecaster.consumption
    )
    results = spares_and_labour(context, forecaster)
    results["borrowing"] = forecaster.short_of_failures
    results["borrowed"] = {
        str(component): forecaster.basis(component).digest for component in forecaster.analogs
    }
    # The report's forecast borrows too, and nothing else tells it that an analog has changed.
    outdates_report = results["borrowed"] != (read(model.pk, "plan", "borrowed").data or {})

    def store() -> None:
        PlannedWork.objects.filter(model=model).delete()
        PlannedWork.objects.bulk_create(work, batch_size=1000)
        if outdates_report:
            mark_changed([model.pk], job="report")

    context.on_store(store)
    return results


@job("backtest")
def backtest_last_year(context: Context) -> dict[str, Any]:
    return {"": backtest(context)}
