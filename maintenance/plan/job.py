"""The plan for the year ahead, with the spares and the labour that it needs."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q

from fleet.changes import mark_changed
from fleet.models.catalogue import Fitment
from maintenance.forecast.demand import Forecaster
from maintenance.intervals.terms import load_terms
from maintenance.models.plan import PlannedWork, Season
from maintenance.plan.outlook import from_today, to_date
from maintenance.plan.work import plan_work
from maintenance.spares.demand import spares_and_labour
from reliability.engine import Context, job, read, read_all


def _borrowers(model_id: int) -> Iterable[int]:
    """The other models that are short of failures of a component that this one carries."""
    carried = set(Fitment.objects.filter(model=model_id).values_list("component", flat=True))
    return [
        other
        for other, stored in read_all("plan", "borrowing").items()
        if other != model_id and carried.intersection(stored.data or ())
    ]


@job("plan", daily=True, version=3, affects=_borrowers)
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
