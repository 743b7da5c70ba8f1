"""One component of one model: how long it lasts, by which law, and when to replace it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Fitment, VehicleModel
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from reliability.displays import life_charts, words
from reliability.displays.lives import life_sections, lives_table
from reliability.displays.repairs import cards_url, repair_sections
from reliability.engine import read, read_all
from reliability.engine.store import REPORT
from reliability.models.laws import LawChoice
from reliability.parts.sections import part_sections
from reliability.report.details_job import DETAILS
from reliability.report.forms import LawForm, NormForm
from reliability.report.writes import pin_law
from reliability.stats import law_from_dict


@allow(Role.CLERK, write=Role.ENGINEER)
def component_page(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    fitments = Fitment.objects.select_related("model", "component")
    fitment = get_object_or_404(fitments, model=model_id, component=component_id)
    choices = LawChoice.objects.filter(model=model_id, component=component_id)
    choice: dict[str, Any] = dict(choices.values("law", "assumed_shape").first() or {})
    law_form = LawForm(request.POST if request.method == "POST" else None, initial=choice)
    if law_form.is_valid():
        pin_law(fitment=fitment, actor=request.user, **law_form.cleaned_data)
        messages.success(request, _("Saved. The figures are being worked out again."))
        return redirect(request.get_full_path())

    stored = read(model_id, REPORT, str(component_id))
    context = {
        "model": fitment.model,
        "fitment": fitment,
        "report": stored.data,
        "failed": stored.failed,
        "law_form": law_form,
        "pinned_law": choice.get("law", ""),
        "parts": fitments.filter(model=model_id, component__parent=component_id),
        "cards": cards_url(model_id, component_id),
    }
    if stored.data and not stored.data["failed"]:
        context |= _sections(request, fitment, stored.data)
    return render_page(request, "reliability/report/component.html", context)


def _sections(request: Request, fitment: Fitment, report: dict[str, Any]) -> dict[str, Any]:
    unit, lives = report.get("unit", fitment.model.unit), report["lives"]
    found = read(fitment.model_id, DETAILS, str(fitment.component_id)).data or {}
    labels = {
        "all": _("All lives"),
        "first": _("First lives"),
        "later": _("Later lives"),
        "removal": _("Life to removal"),
    }
    labels = {which: label for which, label in labels.items() if which in lives}
    which = asked if (asked := request.GET.get("lives", "")) in labels else "all"
    norm_form = NormForm(request.GET)
    norm = norm_form.cleaned_data["norm"] if norm_form.is_valid() else None
    diagnostics = found.get("lives", {}).get(which, {})
    expected = [p | {"value": p["value"] * report["positions"]} for p in report["renewal"]]
    compared = [lives[key] | {"label": label} for key, label in labels.items()]
    return {
        **life_sections(request, lives[which], diagnostics, unit=unit, norm=norm),
        **repair_sections(request, found, expected, unit),
        **part_sections(request, fitment, unit),
        "which": which,
        "kinds_of_life": labels,
        "norm_form": norm_form,
        "advice": report["replacement"],
        "renewal_chart": _renewal_chart(report, unit),
        "renewal_end": report["renewal"][-1],
        "first_and_later": life_charts.first_and_later(lives["first"], lives["later"], unit),
        "first_against_later": found.get("first_against_later"),
        "lives_table": lives_table(request, compared, _("Lives"), unit, name="lives"),
        "analogs": [] if lives["all"]["best"] else _analogs(fitment),
    }


def _renewal_chart(report: dict[str, Any], unit: str) -> Chart | None:
    if report["renewal_basis"] == "none":
        return None
    note = {
        "rate": _("From the observed rate: there are too few lives for a law."),
        "entered": _("From a law that an engineer entered."),
    }.get(report["renewal_basis"], "")
    laws = report.get("renewal_laws") or {}
    law, first = (law_from_dict(laws[key]) if laws.get(key) else None for key in ("law", "first"))
    return life_charts.renewal(report["renewal"], law, unit, first, note)


def _analogs(fitment: Fitment) -> list[dict[str, Any]]:
    """Other models that carry this component, and the Weibull shapes that they could lend."""
    others = VehicleModel.objects.filter(fitments__component=fitment.component_id)
    models = others.exclude(pk=fitment.model_id).in_bulk()
    found = []
    for model_id, stored in read_all(REPORT, str(fitment.component_id), list(models)).items():
        life = stored.data and stored.data["lives"]["all"]
        if life and life["best"] and "weibull" in life["fits"]:
            shape = words.figure(life, "shape", "weibull")
            found.append(
                {
                    "model": models[model_id],
                    "failures": life["failures"],
                    "shape": shape,
                    "rounded": f"{shape['value']:.2f}",
                }
            )
    return found


urlpatterns = [
    path("models/<int:model_id>/components/<int:component_id>/", component_page, name="component")
]
