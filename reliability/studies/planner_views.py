"""Choosing an observation plan: how many vehicles, failures and years it takes."""

from contextlib import suppress
from copy import copy
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from reliability.models.studies import Plan, Study
from reliability.studies.forms import StudyForm
from reliability.studies.writes import save_study

CHARACTER = {
    "NM": gettext_lazy("Quickest on a given fleet, but costs most. Measures availability too."),
    "NR": gettext_lazy("Quickest on a given fleet, but uses up spare parts."),
    "NUT": gettext_lazy("Middling in time, cost and accuracy."),
    "NUr": gettext_lazy("Middling in time, cost and accuracy."),
    "NUz": gettext_lazy("Cheapest: each vehicle runs as far as suits it."),
    "NUN": gettext_lazy("Most accurate, but longest and costly."),
}


@allow(Role.ENGINEER)
def study_new(request: Request, model_id: int) -> HttpResponseBase:
    """The query may name the components and the usage per failure, as a warranty page does."""
    model = get_object_or_404(VehicleModel, pk=model_id)
    parts = request.GET.getlist("components")
    name = _("Confirming study: %(model)s") if parts else _("Study: %(model)s")
    study = Study(
        model=model, name=(name % {"model": model})[:200], started_on=timezone.localdate()
    )
    given: dict[str, Any] = {"components": parts}
    with suppress(ValueError):
        given["usage_per_failure"] = float(request.GET.get("usage_per_failure", ""))
    return _planner(request, study, given)


@allow(Role.ENGINEER)
def study_edit(request: Request, study_id: int) -> HttpResponseBase:
    return _planner(request, get_object_or_404(Study, pk=study_id), {})


def _planner(request: Request, study: Study, given: dict[str, Any]) -> HttpResponseBase:
    # The form is always bound, so that the page opens with a plan already sized.
    data = request.POST or {**StudyForm(None, instance=study).initial, **given}
    form = StudyForm(data, instance=study)
    context: dict[str, Any] = {"study": study, "form": form}
    if form.is_valid():
        if "save" in request.POST:
            save_study(study=study, components=form.cleaned_data["components"])
            return redirect("study", study.pk)
        context |= {
            "sizing": study.sizing,
            "fleet": study.model.vehicles.filter(retired_on=None).count(),
            "table": _plans_table(request, study),
        }
    return render_page(request, "reliability/studies/study_planner.html", context)


def _plans_table(request: Request, study: Study) -> Table:
    rows = []
    for plan in Plan:
        other = copy(study)
        other.plan = plan
        if plan[1] != study.plan[1] or Plan.NUN in (plan, study.plan):
            other.vehicles = study.vehicles if plan == study.plan else None
        character = CHARACTER.get(plan) or CHARACTER[plan[:2]]
        rows.append({"plan": plan.label, "sizing": other.sizing, "character": character})
    columns = [
        Column("plan", _("Observation plan"), sort=False),
        Column("sizing.vehicles", _("Vehicles"), "integer", sort=False),
        Column("sizing.failures", _("Failures"), "integer", sort=False, wide=True),
        Column("sizing.years", _("Years"), "number", digits=2, sort=False),
        Column("character", _("In short"), sort=False, wide=True),
    ]
    return Table(request, rows, columns, name="plans", title=_("The plans side by side"))


urlpatterns = [
    path("models/<int:model_id>/studies/new/", study_new, name="study-new"),
    path("studies/<int:study_id>/edit/", study_edit, name="study-edit"),
]
