"""A grid for the readings of a whole depot."""

from typing import Any

from django.contrib import messages
from django.db.models import Case, F, OuterRef, QuerySet, Subquery, When
from django.db.models.functions import Coalesce, Greatest
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms.filters import VehicleSearch
from fleet.forms.readings import ReadingGridForm
from fleet.forms.records import home_zone
from fleet.models.catalogue import Unit
from fleet.models.choices import MeterStatus
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from fleet.queries.hours import two_meters
from fleet.ui import menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table

ROWS = 200

menu.add_item(menu.DEPOT, gettext_lazy("Meter readings"), "reading-grid", order=25)


def _with_last_meter(vehicles: QuerySet[Vehicle]) -> QuerySet[Any]:
    """Cards and actions give meter values too, and an imported history may have no others."""
    shown = {Reading: Coalesce("new_meter", "meter"), Failure: F("meter"), Action: F("meter")}
    dates, meters = {}, []
    for table, value in shown.items():
        records = table.objects.live().exclude(meter_status=MeterStatus.REJECTED)
        own = records.filter(vehicle=OuterRef("pk"), meter__isnull=False)
        last, name = own.order_by("-date", "-pk")[:1], f"last_{table._meta.model_name}"
        dates[name] = Subquery(last.values("date"))
        meters.append(When(last_date=F(name), then=Subquery(last.values(shown=value))))
    dated = vehicles.alias(**dates).annotate(last_date=Greatest(*dates))
    return dated.annotate(last_meter=Case(*meters), two_meters=two_meters())


@allow(Role.CLERK)
def grid(request: Request) -> HttpResponseBase:
    search = VehicleSearch(request)
    del search.fields["state"]
    metered = Vehicle.objects.restrict(request.user).exclude(unit=Unit.DAYS)
    known = _with_last_meter(metered.select_related("model", "depot"))
    columns = [
        Column("code", _("Vehicle"), sort="key"),
        Column("plate", _("Plate")),
        Column("depot", _("Depot")),
        Column("last_meter", _("Last reading"), "exact"),
    ]
    rows = search.apply(known.filter(retired_on=None))
    table = Table(request, rows, columns, name="readings", sort="code", per_page=ROWS)
    if request.method == "POST":
        # The rows that were on the page, which a transfer meanwhile would not shift.
        posted = [name.removeprefix("meter-") for name in request.POST]
        shown = known.filter(pk__in=[pk for pk in posted if pk.isdecimal() and len(pk) < 19])
        form = ReadingGridForm(request.POST, shown)
        if stored := form.save(request.user):
            _report(request, stored)
            return redirect(request.get_full_path())
    else:
        vehicles = table.page.rows
        zone = vehicles[0].depot.zone if vehicles else home_zone(request.user)
        form = ReadingGridForm(None, vehicles, initial={"date": timezone.localdate(timezone=zone)})
    context = {"filters": search, "table": table, "form": form}
    return render_page(request, "fleet/reading_grid.html", context)


def _report(request: Request, stored: list[tuple[Vehicle, float]]) -> None:
    messages.success(request, _("Readings saved: %(count)s.") % {"count": len(stored)})
    lower = [
        vehicle.code for vehicle, meter in stored if meter < (vars(vehicle)["last_meter"] or 0)
    ]
    if lower:
        text = _("Lower than the last reading: %(vehicles)s. Check them in the review queue.")
        messages.warning(request, text % {"vehicles": ", ".join(lower)})


urlpatterns = [path("readings/grid/", grid, name="reading-grid")]
