"""Warranty and analogs: the first stage finds the limiting parts, and a study confirms them."""

from typing import Any

from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Component, VehicleModel
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from reliability.displays.repairs import cards_url
from reliability.displays.words import per_usage
from reliability.engine import read
from reliability.warranty.reading import name_vehicles

JOB = "warranty"
Row = dict[str, Any]
MOST_BARS = 12
MTBF_HELP = gettext_lazy("Mean usage between failures of one such part, within warranty.")

menu.add_model_tab(
    gettext_lazy("Warranty"), "warranty", topic=menu.CAUSES, order=36, also=["warranty-component"]
)


@allow(Role.CLERK)
def warranty(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    stored = read(model.pk, JOB).data
    result = stored and name_vehicles(stored, request.user)
    context: Row = {"model": model, "result": result}
    if result:
        parts = result["components"]
        limiting = [part for part in parts if part["limiting"]]
        context |= {
            "limiting": ", ".join(part["name"] for part in limiting),
            "unlike": ", ".join(part["name"] for part in parts if part["models_alike"]["differ"]),
            "undated": sum(row["undated"] or 0 for row in result["models"]),
            "chart": _share_chart(model, parts),
            "parts_table": _parts_table(request, model, parts),
            "models_table": _models_table(request, model, result["models"]),
        }
        if limiting:
            query = {
                "components": [part["id"] for part in limiting],
                "usage_per_failure": f"{result['limiting']['usage_per_failure']:.3g}",
            }
            context["plan_url"] = reverse("study-new", args=[model.pk], query=query)
    return render_page(request, "reliability/warranty/warranty.html", context)


@allow(Role.CLERK)
def warranty_component(request: Request, model_id: int, component_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    component = get_object_or_404(Component, pk=component_id)
    stored = read(model.pk, JOB).data
    parts = name_vehicles(stored, request.user)["components"] if stored else []
    part = next((row for row in parts if row["id"] == component.pk), None)
    if part is None and not model.fitments.filter(component=component).exists():
        raise Http404
    context: Row = {"model": model, "component": component, "part": part}
    if part:
        context |= {
            "chart": _flow_chart(model, part["flow"]),
            "models_table": _by_model_table(request, model, part),
            "vehicles_table": _influence_table(request, model, part),
        }
    return render_page(request, "reliability/warranty/component.html", context)


def _share_chart(model: VehicleModel, parts: list[Row]) -> Chart:
    rows = [part for part in parts if part["share"]][:MOST_BARS]
    return Chart(_("Share of failures within warranty"), x=_("Share"), x_percent=True).bars(
        _("Share"),
        [part["name"] for part in rows],
        [part["share"] for part in rows],
        horizontal=True,
        links=[reverse("warranty-component", args=[model.pk, part["id"]]) for part in rows],
        color=[0 if part["limiting"] else "muted" for part in rows],
    )


def _flow_chart(model: VehicleModel, flow: list[Row]) -> Chart:
    bands = [band for band in flow if band["exposure"]]
    per, unit = per_usage(model.unit)
    value, lower, upper = (
        [band["rate"][key] * per for band in bands] for key in ("value", "lower", "upper")
    )
    chart = Chart(
        _("Failure flow of one part within warranty"),
        x=formats.with_unit(_("Vehicle usage"), model.unit),
        y=f"{_('Failures')} {unit}",
    )
    middles = [(band["from"] + band["to"]) / 2 for band in bands]
    return chart.bars(_("Failure flow"), middles, value, lower=lower, upper=upper)


def _parts_table(request: Request, model: VehicleModel, parts: list[Row]) -> Table:
    unit = model.unit
    columns = [
        Column(
            "name",
            _("Component"),
            link=lambda p: reverse("warranty-component", args=[model.pk, p["id"]]),
        ),
        Column(
            "pooled", _("Models pooled"), "integer", value=lambda p: len(p["models"]), wide=True
        ),
        Column("failures", _("Failures"), "integer"),
        Column("mtbf", _("MTBF of one part"), "estimate", unit=unit, help=MTBF_HELP),
        Column(
            "jackknife.standard_error",
            _("Jackknife error"),
            "number",
            unit=unit,
            digits=2,
            reason="jackknife.reason",
            technical=True,
            help=_("The standard error of the MTBF, from leaving out each vehicle in turn."),
            wide=True,
        ),
        Column("share", _("Share"), "bar", wide=True),
        Column(
            "kept",
            _("Stays limiting"),
            "percent",
            help=_("How often the part is on the limiting list when one vehicle is left out."),
            wide=True,
        ),
    ]
    return Table(request, parts, columns, name="components", sort="-share", title=_("Components"))


def _models_table(request: Request, model: VehicleModel, models: list[Row]) -> Table:
    columns = [
        Column("name", _("Model"), link=lambda row: reverse("warranty", args=[row["id"]])),
        Column(
            "limit",
            _("Warranty usage"),
            value=lambda r: formats.meter(r["warranty_usage"], r["unit"]),
        ),
        Column("warranty_months", _("Warranty months"), "integer", wide=True),
        Column("vehicles", _("Vehicles"), "integer", reason="reason"),
        Column("exposure", _("Usage within warranty"), "number", unit=model.unit, wide=True),
        Column("failures", _("Failures"), "integer", wide=True),
    ]
    return Table(request, models, columns, name="models", title=_("This model and its analogs"))


def _by_model_table(request: Request, model: VehicleModel, part: Row) -> Table:
    columns = [
        Column("model", _("Model"), link=lambda row: cards_url(row["id"], part["id"])),
        Column("exposure", _("Usage of the parts"), "number", unit=model.unit, wide=True),
        Column("failures", _("Failures"), "integer"),
        Column("mtbf", _("MTBF of one part"), "estimate", unit=model.unit, help=MTBF_HELP),
    ]
    return Table(request, part["models"], columns, name="models", title=_("By model"))


def _influence_table(request: Request, model: VehicleModel, part: Row) -> Table:
    columns = [
        Column(
            "vehicle",
            _("Vehicle"),
            value=lambda row: row["vehicle"] or _("A vehicle of another depot"),
            link=lambda row: row["vehicle_id"] and reverse("vehicle", args=[row["vehicle_id"]]),
        ),
        Column("failures", _("Failures"), "integer"),
        Column("without", _("MTBF without it"), "number", unit=model.unit),
    ]
    return Table(
        request,
        part["jackknife"]["influential"],
        columns,
        name="vehicles",
        title=_("The vehicles that sway it most"),
        empty=formats.translated(part["jackknife"]["reason"]),
    )


urlpatterns = [
    path("models/<int:model_id>/warranty/", warranty, name="warranty"),
    path(
        "models/<int:model_id>/warranty/<int:component_id>/",
        warranty_component,
        name="warranty-component",
    ),
]
