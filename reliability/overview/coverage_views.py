"""What a model's records cover: their span, the vehicles taken as gone, and those missing."""

from datetime import date

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from fleet.usage.clock import UNDATED
from reliability.engine import read
from reliability.overview.coverage import KEY
from reliability.overview.coverage_forms import GoneForm, MissingForm
from reliability.overview.coverage_writes import add_unfailed, none_missing, settle_gone


@allow(Role.CLERK, write=Role.ENGINEER)
def coverage(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    stored = read(model.pk, "overview")
    found = (stored.data or {}).get("coverage", {})
    first, last = (found.get(end) and date.fromisoformat(found[end]) for end in ("first", "last"))
    days = read(model.pk, "overview", KEY).data or {}
    # Those settled a moment ago leave the list before the worker has caught up.
    unsettled = Vehicle.objects.restrict(request.user).filter(
        retired_on=None, still_in_service=False
    )
    gone = unsettled.filter(among("pk", map(int, days)), model=model).select_related("depot")

    action, user = request.POST.get("do"), request.user
    gone_form = GoneForm(gone, request.POST if action == "gone" else None)
    missing_form = MissingForm(model, request.POST if action == "missing" else None)
    try:
        if missing_form.is_valid():
            number, usage = (missing_form.cleaned_data.get(name) for name in ("count", "usage"))
            span = first or UNDATED, last or UNDATED
            batch = add_unfailed(
                model=model, number=number or 0, usage=usage, span=span, actor=user
            )
            return redirect("import", batch.pk)
        if gone_form.is_valid():
            left = gone_form.cleaned_data["retired_on"]
            settle_gone(vehicles=gone_form.chosen(), retired_on=left, actor=user)
        elif action == "none":
            none_missing(model=model, actor=user)
    except ValidationError as refusal:
        (gone_form if action == "gone" else missing_form).add_error(
            None, " ".join(refusal.messages)
        )
    if action == "none" or gone_form.is_valid():
        messages.success(request, _("Saved. The figures will follow in a moment."))
        return redirect("coverage", model.pk)

    context = {
        "model": model,
        "failed": stored.failed,
        "caveats": found,
        "first": first,
        "last": last,
        "table": _gone_table(request, list(gone), days),
        "gone_form": gone_form,
        "missing_form": missing_form,
    }
    return render_page(request, "reliability/overview/coverage.html", context)


def _gone_table(request: Request, gone: list[Vehicle], days: dict[str, list[str]]) -> Table:
    def day(vehicle: Vehicle, which: int) -> date:
        return date.fromisoformat(days[str(vehicle.pk)][which])

    columns = [
        Column("code", _("Vehicle"), "label", link=lambda row: reverse("vehicle", args=[row.pk])),
        Column("depot", _("Depot"), wide=True),
        Column("last", _("Last record"), "date", value=lambda row: day(row, 0)),
        Column("left", _("Taken as in service until"), "date", value=lambda row: day(row, 1)),
    ]
    title = _("Vehicles taken as gone")
    return Table(request, gone, columns, name="gone", sort="-last", title=title, per_page=15)


urlpatterns = [path("models/<int:model_id>/coverage/", coverage, name="coverage")]
