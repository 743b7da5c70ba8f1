"""When to replace each of a model's components, and what that saves."""

from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.ui import menu
from fleet.ui.columns import follow
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.ui.usages import usage_column
from maintenance.intervals import charts
from maintenance.intervals.reading import (
    advice_rows,
    advised_age,
    advised_option,
    change_of,
    failed_components,
    lacks_costs,
    proposes,
)
from reliability.engine import read
from reliability.report.advice import advice_words

ALSO = ["interval", "interval-adopt", "supplier-offers"]
menu.add_model_tab(gettext_lazy("Intervals"), "intervals", topic=menu.FRONT, order=50, also=ALSO)
menu.add_item(
    menu.MAINTENANCE,
    gettext_lazy("Intervals"),
    "intervals",
    order=20,
    per_model=True,
    also=[*ALSO, "strategies", "strategy", "service-levels"],
)


@allow(Role.CLERK)
def intervals(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    data = read(model.pk, "intervals").data
    rows = advice_rows(model, data)
    for row in rows:
        row["option"], row["advised"] = advised_option(row), advised_age(row)
        row["yearly"] = change_of(row)
    changes = [row for row in rows if row["yearly"]]
    paying = [row for row in changes if (row["yearly"]["value"] or 0) > 0]
    paying.sort(key=lambda row: -row["yearly"]["value"])
    context = {
        "model": model,
        "paying": paying,
        "unsafe": [row for row in changes if row["yearly"]["for_safety"]],
        "total": sum(row["yearly"]["value"] for row in paying),
        "uncosted": [row for row in rows if lacks_costs(row)],
        "proposals": [row for row in rows if proposes(row)],
        "failed": failed_components(model, data),
        "chart": charts.savings(model, paying),
        "table": _intervals_table(request, model, rows),
    }
    return render_page(request, "maintenance/intervals/intervals.html", context)


def _intervals_table(request: Request, model: VehicleModel, rows: list[Any]) -> Table:
    def verdict(row: dict[str, Any]) -> str:
        otherwise = _("costs needed") if row["life"]["best"] else _("too little to go by")
        return advice_words(row["replacement"], row.get("unit", model.unit)) or otherwise

    def cards(row: dict[str, Any]) -> str:
        return f"{reverse('cards')}?model={model.pk}&component={row['id']}&counted=1"

    unit = model.unit
    columns = [
        Column(
            "name", _("Component"), link=lambda r: reverse("interval", args=[model.pk, r["id"]])
        ),
        Column("life.failures", _("Failures"), "integer", link=cards, wide=True),
        Column("verdict", _("Advice"), value=verdict, sort="advised"),
        usage_column(
            "policy.interval",
            _("Adopted interval"),
            rows,
            unit,
            "exact",
            tone=lambda r: "warn" if proposes(r) else None,
            wide=True,
        ),
        *saving_columns("option.saving", _("Worth a year")),
    ]
    empty = _("Advice appears here once this model's components have failure cards and costs.")
    return Table(request, rows, columns, name="intervals", sort="-yearly", empty=empty)


def saving_columns(saving: str, yearly: str = "", *, wide: bool = False) -> list[Column]:
    return [
        Column(
            saving,
            _("Saving"),
            "percent_estimate",
            digits=0,
            help=_("The share of the cost of running to failure that this interval saves."),
            wide=True,
        ),
        Column("yearly", yearly or _("Saving a year"), "money_estimate", wide=wide),
        Column(
            f"{saving}.chance",
            _("Chance that it pays"),
            "percent",
            value=lambda row: chance_shown(follow(row, saving)),
            help=_("How likely a saving is, given the uncertainty of the fitted law."),
            wide=True,
        ),
    ]


def chance_shown(saving: dict[str, Any] | None) -> float | None:
    """A few hundred draws cannot show certainty either way."""
    return None if not saving else min(max(saving["chance"] or 0, 0.004), 0.996)


urlpatterns = [path("models/<int:model_id>/intervals/", intervals, name="intervals")]
