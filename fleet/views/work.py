"""Entering and listing actions, readings and transfers."""

from typing import Any

from django.http import HttpResponseBase
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.forms import records as forms
from fleet.forms.filters import ActionSearch, RecordSearch
from fleet.kinds.base import KINDS
from fleet.models.records import Action, Reading
from fleet.queries.hours import has_hours
from fleet.ui.editing import edit_page
from fleet.ui.pages import render_page
from fleet.ui.records import component_column, date_column, record_url, vehicle_column
from fleet.ui.tables import Column, Table


@allow(Role.CLERK)
def new_record(request: Request, form: type[forms.RecordForm], title: str) -> HttpResponseBase:
    return edit_page(
        request,
        form,
        initial=forms.asked_for(request),
        title=title,
        then=record_url,
        cancel=reverse(form.kind_name),
    )


def _list(
    request: Request, kind: str, search: RecordSearch, columns: list[Column], *actions: Any
) -> HttpResponseBase:
    table = Table(
        request,
        search.apply(KINDS[kind].visible(request.user)),
        [date_column(), vehicle_column(request.user), *columns],
        name=kind,
        sort="-date",
        empty=_("No records here. Clear the filters, or enter one."),
    )
    links = [(label, reverse(name)) for label, name in actions]
    context = {"title": KINDS[kind].label, "filters": search, "table": table, "actions": links}
    return render_page(request, "fleet/records.html", context)


@allow(Role.CLERK)
def actions(request: Request) -> HttpResponseBase:
    columns = [
        Column("depot", _("Depot"), sort="depot.key", wide=True),
        Column("type", _("Type"), value=Action.get_type_display),
        Column("level", _("Service level"), wide=True),
        component_column(wide=True),
        Column("meter", _("Meter"), "exact", wide=True),
        Column("labour_hours", _("Labour, hours"), "exact", wide=True),
        Column("cost", _("Cost"), "money", wide=True),
    ]
    new = (_("Record an action"), "action-new")
    return _list(request, "actions", ActionSearch(request), columns, new)


@allow(Role.CLERK)
def readings(request: Request) -> HttpResponseBase:
    columns = [
        Column("depot", _("Depot"), sort="depot.key", wide=True),
        Column("meter", _("Meter"), "exact"),
        Column("new_meter", _("New meter"), "exact", wide=True),
        *([Column("hours", _("Hour meter"), "exact")] if has_hours() else []),
        Column("meter_status", _("Review"), value=Reading.get_meter_status_display, wide=True),
    ]
    return _list(
        request,
        "readings",
        RecordSearch(request),
        columns,
        (_("A depot’s readings"), "reading-grid"),
        (_("One reading"), "reading-new"),
        (_("Replace a meter"), "meter-replacement"),
    )


@allow(Role.CLERK)
def transfers(request: Request) -> HttpResponseBase:
    columns = [
        Column("from_depot", _("From depot"), sort="from_depot.key"),
        Column("depot", _("To depot"), sort="depot.key"),
    ]
    new = (_("Transfer a vehicle"), "transfer-new")
    return _list(request, "transfers", RecordSearch(request), columns, new)


NEW = (
    ("actions/new/", forms.ActionForm, gettext_lazy("Record an action"), "action-new"),
    ("readings/new/", forms.ReadingForm, gettext_lazy("Enter a reading"), "reading-new"),
    (
        "readings/new-meter/",
        forms.MeterReplacementForm,
        gettext_lazy("Replace a meter"),
        "meter-replacement",
    ),
    ("transfers/new/", forms.TransferForm, gettext_lazy("Transfer a vehicle"), "transfer-new"),
)

urlpatterns = [
    path("actions/", actions, name="actions"),
    path("readings/", readings, name="readings"),
    path("transfers/", transfers, name="transfers"),
    *(
        path(url, new_record, {"form": form, "title": title}, name)
        for url, form, title, name in NEW
    ),
]
