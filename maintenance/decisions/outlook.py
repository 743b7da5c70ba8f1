"""Beside the list: what costs most, what will fail next, and how the workshops are doing."""

from datetime import date
from heapq import nlargest
from operator import itemgetter
from typing import Any

from django.db.models import F
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.people import User
from fleet.models.vehicles import Vehicle
from fleet.queries.prepared import attach
from fleet.ui.sparse import filled
from fleet.ui.tables import Column, Table
from maintenance.economics.reading import part_sums, work_sums
from maintenance.forecast.reading import read_vehicles
from maintenance.forecast.totals import SAME_TIME, read_fleet
from maintenance.models.economics import VehicleCost

SHOWN = 5


def outlook(request: HttpRequest, viewer: User, records: dict[int, Any]) -> dict[str, Any]:
    """`records` are the models' summaries. Those that end long before the others are left out."""
    ends = {pk: date.fromisoformat(each["as_of"]) for pk, each in records.items()}
    newest = max(ends.values(), default=date.max)
    models = [pk for pk, end in ends.items() if newest - end <= SAME_TIME]
    work = work_sums(viewer, models)
    fleet = read_fleet(None, viewer.depot_ids)
    tables = [
        _parts(request, viewer, models),
        _vehicles(request, viewer, models),
        _next_to_fail(request, viewer, list(fleet.models)),
    ]
    return {
        "ends": newest if models and all(records[pk]["stopped"] for pk in models) else None,
        "left_out": len(records) - len(models),
        "work": work,
        "on_time": work["on_time"] / work["services"] if work["services"] else None,
        "planned": work["planned"] and work["planned"] / (work["planned"] + work["unplanned"]),
        "failures": fleet.total.failures(1),
        "cost": fleet.total.cost(1),
        "tables": [table for table in tables if table.rows],
    }


def _vehicle_column() -> Column:
    return Column(
        "vehicle.code",
        _("Vehicle"),
        "label",
        link=lambda row: reverse("vehicle", args=[row["vehicle"].pk]),
        sort=False,
    )


def _spent_columns(rows: list[dict[str, Any]]) -> list[Column]:
    columns = [
        Column("spent", _("Spent"), "money", sort=False),
        Column("failures", _("Failures"), "integer", sort=False),
    ]
    return filled(columns, rows)


def _parts(request: HttpRequest, viewer: User, models: list[int]) -> Table:
    sums = nlargest(SHOWN, part_sums(viewer, models).items(), key=lambda item: item[1])
    names = Component.objects.in_bulk([component for (_model, component), _sums in sums])
    makes = VehicleModel.objects.in_bulk(models)
    rows = [
        {"model": makes[model], "part": names[part], "spent": spent or None, "failures": failures}
        for (model, part), (spent, failures) in sums
        if part in names
    ]
    columns = [
        Column(
            "part",
            _("Component"),
            link=lambda row: reverse("component", args=[row["model"].pk, row["part"].pk]),
            sort=False,
        ),
        *[Column("model.code", _("Model"), "label", sort=False)] * (len(models) > 1),
        *_spent_columns(rows),
    ]
    priced = any(row["spent"] for row in rows)
    title = (
        _("Parts that cost most in the last 12 months")
        if priced
        else _("Parts that failed most in the last 12 months")
    )
    return Table(request, rows, columns, name="parts", title=title)


def _vehicles(request: HttpRequest, viewer: User, models: list[int]) -> Table:
    costs = VehicleCost.objects.restrict(viewer).filter(model__in=models, rank__isnull=False)
    costs = costs.order_by(F("spend_year").desc(nulls_last=True), "-failures_year", "pk")
    attach(first := list(costs[:SHOWN]), "vehicle")
    rows: list[dict[str, Any]] = [
        {"vehicle": each.vehicle, "spent": each.spend_year, "failures": each.failures_year}
        for each in first
        if each.spend_year or each.failures_year
    ]
    priced = any(row["spent"] for row in rows)
    title = (
        _("Vehicles that cost most in the last 12 months")
        if priced
        else _("Vehicles that failed most in the last 12 months")
    )
    columns = [_vehicle_column(), *_spent_columns(rows)]
    return Table(request, rows, columns, name="vehicles", title=title)


def _next_to_fail(request: HttpRequest, viewer: User, models: list[int]) -> Table:
    allowed = viewer.depot_ids
    theirs = read_vehicles(*models)
    if allowed is not None:
        theirs = [row for row in theirs if row["depot"] in allowed]
    first = nlargest(SHOWN, theirs, key=itemgetter("chance"))
    vehicles = Vehicle.objects.restrict(viewer).in_bulk([row["id"] for row in first])
    names = Component.objects.in_bulk([pk for row in first for pk in row["likeliest"][:1]])
    rows = [
        row | {"vehicle": vehicles[row["id"]], "part": names.get(next(iter(row["likeliest"]), 0))}
        for row in first
        if row["id"] in vehicles
    ]
    columns = [
        _vehicle_column(),
        Column("chance", _("Chance"), "percent", sort=False),
        Column("soon", _("Failures"), "fixed", digits=1, sort=False),
        Column("part", _("Likeliest part"), sort=False),
    ]
    title = _("Likeliest to fail in 30 days")
    return Table(request, rows, filled(columns, rows), name="next", title=title)
