"""Design or depot: whether a part's short life is the maker's doing or a depot's."""

from typing import Any

from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from reliability.engine import read
from reliability.repair_quality.repeat_tables import repeat_sections

JOB = "repair_quality"
Row = dict[str, Any]
VERDICTS = {
    "usual": (gettext_lazy("Does not stand out"), None),
    "good": (gettext_lazy("Repairs last longer"), "good"),
    "poor": (gettext_lazy("Repairs last less"), "bad"),
    "harsh": (gettext_lazy("Harsh conditions"), "warn"),
    "unconfirmed": (gettext_lazy("Short lives, cause unknown"), "warn"),
}
FINDINGS = {
    "design": (pgettext_lazy("finding", "Design"), None),
    "depot": (pgettext_lazy("finding", "Depot"), "bad"),
    "conditions": (pgettext_lazy("finding", "Conditions"), "warn"),
    "unknown": (pgettext_lazy("finding", "Too little to say"), None),
}

menu.add_model_tab(
    gettext_lazy("Design or depot"),
    "repair-quality",
    topic=menu.FRONT,
    order=60,
    also=["repair-quality-component"],
)


@allow(Role.CLERK)
def repair_quality(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    result = read(model.pk, JOB).data
    context: Row = {"model": model, "result": result}
    if result:
        names = _depot_names()
        depots = _named(result["depots"], names)
        parts = [part | {"depots": _named(part["depots"], names)} for part in result["components"]]
        context |= {
            "depots": depots,
            "standing_out": _standing_out(depots, parts),
            "chart": _ratio_chart(depots),
            "depots_table": _depots_table(request, model, depots),
            "parts_table": _parts_table(request, model, parts),
            "compared": any(p["depots"] or p["first_lives"]["differ"] is not None for p in parts),
            "unlike": [part["name"] for part in parts if part["first_lives"]["differ"]],
            **repeat_sections(request, model.pk, result, names),
        }
    return render_page(request, "reliability/repair_quality/repair_quality.html", context)


@allow(Role.CLERK)
def repair_quality_component(
    request: Request, model_id: int, component_id: int
) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    component = get_object_or_404(Component, pk=component_id)
    result, names = read(model.pk, JOB).data or {}, _depot_names()
    part = next((row for row in result.get("components", []) if row["id"] == component.pk), None)
    if part is None and not model.fitments.filter(component=component).exists():
        raise Http404
    context: Row = {"model": model, "component": component, "part": part}
    context |= repeat_sections(request, model.pk, result, names, component.pk)
    if part:
        depots = _named(part["depots"], names)
        curves = read(model.pk, JOB, str(component.pk)).data
        context |= {
            "depots": depots,
            "standing_out": _standing_out(depots, []),
            "chart": _ratio_chart(depots),
            "survival": curves and _survival_chart(component.unit_on(model), curves, names),
            "depots_table": _depots_table(request, model, depots, component=component.pk),
            "first_table": _first_lives_table(
                request, _named(part["first_lives"]["groups"], names)
            ),
        }
    return render_page(request, "reliability/repair_quality/component.html", context)


def _depot_names() -> dict[int, str]:
    return {depot.pk: str(depot) for depot in Depot.objects.all()}


def _named(rows: list[Row], names: dict[int, str]) -> list[Row]:
    return [row | {"name": names.get(row["depot_id"], row["depot"])} for row in rows]


def _standing_out(depots: list[Row], parts: list[Row]) -> list[Row]:
    """Each depot with a verdict, the gravest first, and the parts on which it has that verdict."""
    found: list[Row] = []
    for verdict in ("poor", "unconfirmed", "harsh", "good"):
        for depot in sorted(depots, key=lambda row: row["value"]):
            its = [
                {"name": part["name"], "value": row["value"]}
                for part in parts
                for row in part["depots"]
                if (row["depot_id"], row["verdict"]) == (depot["depot_id"], verdict)
            ]
            overall = depot["verdict"] == verdict
            told = any(row["depot_id"] == depot["depot_id"] for row in found)
            if (overall or its) and not told:
                found.append(depot | {"verdict": verdict, "overall": overall, "parts": its})
    return found


def _ratio_chart(depots: list[Row]) -> Chart:
    rows = sorted(depots, key=lambda row: row["value"])
    chart = Chart(
        _("How long each depot’s repairs last"),
        x=_("Life after repair, against the fleet’s"),
        x_percent=True,
        note=_("The fleet includes every depot, so a poor one lifts the others above it."),
    )
    chart.markers(
        _("Repair quality"),
        [row["value"] for row in rows],
        [row["name"] for row in rows],
        lower=[row["lower"] for row in rows],
        upper=[row["upper"] for row in rows],
        horizontal=True,
        color=[VERDICTS[row["verdict"]][1] or 0 for row in rows],
    )
    return chart.vline(1, _("Fleet")) if rows else chart


def _survival_chart(unit: str, curves: Row, names: dict[int, str]) -> Chart:
    chart = Chart(
        _("Survival of factory-fitted and depot-fitted parts"),
        x=formats.with_unit(_("Age"), unit),
        y=_("Still working"),
        y_percent=True,
    )
    chart.curve(_("Fitted at the factory"), curves["first"], steps=True)
    rest = _("Fitted at the other depots") if curves["depots"] else _("Fitted at depots")
    chart.curve(rest, curves["later"], steps=True)
    for depot_id, curve in curves["depots"].items():
        chart.curve(names.get(int(depot_id), ""), curve, steps=True)
    return chart


def _depots_table(request: Request, model: VehicleModel, depots: list[Row], **cards: int) -> Table:
    def its_cards(row: Row) -> str | None:
        allowed = request.user.depot_ids
        query = {"model": model.pk, "depot": row["depot_id"], "counted": 1, **cards}
        return reverse("cards", query=query) if not allowed or row["depot_id"] in allowed else None

    columns = [
        Column("name", _("Depot"), link=its_cards),
        Column(
            "quality",
            _("Repair quality"),
            "percent_estimate",
            value=lambda row: row,
            digits=0,
            help=_("The life of the parts that this depot fits, over the fleet’s."),
        ),
        Column(
            "verdict",
            _("Verdict"),
            value=lambda row: VERDICTS[row["verdict"]][0],
            tone=lambda row: VERDICTS[row["verdict"]][1],
            help=_("Depots that stand out are set aside, and the rest compared among themselves."),
        ),
        Column("repairs", _("Parts fitted"), "integer", wide=True),
        Column("failures", _("Of them failed"), "integer", wide=True),
    ]
    return Table(request, depots, columns, name="depots", sort="name", title=_("Depots"))


def _parts_table(request: Request, model: VehicleModel, parts: list[Row]) -> Table:
    def apart(part: Row) -> str:
        return ", ".join(
            f"{row['name']} ({formats.percent(row['value'])})"
            for row in part["depots"]
            if row["verdict"] != "usual"
        )

    columns = [
        Column(
            "name",
            _("Component"),
            link=lambda part: reverse("repair-quality-component", args=[model.pk, part["id"]]),
        ),
        Column(
            "finding",
            _("Its life depends on"),
            value=lambda part: FINDINGS[part["finding"]][0],
            tone=lambda part: FINDINGS[part["finding"]][1],
            help=_("Design: neither a depot nor its conditions is shown to shorten this life."),
        ),
        Column("apart", _("Depots that stand out"), value=apart, reason="reason"),
        Column(
            "alike",
            _("First lives agree"),
            "bool",
            value=lambda part: {True: False, False: True}.get(part["first_lives"]["differ"]),
            reason="first_lives.reason",
            help=_("Whether factory-fitted parts last equally long at all depots."),
            wide=True,
        ),
        Column("failures", _("Failures"), "integer", wide=True),
    ]
    return Table(
        request, parts, columns, name="components", sort="-failures", title=_("Components")
    )


def _first_lives_table(request: Request, groups: list[Row]) -> Table:
    columns = [
        Column("name", _("Depot")),
        Column("failures", _("Failures"), "integer"),
        Column("expected", _("Expected if all were alike"), "fixed", digits=1),
    ]
    return Table(request, groups, columns, name="first-lives", sort="name")


urlpatterns = [
    path("models/<int:model_id>/repair-quality/", repair_quality, name="repair-quality"),
    path(
        "models/<int:model_id>/repair-quality/<int:component_id>/",
        repair_quality_component,
        name="repair-quality-component",
    ),
]
