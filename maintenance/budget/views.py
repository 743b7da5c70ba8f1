"""The availability budget of a model or of a design."""

from typing import Any

import numpy as np
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.budget.allowances import model_budget, restored_within, sheet_budget, with_times
from maintenance.budget.forms import USUAL_HOURS, USUAL_REQUIREMENT, BudgetForm, ModelBudgetForm
from maintenance.models.sheets import Sheet
from maintenance.sheets.job import JOB, WHOLE_VEHICLE
from reliability.engine import read
from reliability.engine.store import REPORT
from reliability.stats import Lognormal
from reliability.stats.rates import NO_RESTORATIONS

menu.add_model_tab(
    gettext_lazy("Availability budget"), "availability-budget", topic=menu.REPAIR, order=80
)

CHART_ROWS = 12
STAGES = {
    "find_hours": gettext_lazy("Time to find"),
    "fix_hours": gettext_lazy("Time to fix"),
    "waiting_hours": gettext_lazy("Time waiting"),
}


@allow(Role.CLERK)
def of_model(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    report, work = read(model.pk, REPORT).data, read(model.pk, JOB).data
    parts = [(row["id"], row["name"]) for row in (work or {}).get("components", []) if row["id"]]
    defaults = {"required": USUAL_REQUIREMENT, "hours": USUAL_HOURS}
    form = ModelBudgetForm(request.GET, defaults, sorted(parts, key=lambda part: part[1]))
    context: dict[str, Any] = {"model": model, "form": form}
    if form.is_valid() and report:
        asked = form.cleaned_data
        budget = with_times(model_budget(report, model, asked["required"]), work)
        context |= _shown(request, budget, model.unit, model)
        if curve := read(model.pk, JOB, str(asked["component"] or WHOLE_VEHICLE)).data:
            context |= {
                "work": work,
                "stages": _stages(budget["components"]),
                "restored": restored_within(curve, asked["hours"]),
                "restoration": _restoration(curve, asked["hours"]),
                "subject": dict(parts).get(asked["component"]),
            }
    return render_page(request, "maintenance/budget/model.html", context)


@allow(Role.CLERK)
def of_sheet(request: Request, sheet_id: int) -> HttpResponseBase:
    sheet = get_object_or_404(Sheet, pk=sheet_id)
    form = BudgetForm(request.GET, {"required": USUAL_REQUIREMENT})
    context: dict[str, Any] = {"sheet": sheet, "form": form}
    if form.is_valid():
        budget = sheet_budget(sheet, form.cleaned_data["required"])
        context |= _shown(request, budget, sheet.unit, None)
    return render_page(request, "maintenance/budget/sheet.html", context)


def _shown(
    request: Request, budget: dict[str, Any], unit: str, model: VehicleModel | None
) -> dict[str, Any]:
    rows = budget["components"]
    top = rows[:CHART_ROWS]
    names = [row["name"] for row in top]
    chart = Chart(
        _("Restoration time against its allowance"),
        x=formats.with_unit(_("Time to find and fix"), "h"),
        height="tall" if len(top) > 6 else "normal",
    )
    chart.bars(_("Actual time"), names, [row["restoration_hours"] for row in top], horizontal=True)
    # An allowance far past every actual time would squeeze the bars into a corner.
    reach = 3 * max((row["restoration_hours"] or np.inf for row in top), default=0)
    allowed = [row["allowed_hours"] if row["allowed_hours"] <= reach else None for row in top]
    chart.markers(_("Allowed time"), allowed, names, horizontal=True)
    return {
        "budget": budget,
        "over": [row for row in rows if row["over_budget"]],
        "chart": chart,
        "table": Table(request, rows, _columns(unit, model), name="availability-budget"),
    }


def _columns(unit: str, model: VehicleModel | None) -> list[Column]:
    def cards(row: dict[str, Any]) -> str | None:
        query = f"?model={model.pk}&component={row['id']}&counted=1" if model else ""
        return reverse("cards") + query

    def verdict(row: dict[str, Any]) -> str | None:
        return {True: _("Over budget"), False: _("Within budget")}.get(row["over_budget"])

    def if_over(key: str, scale: float = 1) -> Any:
        return lambda row: row[key] * scale if row["over_budget"] else None

    observed = [
        Column("failures", _("Failures"), "integer", link=cards, wide=True),
        *(Column(key, name, "number", unit="h", wide=True) for key, name in STAGES.items()),
    ]
    return [
        Column("name", _("Component")),
        Column(
            "restoration_hours",
            _("Actual time"),
            "number",
            unit="h",
            help=_("The mean time to find and fix a failure."),
            reason=lambda row: NO_RESTORATIONS,
        ),
        Column("allowed_hours", _("Allowed time"), "number", unit="h"),
        Column(
            "over_budget",
            _("Verdict"),
            value=verdict,
            tone=lambda row: "bad" if row["over_budget"] else None,
            wide=True,
        ),
        Column(
            "availability_gain",
            _("Wins back, points"),
            "number",
            digits=2,
            value=if_over("availability_gain", 100),
            help=_("Percentage points of availability, if it alone met its allowance."),
            wide=True,
        ),
        Column("mtbf", _("MTBF"), "number", unit=unit, wide=True),
        Column(
            "sufficient_mtbf",
            _("MTBF that would do"),
            "number",
            unit=unit,
            value=if_over("sufficient_mtbf"),
            help=_("With this MTBF, the present restoration time would be within budget."),
            wide=True,
        ),
        *(observed if model else []),
    ]


def _stages(rows: list[dict[str, Any]]) -> Chart:
    timed = [row for row in rows if row["find_hours"] is not None][:CHART_ROWS]
    chart = Chart(
        _("Where the time goes"),
        x=formats.with_unit(_("Mean time out of service"), "h"),
        stacked=True,
        height="tall" if len(timed) > 6 else "normal",
    )
    for key, name in STAGES.items():
        chart.bars(name, [r["name"] for r in timed], [r[key] for r in timed], horizontal=True)
    return chart


def _restoration(curve: dict[str, Any], hours: float) -> Chart | None:
    if not curve["finished"]:
        return None
    chart = Chart(
        _("The chance of being restored in time, V(t)"),
        x=formats.with_unit(_("Time to find and fix"), "h"),
        y=_("Share restored"),
        y_percent=True,
    ).curve(_("Observed"), curve["empirical"], steps=True)
    if law := curve["lognormal"]:
        times = np.linspace(0, max(curve["empirical"][-1]["age"], hours), 121)
        chart.line(_("Lognormal"), times, Lognormal(law["mu"], law["sigma"]).cdf(times), dash=True)
    return chart.vline(hours, _("Required time"))


urlpatterns = [
    path("models/<int:model_id>/availability-budget/", of_model, name="availability-budget"),
    path("maintainability/<int:sheet_id>/availability-budget/", of_sheet, name="sheet-budget"),
]
