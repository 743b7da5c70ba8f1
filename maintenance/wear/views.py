"""The condition of a model's measured parts, and what their wear says of each parameter."""

from collections import Counter
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Parameter, VehicleModel
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.models.condition import Method
from maintenance.wear.forms import PartFilter
from maintenance.wear.job import JOB
from maintenance.wear.status import STATUSES, URGENCY, visible_parts
from reliability.engine import read
from reliability.stats import Estimate

TITLE = gettext_lazy("Part condition")
menu.add_model_tab(TITLE, "condition", topic=menu.UPKEEP, order=70, also=["condition-parameter"])
menu.add_item(
    menu.MAINTENANCE,
    TITLE,
    "condition",
    order=70,
    per_model=True,
    also=[
        *("condition-parameter", "condition-part", "parameter-new", "parameter-edit"),
        "measurement-new",
    ],
)


def part_url(vehicle_id: int, parameter_id: int, position: str) -> str:
    url = reverse("condition-part", args=[vehicle_id, parameter_id])
    return f"{url}?{urlencode({'position': position})}" if position else url


@allow(Role.CLERK)
def condition(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    context: dict[str, Any] = {"model": model}
    if stored := read(model.pk, JOB).data:
        context |= _parts(request, model, stored, stored["parts"])
        rows = context["parameters"] = stored["parameters"]
        context["wear"] = Table(
            request, rows, _parameter_columns(model), name="wear", title=_("Life implied by wear")
        )
    context["measured_models"] = VehicleModel.objects.filter(
        fitments__component__parameters__isnull=False
    ).distinct()
    return render_page(request, "maintenance/wear/model.html", context)


@allow(Role.CLERK)
def parameter(request: Request, model_id: int, parameter_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    record = get_object_or_404(Parameter.objects.select_related("component"), pk=parameter_id)
    stored = read(model.pk, JOB)
    context: dict[str, Any] = {"model": model, "parameter": record}
    wear = next(
        (p for p in (stored.data or {}).get("parameters", []) if p["id"] == record.pk), None
    )
    if wear:
        own = [part for part in stored.data["parts"] if part["parameter_id"] == record.pk]
        context |= _parts(request, model, stored.data, own) | {
            "wear": wear,
            "mean_life": Estimate(wear["mean_life"], *wear["mean_life_bounds"]),
            "trend": Method(wear["method"]).label,
            "rate": wear["rate"] and 1000 * wear["rate"],
            "charts": _charts(wear, model.unit),
        }
    elif not stored.stale and not stored.failed:
        raise Http404
    return render_page(request, "maintenance/wear/parameter.html", context)


def _parts(
    request: Request, model: VehicleModel, stored: dict[str, Any], parts: list[dict[str, Any]]
) -> dict[str, Any]:
    parameters = {each["id"]: each for each in stored["parameters"]}
    filters, seen = (
        PartFilter(request.GET, user=request.user),
        visible_parts(parts, model.pk, request.user),
    )
    rows = [
        part | {"of": parameters[part["parameter_id"]], "urgency": URGENCY[part["status"]]}
        for part in seen
        if filters.keeps(part)
    ]
    # A part with two parameters is one part, in the worse of its two states.
    worst = {
        (row["vehicle"], row["of"]["component"], row["position"]): row["status"]
        for row in reversed(rows)
    }
    counts = Counter(worst.values())
    return {
        "filters": filters,
        "any_parts": bool(seen),
        "counts": {
            "all": len(worst),
            "now": counts["passed"] + counts["overdue"],
            "soon": counts["before_service"] + counts["next_service"],
            "undated": counts["no_date"],
        },
        "service_period": stored["service_period"],
        "parts": Table(
            request,
            rows,
            _part_columns(model.unit),
            name="condition",
            title=_("Measured parts"),
            empty=_("No measured part matches these filters."),
            per_page=25,
        ),
    }


def _part_columns(unit: str) -> list[Column]:
    def link(row: dict[str, Any]) -> str:
        return part_url(row["vehicle_id"], row["parameter_id"], row["position"])

    def named(row: dict[str, Any]) -> str:
        return ", ".join(filter(None, [row["of"]["component_name"], row["position"]]))

    return [
        Column("vehicle", _("Vehicle"), "label", link=link),
        Column("depot_name", _("Depot"), wide=True),
        Column("part", _("Part"), value=named, link=link),
        Column(
            "parameter",
            _("Parameter"),
            value=lambda row: formats.with_unit(row["of"]["name"], row["of"]["unit"]),
            wide=True,
        ),
        Column("value", _("Last value"), "number", digits=4, wide=True),
        Column("of.limit", _("Limit"), "exact", wide=True),
        Column(
            "status",
            _("State"),
            value=lambda row: STATUSES[row["status"]].label,
            tone=lambda row: STATUSES[row["status"]].tone,
            sort="urgency",
        ),
        Column(
            "left",
            _("Life left"),
            "number",
            digits=2,
            unit=unit,
            reason="reason",
            help=_("From today's usage to the projected limit."),
            wide=True,
        ),
        Column("due_on", _("Reaches the limit"), "date", wide=True),
        Column(
            "risk",
            _("Risk"),
            "percent",
            reason="risk_reason",
            help=_("The chance of passing the limit before the next planned service."),
            wide=True,
        ),
    ]


def _parameter_columns(model: VehicleModel) -> list[Column]:
    def link(row: dict[str, Any]) -> str:
        return reverse("condition-parameter", args=[model.pk, row["id"]])

    in_usage: dict[str, Any] = {"unit": model.unit, "reason": "reason"}
    return [
        Column("component_name", _("Component"), link=link),
        Column(
            "name",
            _("Parameter"),
            value=lambda r: formats.with_unit(r["name"], r["unit"]),
            link=link,
        ),
        Column("initial", _("Value when new"), "exact", wide=True),
        Column("limit", _("Limit"), "exact", wide=True),
        Column("drifting_parts", _("Parts behind it"), "integer", wide=True),
        Column("mean_life", _("Mean life"), "number", **in_usage),
        Column(
            "b10",
            _("One in ten is worn out by"),
            "number",
            help=_("The age by which one part in ten reaches the limit."),
            wide=True,
            **in_usage,
        ),
        Column("inspection_period", _("Inspect every"), "number", **in_usage),
    ]


def _charts(wear: dict[str, Any], unit: str) -> list[Chart]:
    life = Chart(
        _("Life implied by wear"),
        x=formats.with_unit(_("Age"), unit),
        y=_("Still within the limit"),
        y_percent=True,
    )
    risk = Chart(
        _("The risk of passing the limit unnoticed"),
        x=formats.with_unit(_("Inspection period"), unit),
        y=_("Risk"),
        y_percent=True,
    )
    life.curve(_("Still within the limit"), wear["survival"]).vline(wear["b10"], _("One in ten"))
    risk.curve(_("Risk"), wear["unnoticed"]).hline(wear["accepted_risk"], _("Accepted risk"))
    return [life, risk.vline(wear["inspection_period"], _("Advised period"))]


urlpatterns = [
    path("models/<int:model_id>/condition/", condition, name="condition"),
    path(
        "models/<int:model_id>/condition/<int:parameter_id>/", parameter, name="condition-parameter"
    ),
]
