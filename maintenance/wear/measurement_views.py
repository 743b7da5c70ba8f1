"""One part's drift, and entering measurements and their parameters."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.forms.filters import RecordSearch
from fleet.forms.records import asked_for
from fleet.kinds.base import KINDS
from fleet.models.catalogue import Parameter
from fleet.models.records import Measurement
from fleet.models.vehicles import Vehicle
from fleet.ui import formats
from fleet.ui.charts import Chart
from fleet.ui.editing import edit_page
from fleet.ui.pages import render_page
from fleet.ui.records import component_column, date_column, vehicle_column
from fleet.ui.tables import Column, Table
from maintenance.wear.forms import MeasurementForm, ParameterForm
from maintenance.wear.job import JOB
from maintenance.wear.status import STATUSES
from maintenance.wear.views import part_url
from reliability.engine import read


def _url_of(measurement: Measurement) -> str:
    return part_url(measurement.vehicle_id, measurement.parameter_id, measurement.position)


@allow(Role.CLERK)
def part(request: Request, vehicle_id: int, parameter_id: int) -> HttpResponseBase:
    vehicles = Vehicle.objects.restrict(request.user).select_related("model")
    vehicle = get_object_or_404(vehicles, pk=vehicle_id)
    parameter = get_object_or_404(Parameter.objects.select_related("component"), pk=parameter_id)
    stored = read(vehicle.model_id, JOB, str(vehicle.pk)).data or []
    own = [each for each in stored if each["parameter_id"] == parameter.pk]
    position = request.GET.get("position", "").replace("\0", "") or (
        own[0]["position"] if own else ""
    )
    found = next((each for each in own if each["position"] == position), None)
    records = _visible(request).filter(
        vehicle=vehicle, parameter=parameter, position__in=[position, ""], voided_at=None
    )
    columns = [
        date_column(),
        Column("meter", _("Meter"), "exact", unit=vehicle.unit),
        Column("value", formats.with_unit(_("Value"), parameter.unit), "exact"),
        Column("notes", _("Notes"), wide=True),
    ]
    context = {
        "vehicle": vehicle,
        "unit": vehicle.model.unit,
        "parameter": parameter,
        "position": position,
        "positions": [each["position"] for each in own],
        "part": found,
        "table": Table(
            request, records, columns, name="measurements", sort="-date", title=_("Measurements")
        ),
    }
    if found:
        context |= {
            "on_record": records.count(),
            "status": STATUSES[found["status"]],
            "rate": found["rate"] and 1000 * found["rate"],
            "chart": _drift(found, parameter, vehicle.model.unit),
        }
    return render_page(request, "maintenance/wear/part.html", context)


def _drift(part: dict[str, Any], parameter: Parameter, unit: str) -> Chart:
    usage, values = ([point[key] for point in part["measured"]] for key in ("age", "value"))
    shown = [*values, *(end for end in (parameter.initial, parameter.limit) if end is not None)]
    margin = 0.2 * (max(shown) - min(shown)) or 1
    marks = [part["fitted_at"], part["next_service"], *(p["age"] for p in part["projection"])]
    along = [*usage, *(mark for mark in marks if mark is not None)]
    room = max(along) - min(along) or 1
    chart = Chart(
        _("Drift toward the limit"),
        x=formats.with_unit(_("Usage of the vehicle"), unit),
        y=formats.with_unit(str(parameter), parameter.unit),
        x_range=[min(along) - 0.03 * room, max(along) + 0.18 * room],
        y_range=[min(shown) - margin, max(shown) + margin],
        # xgettext:no-python-format
        note=_("The band holds 95% of what may follow."),
        height="tall",
    )
    chart.curve(_("Projection"), part["projection"], dash=True, color=0)
    chart.markers(_("Measured"), usage, values, color=0)
    chart.hline(parameter.limit, _("Limit"), color="bad")
    return chart.vline(part["fitted_at"], _("Part fitted")).vline(
        part["next_service"], _("Next service")
    )


def _visible(request: Request) -> QuerySet[Measurement]:
    return KINDS["measurements"].visible(request.user)


@allow(Role.CLERK)
def measurements(request: Request) -> HttpResponseBase:
    search, depots = RecordSearch(request), request.user.depot_ids

    def drift(record: Measurement) -> str | None:
        return _url_of(record) if depots is None or record.vehicle.depot_id in depots else None

    columns = [
        date_column(),
        vehicle_column(request.user),
        component_column(),
        Column("parameter", _("Parameter"), sort="parameter.code", link=drift, wide=True),
        Column("value", _("Value"), "exact"),
        Column("parameter.unit", _("Unit"), wide=True),
        Column("meter", _("Meter"), "exact", wide=True),
    ]
    table = Table(
        request,
        search.apply(_visible(request)),
        columns,
        name="measurements",
        sort="-date",
        empty=_("No records here. Clear the filters, or enter one."),
    )
    actions = [(_("Enter a measurement"), reverse("measurement-new"))]
    context = {"title": _("Measurements"), "filters": search, "table": table, "actions": actions}
    return render_page(request, "fleet/records.html", context)


@allow(Role.CLERK)
def new_measurement(request: Request) -> HttpResponseBase:
    needs = []
    if not Parameter.objects.exists():
        url = reverse("parameter-new") if request.user.is_engineer else ""
        needs = [(_("An engineer must first add a parameter, with its limit."), url)]

    def then(measurement: Measurement) -> str:
        theirs = Vehicle.objects.restrict(request.user).filter(pk=measurement.vehicle_id).exists()
        return _url_of(measurement) if theirs else reverse("measurements")

    return edit_page(
        request,
        MeasurementForm,
        initial=asked_for(request) | {"parameter": request.GET.get("parameter")},
        title=_("Enter a measurement"),
        then=then,
        cancel=reverse("measurements"),
        needs=needs,
    )


@allow(Role.ENGINEER)
def edit_parameter(request: Request, parameter_id: int | None = None) -> HttpResponseBase:
    parameter = None if parameter_id is None else get_object_or_404(Parameter, pk=parameter_id)

    def then(saved: Parameter) -> str:
        fitment = saved.component.fitments.first()
        return reverse("condition", args=[fitment.model_id]) if fitment else reverse("measurements")

    return edit_page(
        request,
        ParameterForm,
        instance=parameter,
        title=_("Parameter and limit") if parameter else _("Add a parameter"),
        then=then,
        cancel=then(parameter) if parameter else reverse("measurements"),
    )


urlpatterns = [
    path("vehicles/<int:vehicle_id>/condition/<int:parameter_id>/", part, name="condition-part"),
    path("measurements/", measurements, name="measurements"),
    path("measurements/new/", new_measurement, name="measurement-new"),
    path("parameters/new/", edit_parameter, name="parameter-new"),
    path("parameters/<int:parameter_id>/edit/", edit_parameter, name="parameter-edit"),
]
