"""The effect of operating conditions, and the factors that an engineer sets."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.dates import MONTHS_3
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.ui import menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from reliability.conditions.forms import FactorsForm
from reliability.conditions.selections import condition_cards_url
from reliability.conditions.writes import JOB, set_factors
from reliability.displays.repairs import cards_url
from reliability.displays.words import per_usage
from reliability.engine import read
from reliability.engine.operating import level_label
from reliability.models.conditions import Condition, ConditionFactor

Row = dict[str, Any]
FACTOR_HELP = gettext_lazy(
    "Life under this condition over life under the reference. Under 1 is harsher."
)

menu.add_model_tab(
    gettext_lazy("Conditions"),
    "conditions",
    topic=menu.CAUSES,
    order=32,
    also=["condition-factors"],
)


@allow(Role.CLERK)
def conditions(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    result = read(model.pk, JOB).data
    context: Row = {"model": model, "result": result}
    if result and result["levels"]:
        references = {r["condition"]: r["level"] for r in result["levels"] if r["reference"]}
        levels, parts = (_labelled(result[key], references) for key in ("levels", "components"))
        reduced = result["reduced"]
        context |= {
            "findings": _findings(levels),
            "part_findings": _findings(parts)[:3],
            "tested": any(row["p_value"] is not None for row in levels),
            "unrecorded": [label for name, label in Condition.choices if name not in references],
            "reference": [
                _("%(condition)s as in your standard") % {"condition": row["what"]}
                if row["set_factor"] not in (None, 1)
                else row["label"]
                for row in levels
                if row["reference"] and row["condition"] in reduced["conditions"]
            ],
            "cards": cards_url(model.pk),
            "factor_chart": _factor_chart(levels),
            "month_chart": _month_chart(model, result["months"]),
            "levels_table": _levels_table(request, model, levels),
            "depots_table": _depots_table(request, model, reduced["depots"]),
            "parts_table": _parts_table(request, model, parts),
            "cards_table": _cards_table(request, levels),
            "loads": [row for row in levels if row["condition"] == "load" and row["cards"]],
        }
    return render_page(request, "reliability/conditions/conditions.html", context)


@allow(Role.ENGINEER)
def condition_factors(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    form = FactorsForm(
        request.POST or None,
        levels=(read(model.pk, JOB).data or {}).get("levels", []),
        own=list(ConditionFactor.objects.filter(model=model)),
    )
    if form.is_valid():
        set_factors(model=model, factors=[] if "reset" in request.POST else form.factors())
        messages.success(request, _("The factors are saved."))
        return redirect("conditions", model.pk)
    return render_page(
        request, "reliability/conditions/condition_factors.html", {"model": model, "form": form}
    )


def _labelled(rows: list[Row], references: dict[str, str]) -> list[Row]:
    return [
        row
        | {
            "what": Condition(row["condition"]).label,
            "label": level_label(row["condition"], row["level"]),
            "against": level_label(row["condition"], references[row["condition"]]),
            "times": row["value"] and 1 / row["value"],
        }
        for row in rows
    ]


def _findings(rows: list[Row]) -> list[Row]:
    """The harshest level of each condition whose effect is shown, the harshest first."""
    shown = sorted((row for row in rows if row["shown"]), key=lambda row: row["value"])
    strongest: dict[tuple[str, int | None], Row] = {}
    for row in shown:
        strongest.setdefault((row["condition"], row.get("id")), row)
    return list(strongest.values())


def _tone(row: Row) -> str | None:
    return ("warn" if row["value"] < 1 else "good") if row["shown"] else None


def _factor_chart(levels: list[Row]) -> Chart:
    rows = [row for row in levels if row["lower"] is not None]
    chart = Chart(_("Life under each condition"), x=_("Life against the reference"), x_percent=True)
    chart.markers(
        _("Life factor"),
        [row["value"] for row in rows],
        [row["label"] for row in rows],
        lower=[row["lower"] for row in rows],
        upper=[row["upper"] for row in rows],
        horizontal=True,
        color=[_tone(row) or 0 for row in rows],
    )
    return chart.vline(1, _("Reference level")) if rows else chart


def _month_chart(model: VehicleModel, months: list[Row]) -> Chart:
    per, unit = per_usage(model.unit)
    value, lower, upper = (
        [row["rate"][key] * per for row in months] for key in ("value", "lower", "upper")
    )
    names = [str(MONTHS_3[row["month"]]).capitalize() for row in months]
    chart = Chart(_("Failure flow by month"), y=f"{_('Failures')} {unit}")
    return chart.bars(_("Failure flow"), names, value, lower=lower, upper=upper)


def _factor_columns() -> list[Column]:
    return [
        Column("what", _("Operating condition"), wide=True),
        Column("label", _("Condition level")),
        Column("factor", _("Life factor"), "estimate", value=dict, help=FACTOR_HELP),
    ]


def _failures_column(model: VehicleModel) -> Column:
    def cards(row: Row) -> str:
        return condition_cards_url(model.pk, row["condition"], row["level"], row.get("id"))

    return Column("failures", _("Failures"), "integer", link=cards, wide=True)


def _levels_table(request: Request, model: VehicleModel, levels: list[Row]) -> Table:
    def verdict(row: Row) -> str | None:
        if row["reference"]:
            return _("Reference level")
        if row["shown"]:
            return _("Harsher") if row["value"] < 1 else _("Milder")
        return _("No difference shown") if row["value"] else None

    columns = [
        *_factor_columns(),
        Column("verdict", _("Verdict"), value=verdict, tone=_tone, reason="reason"),
        Column("used_factor", _("Used to reduce usage"), "number", wide=True),
        Column("exposure", _("Usage"), "number", unit=model.unit, wide=True),
        _failures_column(model),
    ]
    if any(row["set_factor"] for row in levels):
        columns.insert(3, Column("set_factor", _("Factor set by an engineer"), "exact"))
    return Table(request, levels, columns, name="conditions", title=_("Conditions"))


def _depots_table(request: Request, model: VehicleModel, depots: list[Row]) -> Table:
    names = {depot.pk: str(depot) for depot in Depot.objects.all()}
    allowed = request.user.depot_ids

    def cards(row: Row) -> str | None:
        theirs = allowed is None or row["depot_id"] in allowed
        return f"{cards_url(model.pk)}&depot={row['depot_id']}" if theirs else None

    columns = [
        Column("name", _("Depot"), value=lambda row: names.get(row["depot_id"], row["depot"])),
        Column("exposure", _("Usage"), "number", unit=model.unit, wide=True),
        Column("reduced_exposure", _("Reduced usage"), "number", unit=model.unit, wide=True),
        Column("failures", _("Failures"), "integer", link=cards, wide=True),
        Column("mtbf", _("MTBF"), "estimate", unit=model.unit),
        Column("reduced_mtbf", _("MTBF in reference conditions"), "estimate", unit=model.unit),
    ]
    return Table(request, depots, columns, name="reduced-usage", sort="name")


def _parts_table(request: Request, model: VehicleModel, parts: list[Row]) -> Table:
    columns = [
        Column(
            "name",
            _("Component"),
            link=lambda row: reverse("component", args=[model.pk, row["id"]]),
        ),
        *_factor_columns(),
        _failures_column(model),
    ]
    return Table(
        request,
        [row for row in parts if row["shown"]],
        columns,
        name="components",
        sort="factor",
        title=_("The components that feel it"),
        empty=_("No single component shows an effect that chance could not explain."),
    )


def _cards_table(request: Request, levels: list[Row]) -> Table:
    columns = [
        Column("label", _("Months with a mean of")),
        Column("mean_temperature", _("Depots’ mean, °C"), "fixed", digits=1),
        Column("card_temperature", _("Mean on the cards, °C"), "fixed", digits=1),
        Column("cards", _("Cards with a temperature"), "integer", wide=True),
    ]
    return Table(
        request,
        [row for row in levels if row["condition"] == "temperature"],
        columns,
        name="temperatures",
        title=_("Monthly temperatures and the cards’ own"),
        empty=_("No monthly temperatures are recorded for the months in which this model ran."),
    )


urlpatterns = [
    path("models/<int:model_id>/conditions/", conditions, name="conditions"),
    path("models/<int:model_id>/conditions/factors/", condition_factors, name="condition-factors"),
]
