"""Adopting an interval: first what it does to the workshops, then the decision."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Fitment
from fleet.ui import formats
from fleet.ui.editing import way_back
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.intervals.adoption import adopt_interval
from maintenance.intervals.backlog import DepotBacklog, backlogs
from maintenance.intervals.forms import AdoptForm
from maintenance.intervals.reading import advice_row, advised_age, change_of
from maintenance.models.plan import PlannedWork
from maintenance.stats.phasing import USUAL_DAYS
from maintenance.stats.schedule import interval_on_services


@allow(Role.MANAGER)
def adoption(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    fitment = get_object_or_404(Fitment, model=model_id, component=component_id)
    form = AdoptForm(request.POST if request.method == "POST" else request.GET)
    row, unit = advice_row(fitment.model, component_id), fitment.component.unit_on(fitment.model)
    if not form.is_valid():
        messages.error(request, _("That interval cannot be adopted. Choose one from the table."))
    elif request.method == "POST":
        adopt_interval(fitment=fitment, user=request.user, **form.cleaned_data)
        adopted = formats.meter(form.cleaned_data["interval"], unit)
        message = _("An interval of %(interval)s is adopted, and the plan will follow it.")
        messages.success(request, message % {"interval": adopted})
        if back := way_back(request):
            return redirect(back)
    elif row:
        context = {"model": fitment.model, "component": fitment.component, "unit": unit}
        context |= _preview(request, fitment, row, form.cleaned_data)
        return render_page(request, "maintenance/intervals/adoption.html", context)
    return redirect("interval", model_id, component_id)


def _preview(
    request: Request, fitment: Fitment, row: dict[str, Any], chosen: dict[str, Any]
) -> dict[str, Any]:
    interval, allowed = chosen["interval"], request.user.depot_ids
    found = backlogs(fitment.model_id, row, interval)
    found = [each for each in found if allowed is None or each.depot.pk in allowed]
    late = PlannedWork.objects.restrict(request.user).filter(overdue=True)
    others = late.exclude(model=fitment.model_id, component=fitment.component_id).count()
    waiting = [each for each in found if each.jobs]
    jobs = sum(len(each.jobs) for each in waiting)
    kept = interval_on_services(interval, row["service_period"])
    as_advised = interval == advised_age(row) and chosen["damage"] is None
    return {
        "interval": interval,
        "hidden": {name: value for name, value in chosen.items() if value not in (None, False)},
        "change": change_of(row) if as_advised else None,
        "kept": kept if kept < 0.999 * interval else None,
        "period": row["service_period"],
        "jobs": jobs,
        "overdue": late.count(),
        "overdue_at_once": others + jobs,
        "last_day": max(filter(None, (each.last_day for each in waiting)), default=None),
        "short": [each for each in waiting if each.shortfall],
        "unknown": [each.depot for each in waiting if each.spare is None],
        "usual_days": USUAL_DAYS,
        "table": _table(request, found),
        "back": way_back(request),
    }


def _table(request: Request, found: list[DepotBacklog]) -> Table:
    columns = [
        Column("depot", _("Depot")),
        Column("jobs", _("Parts past it"), "integer", value=lambda each: len(each.jobs)),
        Column("hours", _("Their labour"), "integer", unit="h", wide=True),
        Column(
            "added", _("More labour a month from then on"), "fixed", digits=1, unit="h", wide=True
        ),
        Column("spare", _("Spare a month"), "integer", unit="h", wide=True),
        Column("first_day", _("First job"), "date", wide=True),
        Column(
            "last_day", _("Done by"), "date", tone=lambda each: "warn" if each.shortfall else None
        ),
    ]
    shown = [column for column in columns if any(column.get(each) is not None for each in found)]
    return Table(request, found, shown, name="backlog", sort="-jobs")


urlpatterns = [
    path(
        "models/<int:model_id>/intervals/<int:component_id>/adopt/",
        adoption,
        name="interval-adopt",
    )
]
