"""The failures and the cost to expect, and the vehicles that will fail next."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponseBase
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from fleet.ui import menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.forecast.backtest_job import BACKTEST
from maintenance.forecast.presenting import explain
from maintenance.forecast.reading import read_vehicles
from maintenance.forecast.totals import FleetForecast, Total, read_fleet
from maintenance.forecast.track_record import ALIKE, WORSE
from maintenance.plan.forms import ModelFilter
from reliability.engine import read_all
from reliability.stats.forecast import YEAR

ROWS = 10

menu.add_item(menu.MAINTENANCE, gettext_lazy("Forecast"), "forecast", order=5, also=["backtest"])


@allow(Role.CLERK)
def forecast(request: Request) -> HttpResponseBase:
    form = ModelFilter(request.GET, user=request.user)
    model, depot = form.chosen("model"), form.chosen("depot")
    depots = {depot.pk} if depot else request.user.depot_ids
    fleet, models = (
        read_fleet([model.pk] if model else None, depots),
        VehicleModel.objects.in_bulk(),
    )
    context: dict[str, Any] = {
        "form": form,
        "ended": [(models[pk], day) for pk, day in fleet.ended.items()],
        "withheld": [(models[pk], reason) for pk, reason in fleet.withheld.items()],
    }
    if fleet.total.parts:
        context |= _figures(fleet, models) | _tables(request, fleet, models, depots)
    return render_page(request, "maintenance/forecast/forecast.html", context)


def _figures(fleet: FleetForecast, models: dict[int, VehicleModel]) -> dict[str, Any]:
    total, head = fleet.total, fleet.total.newest.data
    last_year, year = total.past()[-YEAR:], total.failures()
    known = len(last_year) == YEAR and None not in last_year
    labels = {1: _("Failures in a month"), 3: _("In 3 months"), YEAR: _("In 12 months")}
    records = read_all(BACKTEST, "errors", fleet.models)
    scores, cost_scores = (
        {models[pk]: s for pk, stored in records.items() if (s := (stored.data or {}).get(key))}
        for key in (str(YEAR), "cost")
    )
    unpriced = [pk for pk, each in fleet.models.items() if each.cost()["value"] is None]
    return {
        "head": head,
        "vehicles": total.vehicles,
        "model_ids": list(fleet.models),
        "year": year,
        "cost": total.cost(),
        "last_year": sum(count or 0 for count in last_year) if known else None,
        "tiles": [(label, total.failures(m), total.cost(m)) for m, label in labels.items()],
        "chart": _chart(total),
        "tried": scores.items(),
        "no_better": [model for model, s in scores.items() if s["verdict"] in (ALIKE, WORSE)],
        "cost_worse": [model for model, s in cost_scores.items() if s["verdict"] == WORSE],
        "unpriced": [models[pk] for pk in unpriced] if len(unpriced) < len(fleet.models) else [],
    }


def _chart(total: Total) -> Chart:
    months, coming = total.newest.data["months"], total.monthly()
    note = _(
        "Each month is counted from the date shown. 19 months in 20 should fall within the band."
    )
    if None in (past := total.past()):
        note += " " + _("A month that the records do not cover in full is left blank.")
    chart = Chart(_("Failures by month"), y=_("Failures"), note=note)
    chart.bars(_("What happened"), months[:-YEAR], past, color="muted")
    points = [each | {"month": month} for month, each in zip(months[-YEAR:], coming, strict=True)]
    return chart.curve(_("Forecast"), points, x="month", color=0)


def _tables(
    request: Request, fleet: FleetForecast, models: dict[int, VehicleModel], depot_ids: Any
) -> dict[str, Any]:
    components, priced = Component.objects.in_bulk(), fleet.total.cost()["value"] is not None
    next_to_fail = _next_to_fail(request, fleet, depot_ids, components, priced=priced)

    def narrowed(name: str) -> Callable[[int], str]:
        kept = {key: request.GET[key] for key in ("model", "depot") if request.GET.get(key)}
        return lambda pk: "?" + urlencode(kept | {name: pk})

    groups: list[tuple[str, str, str, dict[int, Total], dict[int, Any], Any]] = [
        (
            "components",
            _("By component"),
            _("Component"),
            fleet.total.by_component(),
            components | {0: _("No component named")},
            None,
        ),
        ("models", _("By model"), _("Model"), fleet.models, models, narrowed("model")),
        (
            "depots",
            _("By depot"),
            _("Depot"),
            fleet.depots,
            Depot.objects.in_bulk(),
            narrowed("depot"),
        ),
    ]
    tables = []
    for name, title, label, totals, names, link in groups:
        rows = [
            {"name": str(names[pk]), "url": link and link(pk), "total": total}
            for pk, total in totals.items()
            if pk in names
        ]
        if len(rows) > 1:
            columns = [Column("name", label, link=lambda row: row["url"]), *_columns(priced)]
            sort = "-cost" if priced else "-year"
            table = Table(request, rows, columns, name=f"forecast-{name}", sort=sort, per_page=ROWS)
            tables.append((title, table))
    return {"next_to_fail": next_to_fail, "tables": tables}


def _columns(priced: bool) -> list[Column]:
    def failures(key: str, label: str, months: int) -> Column:
        return Column(
            key,
            label,
            "fixed",
            digits=1,
            value=lambda r: r["total"].failures(months),
            wide=months < YEAR,
        )

    cost = Column(
        "cost", _("Cost in 12 months"), "money_estimate", value=lambda r: r["total"].cost()
    )
    return [
        *[cost] * priced,
        failures("year", _("Failures in 12 months"), YEAR),
        failures("quarter", _("In 3 months"), 3),
        failures("month", _("In a month"), 1),
    ]


def _next_to_fail(
    request: Request,
    fleet: FleetForecast,
    depot_ids: Any,
    components: dict[int, Component],
    *,
    priced: bool,
) -> Table:
    vehicles = Vehicle.objects.restrict(request.user).filter(model__in=list(fleet.models))
    if depot_ids is not None:
        vehicles = vehicles.filter(depot__in=depot_ids)
    codes = dict(vehicles.order_by().values_list("pk", "code"))
    rows = [row for row in read_vehicles(*fleet.models) if row["id"] in codes]
    rows.sort(key=lambda row: -row["chance"])

    def likeliest(row: dict[str, Any]) -> str:
        return ", ".join(str(components[pk]) for pk in row["likeliest"] if pk in components)

    parts = Column("likeliest", _("Likeliest components"), value=likeliest, sort=False, wide=True)
    cost = Column(f"cost.{YEAR}", _("Cost in 12 months"), "money_estimate", wide=True)
    columns = [
        Column(
            "vehicle",
            _("Vehicle"),
            "label",
            value=lambda row: codes[row["id"]],
            link=lambda row: reverse("vehicle", args=[row["id"]]),
        ),
        Column("chance", _("Chance of a failure"), "percent"),
        Column("why", _("Why"), value=lambda row: explain(row, components), sort=False),
        *[parts] * any(row["likeliest"] for row in rows),
        Column(f"failures.{YEAR}", _("Failures in 12 months"), "fixed", digits=1, wide=True),
        *[cost] * priced,
    ]
    return Table(request, rows, columns, name="next-to-fail", per_page=ROWS)


urlpatterns = [path("forecast/", forecast, name="forecast")]
