"""What would have been forecast a year ago, and what happened."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.ui import menu
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.plan.wording import BASES, short_month
from reliability.engine import read

menu.add_model_tab(gettext_lazy("Back-test"), "backtest", topic=menu.UPKEEP, order=60)


@allow(Role.CLERK)
def backtest(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    result = read(model_id, "backtest").data
    context: dict[str, Any] = {"model": model, "result": result}
    if result and not result["reason"]:
        titles = {"failures": _("Failures"), "parts": _("Parts used, for any cause")}
        context |= {
            "held": sum(row["failures"]["within"] for row in result["components"]),
            "charts": [_chart(result, what, title) for what, title in titles.items()],
            "tables": [_table(request, model, result, *item) for item in titles.items()],
        }
    return render_page(request, "maintenance/forecast/backtest.html", context)


def _chart(result: dict[str, Any], what: str, title: str) -> Chart:
    months, series = [short_month(month) for month in result["months"]], result[what]["by_month"]
    chart = Chart(title, x=_("To the end of the month"), y=_("Running total"))
    chart.line(_("Forecast"), months, series["forecast"])
    chart.band(_("Forecast"), months, series["lower"], series["upper"])
    chart.markers(_("What happened"), months, series["happened"])
    if series["same_rate"]:
        chart.line(_("Last year's rate"), months, series["same_rate"], dash=True, color="muted")
    return chart


def _table(
    request: Request, model: VehicleModel, result: dict[str, Any], what: str, title: str
) -> Table:
    def cards(row: dict[str, Any]) -> str:
        query = {"model": model.pk, "component": row["id"]}
        query |= {name: result[name] for name in ("date_from", "date_to")}
        query |= {"counted": 1} if what == "failures" else {}
        return f"{reverse('cards')}?{urlencode(query)}"

    columns = [
        Column("name", _("Component")),
        Column(f"{what}.forecast", _("Forecast"), "estimate"),
        Column(f"{what}.happened", _("What happened"), "integer", link=cards),
        Column(f"{what}.same_rate", _("Last year's rate"), "number", wide=True),
        Column(
            f"{what}.within",
            _("Within the interval"),
            "bool",
            tone=lambda row: None if row[what]["within"] else "warn",
        ),
        Column("basis", _("Rests on"), value=lambda row: str(BASES[row["basis"]]), wide=True),
        Column("fitted_failures", _("Failures behind it"), "integer", wide=True),
    ]
    rows, name = result["components"], f"backtest-{what}"
    return Table(request, rows, columns, name=name, title=title, sort=f"-{what}.happened")


urlpatterns = [path("models/<int:model_id>/backtest/", backtest, name="backtest")]
