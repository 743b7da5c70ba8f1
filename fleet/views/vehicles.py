"""Vehicles and depots: their lists and forms, and the vehicles' labels."""

from collections.abc import Callable
from urllib.parse import urlencode

import segno
from django.db.models import Count, Q, QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.catalogue import DepotForm, RetirementForm, VehicleForm
from fleet.forms.filters import Search, VehicleSearch
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from fleet.ui import menu
from fleet.ui.editing import edit_page
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table

LABELS_AT_ONCE = 100
# Columns that the analyses add to the list, by the relation that they read.
more_columns: dict[str, Callable[[QuerySet[Vehicle]], list[Column]]] = {}

menu.add_item(
    menu.VEHICLES,
    gettext_lazy("Vehicles"),
    "vehicles",
    order=30,
    also=["vehicle", "vehicle-new", "vehicle-edit", "vehicle-retire", "vehicle-labels"],
)
menu.add_item(
    menu.SETTINGS,
    gettext_lazy("Depots"),
    "depots",
    order=10,
    roles=[Role.MANAGER],
    also=["depot-new", "depot-edit"],
)


def _page(vehicle: Vehicle) -> str:
    return reverse("vehicle", args=[vehicle.pk])


@allow(Role.CLERK)
def vehicles(request: Request) -> HttpResponseBase:
    search = VehicleSearch(request)
    found = search.apply(Vehicle.objects.restrict(request.user))
    table = Table(
        request,
        found.select_related("model", "depot", *more_columns),
        [
            Column("code", _("Vehicle"), "label", sort="key", link=_page),
            Column("plate", _("Plate"), "label", wide=True),
            Column(
                "model",
                _("Model"),
                "label",
                value=lambda v: v.model.code,
                export=lambda v: str(v.model),
                sort="model.key",
            ),
            Column("depot", _("Depot"), sort="depot.key", wide=True),
            Column("vin", _("VIN"), "label", export_only=True),
            Column("in_service_on", _("In service since"), "date", export_only=True),
            Column("retired_on", _("Retired on"), "date", wide=True),
            *(column for columns in more_columns.values() for column in columns(found)),
        ],
        name="vehicles",
        sort="code",
        empty=_("No vehicles here. Clear the filters, or have an engineer add or import them."),
    )
    actions = [(_("Print QR labels"), f"{reverse('vehicle-labels')}?{search.query()}")]
    if request.user.is_engineer:
        actions.insert(0, (_("Add a vehicle"), reverse("vehicle-new")))
    context = {"title": _("Vehicles"), "filters": search, "table": table, "actions": actions}
    return render_page(request, "list_page.html", context)


@allow(Role.ENGINEER)
def edit_vehicle(request: Request, vehicle_id: int | None = None) -> HttpResponseBase:
    known = Vehicle.objects.restrict(request.user)
    vehicle = None if vehicle_id is None else get_object_or_404(known, pk=vehicle_id)
    needs = [
        (text, f"{reverse(name)}?next={request.path}" if allowed else "")
        for text, name, allowed, rows in (
            (_("Add a model first."), "model-new", True, VehicleModel.objects),
            (_("Add a depot first."), "depot-new", request.user.is_administrator, Depot.objects),
        )
        if not rows.exists()
    ]
    return edit_page(
        request,
        VehicleForm,
        instance=vehicle,
        title=_("Edit %(name)s") % {"name": vehicle.code} if vehicle else _("Add a vehicle"),
        then=_page,
        cancel=_page(vehicle) if vehicle else reverse("vehicles"),
        needs=needs,
    )


@allow(Role.CLERK)
def retire(request: Request, vehicle_id: int) -> HttpResponseBase:
    vehicle = get_object_or_404(Vehicle.objects.restrict(request.user), pk=vehicle_id)
    today = timezone.localdate(timezone=vehicle.depot.zone)
    return edit_page(
        request,
        RetirementForm,
        instance=vehicle,
        initial={"retired_on": vehicle.retired_on or today},
        title=_("Retire %(vehicle)s") % {"vehicle": vehicle.code},
        then=_page,
        cancel=_page(vehicle),
    )


def _qr_code(request: Request, vehicle: Vehicle) -> SafeString:
    url = request.build_absolute_uri(f"{reverse('card-new')}?{urlencode({'code': vehicle.code})}")
    return SafeString(segno.make_qr(url, error="m").svg_inline(omitsize=True, light="#fff"))


@allow(Role.CLERK)
def labels(request: Request) -> HttpResponseBase:
    in_service = Vehicle.objects.restrict(request.user).filter(retired_on=None)
    search = VehicleSearch(request)
    rows = search.apply(in_service).select_related("model")
    columns = [Column("code", _("Vehicle"), sort="key")]
    table = Table(request, rows, columns, name="labels", sort="code", per_page=LABELS_AT_ONCE)
    context = {
        "filters": search,
        "table": table,
        "labels": [(vehicle, _qr_code(request, vehicle)) for vehicle in table.page.rows],
        "local": request.get_host().startswith(("localhost", "127.", "[::1]")),
    }
    return render_page(request, "fleet/labels.html", context)


@allow(Role.CLERK)
def depots(request: Request) -> HttpResponseBase:
    search, editor = Search(request), request.user.is_administrator
    rows = search.apply(Depot.objects.restrict(request.user))
    table = Table(
        request,
        rows.annotate(in_service=Count("vehicles", filter=Q(vehicles__retired_on=None))),
        [
            Column(
                "code",
                _("Code"),
                sort="key",
                link=lambda depot: reverse("depot-edit", args=[depot.pk]) if editor else None,
            ),
            Column("name", _("Name")),
            Column("time_zone", _("Time zone"), wide=True),
            Column(
                "in_service",
                _("Vehicles in service"),
                "integer",
                link=lambda depot: f"{reverse('vehicles')}?depot={depot.pk}&state=active",
            ),
        ],
        name="depots",
        sort="code",
        empty=_("No depots here. An administrator adds them, and so does an import of vehicles."),
    )
    adds = editor and request.user.all_depots
    actions = [(_("Add a depot"), reverse("depot-new"))] if adds else []
    context = {"title": _("Depots"), "filters": search, "table": table, "actions": actions}
    return render_page(request, "list_page.html", context)


@allow(Role.ADMINISTRATOR)
def edit_depot(request: Request, depot_id: int | None = None) -> HttpResponseBase:
    known = Depot.objects.restrict(request.user)
    depot = None if depot_id is None else get_object_or_404(known, pk=depot_id)
    return edit_page(
        request,
        DepotForm,
        instance=depot,
        title=_("Edit %(name)s") % {"name": depot} if depot else _("Add a depot"),
        then=lambda _depot: reverse("depots"),
        cancel=reverse("depots"),
    )


urlpatterns = [
    path("vehicles/", vehicles, name="vehicles"),
    path("vehicles/new/", edit_vehicle, name="vehicle-new"),
    path("vehicles/labels/", labels, name="vehicle-labels"),
    path("vehicles/<int:vehicle_id>/edit/", edit_vehicle, name="vehicle-edit"),
    path("vehicles/<int:vehicle_id>/retire/", retire, name="vehicle-retire"),
    path("depots/", depots, name="depots"),
    path("depots/new/", edit_depot, name="depot-new"),
    path("depots/<int:depot_id>/edit/", edit_depot, name="depot-edit"),
]
