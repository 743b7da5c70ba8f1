"""A model's economic life, and which of its vehicles to replace."""

from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.filters import CardSearch, Selection
from fleet.models.catalogue import VehicleModel
from fleet.models.vehicles import Vehicle
from fleet.ui import formats, menu
from fleet.ui.charts import Chart
from fleet.ui.editing import edit_page
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.views.vehicles import more_columns
from maintenance.economics.forms import PriceForm
from maintenance.economics.job import ECONOMICS
from maintenance.economics.life import NO_PRICE
from maintenance.economics.reading import capital_plan, life_reason, summaries
from maintenance.economics.tables import capital_table, cost_columns
from reliability.engine import read_all

menu.add_model_tab(
    gettext_lazy("Keep or replace"), "economics", topic=menu.FRONT, order=54, also=["model-price"]
)
more_columns["costs"] = cost_columns


def _unclaimed(_value: str) -> Selection:
    ids = [pk for stored in read_all(ECONOMICS, "unclaimed").values() for pk in stored.data or ()]
    label = _("Repaired within warranty in the last 12 months, and not marked as a claim")
    return Selection(label, Q(pk__in=ids, warranty=False))


CardSearch.selections["unclaimed"] = _unclaimed


@allow(Role.CLERK)
def economics(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    found = summaries([model_id])
    context: dict[str, Any] = {"model": model}
    if life := found.get(model_id):
        vehicles = Vehicle.objects.restrict(request.user).filter(model=model)
        serving = vehicles.filter(costs__rank__isnull=False)
        context |= {
            "life": life,
            "best": life["years"] and life["curve"][life["years"] - 1],
            "reasons": [_(each) for each in life["lacking"]] or [life_reason(life)],
            "no_price": NO_PRICE in life["lacking"],
            "to_replace": serving.filter(costs__replace=True).count(),
            "chart": _chart(life),
            "vehicles": _vehicle_table(request, serving),
            "capital": capital_table(request, capital_plan(request.user, found)),
            "curve": _curve_table(request, life.get("curve", [])),
        }
    return render_page(request, "maintenance/economics/economics.html", context)


def _chart(life: dict[str, Any]) -> Chart | None:
    if len(points := life.get("curve", [])) < 2:
        return None
    ages, running, observed = ([p[key] for p in points] for key in ("age", "running", "observed"))
    chart = Chart(
        _("What a year of the vehicle costs"),
        x=_("Age, years"),
        y=formats.with_currency(_("Cost a year")),
    )
    chart.curve(_("All costs, if it is sold at this age"), points)
    chart.line(_("Running cost in this year"), ages, running, dash=True, color=1)
    chart.markers(_("As recorded"), ages, observed, color=1)
    return chart.vline(life["years"], _("Economic life"))


def _vehicle_table(request: Request, vehicles: Any) -> Table:
    columns = [
        Column(
            "code",
            _("Vehicle"),
            "label",
            sort="key",
            link=lambda v: reverse("vehicle", args=[v.pk]),
        ),
        Column("depot", _("Depot"), sort="depot.key", wide=True),
        *cost_columns(vehicles),
    ]
    order = ["costs__rank", "key"]
    if columns[-1].key == "costs.replace":
        columns.insert(2, Column("costs.age", _("Age, years"), "fixed", digits=1, wide=True))
        order.insert(0, "costs__replace_in")
        # The advice is shown beside its sums. The list of vehicles has these others.
        aside = ("costs.spend_life", "costs.failures_year", "costs.trend", "costs.rank")
        columns = [replace(each, export_only=each.key in aside) for each in columns] + [
            Column("costs.keep_cost", _("A year, if kept"), "rough_money", wide=True),
            Column("costs.new_cost", _("A year of a new one"), "rough_money", wide=True),
        ]
    rows = vehicles.select_related("model", "depot", "costs").order_by(*order)
    return Table(
        request, rows, columns, name="vehicles", title=_("Vehicle by vehicle"), per_page=15
    )


def _curve_table(request: Request, points: list[dict[str, Any]]) -> Table:
    columns = [
        Column("age", _("Age, years"), "integer"),
        Column("vehicles", _("Vehicles on record"), "integer"),
        Column("running", _("Running cost in this year"), "money"),
        Column(
            "value", _("All costs, if it is sold at this age"), "money_estimate", value=lambda p: p
        ),
    ]
    return Table(request, points, columns, name="curve")


@allow(Role.MANAGER)
def price(request: Request, model_id: int) -> HttpResponseBase:
    model, back = (
        get_object_or_404(VehicleModel, pk=model_id),
        reverse("economics", args=[model_id]),
    )
    return edit_page(
        request,
        PriceForm,
        instance=model,
        title=_("Price: %(model)s") % {"model": model},
        then=lambda _stored: back,
        cancel=back,
    )


urlpatterns = [
    path("models/<int:model_id>/economics/", economics, name="economics"),
    path("models/<int:model_id>/economics/price/", price, name="model-price"),
]
