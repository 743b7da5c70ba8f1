"""Observation studies: the list, and one study's progress and vehicles."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow
from fleet.forms.filters import NameSearch
from fleet.models.catalogue import VehicleModel
from fleet.ui import menu
from fleet.ui.charts import Chart
from fleet.ui.pages import post_button, render_page
from fleet.ui.tables import Column, Table
from reliability.engine import read
from reliability.models.studies import Study
from reliability.studies.forms import EnrolForm
from reliability.studies.reading import progress_of
from reliability.studies.selections import study_cards_url
from reliability.studies.writes import JOB, delete_study, enrol, set_stopped, withdraw

Row = dict[str, Any]

menu.add_item(
    menu.RELIABILITY,
    gettext_lazy("Observation studies"),
    "studies",
    order=38,
    also=["study", "study-new", "study-edit"],
)


@allow(Role.CLERK)
def studies(request: Request) -> HttpResponseBase:
    rows = [
        {"study": found, "ready": False, **(progress or {})}
        for found, progress in progress_of(Study.objects.select_related("model"))
    ]
    for row in rows:
        row["ready"] = row.get("may_stop") and not row["study"].stopped_on

    def state(row: Row) -> str:
        if row["study"].stopped_on:
            return _("Observation ended")
        return _("May stop") if row["ready"] else _("Being observed")

    columns = [
        Column("study.name", _("Study"), link=lambda row: reverse("study", args=[row["study"].pk])),
        Column("study.model", _("Model"), wide=True),
        Column("study.plan", _("Observation plan"), wide=True),
        Column("state", _("State"), value=state, tone=lambda row: "good" if row["ready"] else None),
        Column("done", _("Progress"), "bar"),
        Column("vehicles", _("Vehicles"), "integer", wide=True),
        Column(
            "failures",
            _("Failures"),
            "integer",
            link=lambda row: study_cards_url(row["study"]),
            wide=True,
        ),
        Column("precision", _("Error of the MTBF"), "percent", wide=True),
    ]
    search = NameSearch(request)
    found = set(search.apply(Study.objects.all()))
    context = {
        "filters": search,
        "table": Table(request, [r for r in rows if r["study"] in found], columns, name="studies"),
        "total": len(rows),
        "running": sum(not row["study"].stopped_on for row in rows),
        "ready": ", ".join(row["study"].name for row in rows if row["ready"]),
        "models": VehicleModel.objects.all(),
    }
    return render_page(request, "reliability/studies/studies.html", context)


@allow(Role.CLERK, write=Role.ENGINEER)
def study(request: Request, study_id: int) -> HttpResponseBase:
    found = get_object_or_404(Study.objects.select_related("model"), pk=study_id)
    form = EnrolForm(request.POST or None, study=found, user=request.user)
    if form.is_valid():
        values = form.cleaned_data
        try:
            added = enrol(study=found, actor=request.user, codes=values.pop("vehicles"), **values)
            messages.info(request, _("Vehicles enrolled: %(count)d.") % {"count": added})
            return redirect("study", found.pk)
        except ValidationError as error:
            form.add_error(None, error)
    result, sizing = read(found.model_id, JOB, str(found.pk)).data, found.sizing
    enrolled = found.enrolments.count()
    context: Row = {
        "study": found,
        "sizing": sizing,
        "result": result,
        "form": form,
        "cards": study_cards_url(found),
        "enrolled": enrolled,
        "missing": max(sizing.vehicles - enrolled, 0),
        "vehicles_table": _vehicles_table(request, found, result["enrolled"] if result else []),
    }
    if result:
        top = 1.1 * max(sizing.failures, result["failures"])
        chart = Chart(_("Failures observed"), x=_("Date"), y=_("Failures"), y_range=(0, top))
        if points := result["timeline"]:
            days = [found.started_on.isoformat(), *(point["date"] for point in points)]
            chart.steps(_("Failures"), days, [0, *(point["failures"] for point in points)])
            chart.hline(sizing.failures, _("Planned number"))
        parts = result["components"]
        context |= {"chart": chart, "parts_table": parts and _parts_table(request, found, parts)}
    return render_page(request, "reliability/studies/study.html", context)


@allow(Role.ENGINEER)
@require_POST
def study_stop(request: Request, study_id: int) -> HttpResponseBase:
    set_stopped(study=get_object_or_404(Study, pk=study_id), stopped="resume" not in request.POST)
    return redirect("study", study_id)


@allow(Role.ENGINEER)
@require_POST
def study_withdraw(request: Request, study_id: int, vehicle_id: int) -> HttpResponseBase:
    enrolments = get_object_or_404(Study, pk=study_id).enrolments.restrict(request.user)
    withdraw(enrolment=get_object_or_404(enrolments, vehicle=vehicle_id))
    return redirect("study", study_id)


@allow(Role.ENGINEER)
@require_POST
def study_delete(request: Request, study_id: int) -> HttpResponseBase:
    delete_study(study=get_object_or_404(Study, pk=study_id))
    messages.success(request, _("The study is deleted."))
    return redirect("studies")


def _parts_table(request: Request, found: Study, parts: list[Row]) -> Table:
    columns = [
        Column("name", _("Component"), link=lambda part: study_cards_url(found, part["id"])),
        Column("failures", _("Failures"), "integer"),
        Column("mtbf", _("MTBF"), "estimate", unit=found.model.unit),
    ]
    return Table(
        request, parts, columns, name="components", sort="-failures", title=_("Components")
    )


def _vehicles_table(request: Request, found: Study, figures: list[Row]) -> Table:
    by_vehicle = {row["vehicle"]: row for row in figures}
    rows: list[Row] = [
        by_vehicle.get(row.vehicle_id, {}) | {"enrolment": row, "vehicle": row.vehicle}
        for row in found.enrolments.restrict(request.user).select_related("vehicle__depot")
    ]

    def button(row: Row) -> str:
        url = reverse("study-withdraw", args=[found.pk, row["vehicle"].pk])
        warning = _("Its usage and failures will leave the study too. Withdraw it?")
        return post_button(request, url, _("Withdraw"), confirm=warning)

    unit = found.model.unit
    columns = [
        Column(
            "vehicle.code", _("Vehicle"), link=lambda r: reverse("vehicle", args=[r["vehicle"].pk])
        ),
        Column("vehicle.depot", _("Depot"), wide=True),
        Column("enrolment.enrolled_on", _("Observed from"), "date", wide=True),
        Column("exposure", _("Usage"), "number", unit=unit),
        Column(
            "failures",
            _("Failures"),
            "integer",
            link=lambda row: f"{study_cards_url(found)}&vehicle={row['vehicle'].pk}",
        ),
    ]
    if any(row["enrolment"].usage_limit for row in rows):
        columns.insert(
            3, Column("enrolment.usage_limit", _("Usage to observe"), "exact", unit=unit)
        )
    if request.user.is_engineer and not found.stopped_on:
        columns.append(Column("withdraw", "", "html", value=button))
    return Table(
        request,
        rows,
        columns,
        name="vehicles",
        sort="vehicle.code",
        title=_("Enrolled vehicles"),
        empty=_("No vehicle of your depots is enrolled."),
    )


urlpatterns = [
    path("studies/", studies, name="studies"),
    path("studies/<int:study_id>/", study, name="study"),
    path("studies/<int:study_id>/stop/", study_stop, name="study-stop"),
    path("studies/<int:study_id>/delete/", study_delete, name="study-delete"),
    path(
        "studies/<int:study_id>/withdraw/<int:vehicle_id>/", study_withdraw, name="study-withdraw"
    ),
]
