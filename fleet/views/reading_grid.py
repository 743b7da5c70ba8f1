"""A grid for the readings of a whole depot."""

from typing import Any

from django.contrib import messages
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
from fleet.models.changes import Change
from fleet.models.vehicles import Vehicle
from fleet.queries.hours import two_meters
from fleet.queries.meters import last_trusted, with_last_meter
from fleet.ui import menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table

ROWS = 200

menu.add_item(menu.DEPOT, gettext_lazy("Meter readings"), "reading-grid", order=25)


def _judge_anew(vehicles: list[Any]) -> list[Any]:
    """The review queue lags behind a model's newest records, so these are judged here."""
    waiting = Change.objects.filter(job__in=("", "review")).values_list("model", flat=True)
    models = set(waiting.distinct())
    unseen = [vehicle for vehicle in vehicles if vehicle.model_id in models]
    trusted = last_trusted(unseen)
    for vehicle in unseen:
        vehicle.last_date, vehicle.last_meter = trusted.get(vehicle.pk, (None, None))
    return vehicles


@allow(Role.CLERK)
def grid(request: Request) -> HttpResponseBase:
    search = VehicleSearch(request)
    del search.fields["state"]
    metered = Vehicle.objects.restrict(request.user).exclude(unit=Unit.DAYS)
    known = with_last_meter(metered.select_related("model", "depot")).annotate(
        two_meters=two_meters()
    )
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
        form = ReadingGridForm(request.POST, _judge_anew(list(shown)))
        if stored := form.save(request.user):
            _report(request, stored)
            return redirect(request.get_full_path())
    else:
        vehicles = _judge_anew(table.page.rows)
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
    now = last_trusted(vehicle for vehicle, _meter in stored)
    aside = [v.code for v, meter in stored if v.pk in now and meter > now[v.pk][1]]
    if aside:
        text = _("Too far above the last reading, and set aside for review: %(vehicles)s.")
        messages.warning(request, text % {"vehicles": ", ".join(aside)})


urlpatterns = [path("readings/grid/", grid, name="reading-grid")]
