"""Analysing a table of lives that belongs to no fleet."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.ui import menu
from fleet.ui.pages import render_page
from maintenance.analyse.forms import LifeSetForm, QuestionsForm
from maintenance.analyse.life_tables import lives_of
from maintenance.analyse.writes import KEPT, keep_life_set
from maintenance.models.life_sets import LifeSet
from maintenance.stats.life_report import report_on_lives
from reliability.displays import life_charts
from reliability.displays.lives import life_sections
from reliability.stats import best_law

menu.add_item(menu.RELIABILITY, gettext_lazy("Analyse lives"), "analyse", order=90)


@allow(Role.CLERK)
def analyse(request: Request) -> HttpResponseBase:
    if "set" in request.GET:
        return _results(request)
    posted = request.method == "POST"
    form = LifeSetForm(request.POST, request.FILES) if posted else LifeSetForm()
    if form.is_valid():
        data = form.cleaned_data
        kept = keep_life_set(owner=request.user, name=data["name"], table=data["table"])
        if data["assumed"]:
            messages.info(request, " ".join(data["assumed"]))
        return redirect(f"{reverse('analyse')}?set={kept.pk}")
    recent = LifeSet.objects.filter(owner=request.user).defer("table")
    context = {"form": form, "recent": recent, "kept": KEPT}
    return render_page(request, "maintenance/analyse/analyse.html", context)


def _results(request: Request) -> HttpResponseBase:
    form = QuestionsForm(request.GET)
    if form.has_error("set"):
        raise Http404
    asked: dict[str, Any] = {name: value for name, value in form.cleaned_data.items() if value}
    life_set = get_object_or_404(LifeSet, pk=asked.pop("set", 0), owner=request.user)
    report = report_on_lives(lives_of(life_set.table), life_set.table["mode"], **asked)
    context = {
        **life_sections(request, report, report, unit="", norm=asked.get("norm")),
        "life_set": life_set,
        "form": form,
        "advice": report.get("replacement"),
        "renewal_chart": life_charts.renewal(report.get("renewal"), best_law(report), unit=""),
        "renewal_end": (report.get("renewal") or [None])[-1],
    }
    return render_page(request, "maintenance/analyse/analysis.html", context)


urlpatterns = [path("analyse/", analyse, name="analyse")]
