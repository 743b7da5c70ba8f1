"""The columns and tables of vehicles' costs, the same wherever they are shown."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from fleet.models.vehicles import Vehicle
from fleet.ui import formats
from fleet.ui.columns import follow
from fleet.ui.tables import Column, Table
from maintenance.economics.reading import CapitalYear
from maintenance.models.economics import VehicleCost

# Money goes by so much usage, to be read without a row of zeros.
PER = {"km": 1000, "mi": 1000, "h": 1, "d": 1}


def cost_per_usage(costs: VehicleCost | None, unit: str) -> str | None:
    if costs is None or costs.per_usage is None:
        return None
    usage = {"h": _("hour"), "d": _("day")}.get(unit) or formats.usage(PER[unit], unit)
    return f"{formats.rough_money(costs.per_usage * PER[unit])} / {usage}"


def trend(costs: VehicleCost | None) -> str | None:
    if costs is None or costs.trend is None:
        return None
    return f"{'+' if costs.trend >= 0.005 else ''}{formats.percent(round(costs.trend, 2))}"


def verdict(costs: VehicleCost | None) -> str | None:
    if costs is None or costs.replace is None:
        return None
    return pgettext("a vehicle", "Replace") if costs.replace else pgettext("a vehicle", "Keep")


def _advice(costs: VehicleCost | None) -> str | None:
    dearer = costs and not costs.replace and (costs.keep_cost or 0) > (costs.new_cost or 0)
    return _("Keep for now") if dearer else verdict(costs)


def cost_columns(vehicles: QuerySet[Vehicle]) -> list[Column]:
    """For a table of these vehicles. A column that none of them can fill is left out."""
    costs = VehicleCost.objects.filter(vehicle__in=vehicles.order_by().values("pk"))
    priced = costs.exclude(spend_year=None).exists()

    def own(vehicle: Vehicle) -> Any:
        return getattr(vehicle, "costs", None)

    columns = [
        Column("costs.spend_year", _("Spent in 12 months"), "money"),
        Column("costs.spend_life", _("Spent in all"), "money", wide=True),
        Column(
            "costs.per_usage",
            _("Cost per usage"),
            "figure",
            value=lambda vehicle: cost_per_usage(own(vehicle), vehicle.model.unit),
            export=lambda vehicle: follow(vehicle, "costs.per_usage"),
            wide=True,
        ),
    ] * priced
    columns += [
        Column("costs.failures_year", _("Failures in 12 months"), "integer", wide=priced),
        Column(
            "costs.trend",
            _("Trend"),
            "figure",
            value=lambda vehicle: trend(own(vehicle)),
            export=lambda vehicle: follow(vehicle, "costs.trend"),
            help=_("Spend against the 12 months before; failures, where there are no costs."),
            wide=True,
        ),
        Column(
            "costs.rank",
            _("Rank"),
            "integer",
            help=_("1 cost most in 12 months among its model's vehicles, or failed most."),
            wide=True,
        ),
    ] * (priced or costs.exists())
    if priced and costs.exclude(replace=None).exists():
        columns.append(
            Column(
                "costs.replace",
                _("Advice"),
                "label",
                value=lambda vehicle: _advice(own(vehicle)),
                export=lambda vehicle: verdict(own(vehicle)),
                tone=lambda vehicle: "warn" if follow(vehicle, "costs.replace") else None,
            )
        )
    return columns


def capital_table(request: HttpRequest, plan: list[CapitalYear]) -> Table | None:
    def when(row: CapitalYear) -> str:
        return _("Now") if row.year == 1 else _("In year %(year)s") % {"year": row.year}

    columns = [
        Column("year", _("When"), "label", value=when),
        Column("vehicles", _("Vehicles"), "integer"),
        Column("price", _("To buy"), "money", wide=True),
        Column("resale", _("From selling the old"), "money", wide=True),
        Column("net", _("Capital needed"), "money"),
    ]
    title = _("Capital for the next five years")
    return Table(request, plan, columns, name="capital", title=title) if plan else None
