"""A model's strategies, its service levels, and the forms that set them."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.grids import grid, rows_of, save_grid
from fleet.models.catalogue import Fitment, VehicleModel
from fleet.ui import formats, menu
from fleet.ui.pages import render_page
from fleet.ui.sparse import filled
from fleet.ui.tables import Column, Table
from fleet.ui.usages import usage_column
from fleet.writes.base import Refused
from maintenance.intervals.forms import ServiceLevelRow, StrategyForm
from maintenance.intervals.reading import advice_rows, change_of, level_contents
from maintenance.intervals.writes import set_policy
from maintenance.models.strategies import Policy, ServiceLevel, Strategy
from reliability.history.meters import model_in
from reliability.report.advice import advice_words

menu.add_model_tab(
    gettext_lazy("Strategies"),
    "strategies",
    topic=menu.UPKEEP,
    order=52,
    also=["strategy", "service-levels"],
)


@allow(Role.CLERK)
def strategies(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    rows = advice_rows(model)
    levels = level_contents(model, rows)
    context = {
        "model": model,
        "components": len(rows),
        "chosen": sum(bool(row["policy"].strategy) for row in rows),
        "differing": [row for row in rows if _differs(row)],
        "table": _strategy_table(request, model, rows),
        "levels": _level_table(request, model, levels),
    }
    return render_page(request, "maintenance/intervals/strategies.html", context)


def _differs(row: dict[str, Any]) -> bool:
    """A maker's interval is as good as an inspection, or as an interval that need not move."""
    chosen, suggested = row["policy"].strategy, row["suggestion"]["strategy"]
    if chosen == Strategy.SCHEDULED and suggested != Strategy.RUN_TO_FAILURE:
        return bool(change_of(row))
    return suggested != (chosen or Strategy.RUN_TO_FAILURE)


def _suggested(model: VehicleModel, row: dict[str, Any]) -> str:
    return advice_words(row["replacement"], row.get("unit", model.unit)) or _(
        "Run to failure for now"
    )


def _strategy_table(request: Request, model: VehicleModel, rows: list[Any]) -> Table:
    page = "strategy" if request.user.is_engineer else "interval"

    def criticality(row: dict[str, Any]) -> str:
        return row["policy"].get_criticality_display() or (
            _("safety-critical") if row["terms"]["critical"] else ""
        )

    columns = [
        Column("name", _("Component"), link=lambda r: reverse(page, args=[model.pk, r["id"]])),
        Column("criticality", _("Criticality"), value=criticality, wide=True),
        Column(
            "strategy",
            _("Strategy"),
            value=lambda r: r["policy"].get_strategy_display() or _("none chosen"),
        ),
        usage_column("policy.interval", _("Interval"), rows, model.unit, "exact", wide=True),
        Column(
            "suggested",
            _("Suggested"),
            value=lambda r: _suggested(model, r),
            tone=lambda r: "info" if _differs(r) else None,
        ),
        Column(
            "why",
            _("Why"),
            value=lambda r: formats.translated(r["suggestion"]["reason"]),
            sort=False,
            wide=True,
        ),
    ]
    empty = _("This model has no components yet, or their analysis has not run.")
    return Table(request, rows, columns, name="strategies", sort="name", empty=empty)


def _level_table(request: Request, model: VehicleModel, levels: list[Any]) -> Table:
    def describe(content: dict[str, Any]) -> str:
        if content["every"] is None:
            text = _("%(name)s (measure)")
        elif content["every"] == 1:
            text = _("%(name)s (each time)")
        else:
            text = _("%(name)s (one time in %(every)s)")
        return text % content + ("" if content["adopted"] else "*")

    other_periods = [
        Column("level.period_hours", capfirst(_("or every, hours")), "exact"),
        Column("level.period_months", capfirst(_("or every, months")), "integer"),
    ]
    columns = [
        Column("level.code", _("Service level"), "label"),
        Column("level.period", _("Every"), "exact", unit=model.unit),
        *(filled(other_periods, levels) if levels else []),
        Column("level.labour_hours", _("Labour"), "exact", unit="h", wide=True),
        Column("level.overhaul", _("Overhaul"), "bool", wide=True),
        Column(
            "takes",
            _("Should take in"),
            value=lambda r: "; ".join(map(describe, r["contents"])),
            help=_("Each part goes with the last service before its interval runs out."),
            sort=False,
        ),
    ]
    empty = _("No service levels yet. With them, replacements move to the service before.")
    return Table(request, levels, columns, name="service-levels", empty=empty)


@allow(Role.ENGINEER)
def strategy(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    fitment = get_object_or_404(Fitment, model=model_id, component=component_id)
    model = model_in(fitment.model, fitment.component.unit_on(fitment.model))
    policy = Policy.objects.filter(model=model, component=component_id).first() or Policy()
    initial = {
        **{name: getattr(fitment, name) for name in ("preventive_cost", "failure_cost")},
        **{n: getattr(policy, n) for n in ("strategy", "interval", "criticality", "damage_cost")},
    }
    form = StrategyForm(request.POST or None, initial=initial, unit=model.unit)
    if form.is_valid():
        try:
            set_policy(fitment=fitment, actor=request.user, **form.cleaned_data)
        except Refused as refusal:
            for name, message in refusal.errors.items():
                form.add_error(name if name in form.fields else None, message)
        else:
            messages.success(request, _("The strategy is saved, and the plan will follow it."))
            return redirect("strategies", model_id)
    row = next((row for row in advice_rows(model) if row["id"] == component_id), None)
    context = {
        "model": model,
        "component": fitment.component,
        "form": form,
        "row": row,
        "suggested": row and _suggested(model, row),
    }
    return render_page(request, "maintenance/intervals/strategy.html", context)


@allow(Role.ENGINEER)
def service_levels(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    rows = rows_of("service-levels", ServiceLevel.objects.filter(model=model))
    formset = grid(request, ServiceLevelRow, rows)
    if save_grid(formset, model=model.code):
        messages.success(request, _("The service levels are saved."))
        return redirect("strategies", model_id)
    intro = _(
        "Periods are in %(unit)s. A longer level includes the shorter ones. "
        "The overhaul's period is the overhaul cycle."
    )
    context = {
        "title": _("Service levels: %(model)s") % {"model": model},
        "intro": intro % {"unit": formats.unit_label(model.unit)},
        "formset": formset,
        "cancel": reverse("strategies", args=[model_id]),
    }
    return render_page(request, "fleet/settings_grid.html", context)


urlpatterns = [
    path("models/<int:model_id>/strategies/", strategies, name="strategies"),
    path("models/<int:model_id>/strategies/<int:component_id>/", strategy, name="strategy"),
    path("models/<int:model_id>/service-levels/", service_levels, name="service-levels"),
]
