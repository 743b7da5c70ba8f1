"""Did it work? The register of measures, and each one's before and after."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow
from fleet.forms.filters import NameSearch
from fleet.models.catalogue import VehicleModel
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.writes.base import Origin, Refused, Status
from fleet.writes.store import correct, store_one
from reliability.displays.repairs import cards_url
from reliability.engine import read, read_all
from reliability.measures.forms import MeasureForm
from reliability.measures.writes import JOB, delete_measure
from reliability.models.measures import Measure

Row = dict[str, Any]
VERDICTS = {
    "worked": (gettext_lazy("It worked"), "good"),
    "worse": (gettext_lazy("It made things worse"), "bad"),
    "not_shown": (gettext_lazy("No difference shown"), None),
    "unknown": (gettext_lazy("Too early to say"), None),
}

menu.add_item(
    menu.RELIABILITY,
    gettext_lazy("Did it work?"),
    "measures",
    order=34,
    also=["measure", "measure-new", "measure-edit"],
)


@allow(Role.CLERK)
def measures(request: Request) -> HttpResponseBase:
    results = {k: v for stored in read_all(JOB).values() for k, v in (stored.data or {}).items()}
    rows = [
        {"measure": measure, "verdict": "unknown", **results.get(str(measure.pk), {})}
        for measure in Measure.objects.select_related("model", "component")
    ]
    columns = [
        Column(
            "measure.name", _("Measure"), link=lambda r: reverse("measure", args=[r["measure"].pk])
        ),
        Column("measure.model", _("Model"), wide=True),
        Column("measure.component", _("Component"), wide=True),
        Column("measure.started_on", _("In force from"), "date", wide=True),
        Column(
            "verdict",
            _("Verdict"),
            value=lambda row: VERDICTS[row["verdict"]][0],
            tone=lambda row: VERDICTS[row["verdict"]][1],
        ),
        Column("life_ratio", _("Life after over life before"), "estimate"),
        Column("failures_avoided", _("Failures avoided"), "estimate", digits=2, wide=True),
        Column("economic_effect", _("Economic effect"), "money_estimate", wide=True),
    ]
    worked = [row for row in rows if row["verdict"] == "worked"]
    effects = [row["economic_effect"]["value"] for row in worked]
    search = NameSearch(request)
    found = set(search.apply(Measure.objects.all()))
    context = {
        "filters": search,
        "table": Table(
            request, [r for r in rows if r["measure"] in found], columns, name="measures"
        ),
        "total": len(rows),
        "worked": len(worked),
        "worse": sum(row["verdict"] == "worse" for row in rows),
        "effect": sum(effects) if effects and None not in effects else None,
        "models": VehicleModel.objects.all(),
    }
    return render_page(request, "reliability/measures/measures.html", context)


@allow(Role.CLERK)
def measure(request: Request, measure_id: int) -> HttpResponseBase:
    found = get_object_or_404(Measure.objects.select_related("model", "component"), pk=measure_id)
    result = read(found.model_id, JOB, str(found.pk)).data
    context: Row = {
        "measure": found,
        "result": result,
        "cards": cards_url(found.model_id, found.component_id),
    }
    context["may_change"] = _may_change(request, found)
    if result and result.get("survival"):
        unit, sides = (
            found.component.unit_on(found.model),
            {"before": _("Before the measure"), "after": _("After the measure")},
        )
        chart = Chart(
            _("Survival before and after"),
            x=formats.with_unit(_("Age"), unit),
            y=_("Still working"),
            y_percent=True,
        )
        for side, label in sides.items():
            chart.curve(label, result["survival"][side], steps=True)
        columns = [
            Column("label", _("When fitted")),
            Column("failures", _("Parts failed"), "integer"),
            Column("suspensions", _("Parts not failed"), "integer"),
            Column("exposure", _("Usage"), "number", unit=unit, wide=True),
            Column(
                "median",
                _("Median life"),
                "number",
                unit=unit,
                reason=lambda row: _("Fewer than half of these parts have failed."),
            ),
        ]
        rows = [{"label": label, **result[side]} for side, label in sides.items()]
        context |= {"chart": chart, "table": Table(request, rows, columns, name="lives")}
    return render_page(request, "reliability/measures/measure.html", context)


@allow(Role.ENGINEER)
def measure_new(request: Request, model_id: int) -> HttpResponseBase:
    return _form_page(request, get_object_or_404(VehicleModel, pk=model_id), None)


@allow(Role.ENGINEER)
def measure_edit(request: Request, measure_id: int) -> HttpResponseBase:
    found = _changeable(request, measure_id)
    return _form_page(request, found.model, found)


@allow(Role.ENGINEER)
@require_POST
def measure_delete(request: Request, measure_id: int) -> HttpResponseBase:
    delete_measure(measure=_changeable(request, measure_id))
    messages.success(request, _("The measure is deleted."))
    return redirect("measures")


def _may_change(request: Request, found: Measure) -> bool:
    allowed = request.user.depot_ids
    return request.user.is_engineer and (allowed is None or found.depot_id in {None, *allowed})


def _changeable(request: Request, measure_id: int) -> Measure:
    found = get_object_or_404(Measure, pk=measure_id)
    if not _may_change(request, found):
        raise PermissionDenied
    return found


def _form_page(request: Request, model: VehicleModel, found: Measure | None) -> HttpResponseBase:
    form = MeasureForm(request.POST or None, model=model, user=request.user, instance=found)
    if form.is_valid():
        try:
            saved = (
                correct(kind="measures", pk=found.pk, changes=form.row(), actor=request.user)
                if found
                else store_one(kind="measures", row=form.row(), origin=Origin.form(request.user))
            )
            messages.success(request, _("Saved."))
            return redirect("measure", saved.pk)
        except Refused as refusal:
            if refusal.outcomes[0].status == Status.CONFLICT:
                form.add_error("name", _("This component already has a measure of that name."))
            else:
                form.add_error(None, refusal)
    context = {
        "title": _("Change the measure") if found else _("Register a measure"),
        "intro": str(model),
        "form": form,
        "draft": True,
        "cancel": reverse("measure", args=[found.pk]) if found else reverse("measures"),
    }
    return render_page(request, "form_page.html", context)


urlpatterns = [
    path("measures/", measures, name="measures"),
    path("measures/<int:measure_id>/", measure, name="measure"),
    path("measures/<int:measure_id>/edit/", measure_edit, name="measure-edit"),
    path("measures/<int:measure_id>/delete/", measure_delete, name="measure-delete"),
    path("models/<int:model_id>/measures/new/", measure_new, name="measure-new"),
]
