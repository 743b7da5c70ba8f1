from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request
from fleet.ui.tables import Column, Table
from fleet.views.integrations import add_tab
from integrations.common import journal, pages
from integrations.models.trackers import Device
from integrations.trackers.forms import MatchForm
from integrations.trackers.writes import match_device

add_tab(gettext_lazy("Trackers"), "trackers", order=30, also=["tracker"])


@pages.for_whole_fleet
def trackers(request: Request) -> HttpResponseBase:
    def buttons(device: Device) -> str:
        url = reverse("tracker", args=[device.pk])
        link = format_html('<a class="button small" href="{}">{}</a>', url, _("Choose a vehicle"))
        return format_html("{} {}", link, pages.remove_button(request, url))

    devices = Device.objects.select_related("vehicle", "integration")
    columns = [
        Column("name", _("Device"), value=str),
        Column("unique_id", _("Unique id"), wide=True),
        Column("integration.name", _("Integration"), wide=True),
        Column(
            "vehicle.code",
            _("Vehicle"),
            value=lambda device: device.vehicle.code if device.vehicle else _("not matched"),
            tone=lambda device: None if device.vehicle else "warn",
        ),
        Column("heard_at", _("Last heard"), "datetime", wide=True),
        Column("buttons", "", "html", value=buttons, export=False),
    ]
    table = Table(request, devices, columns, name="devices", per_page=20)
    context = {
        "table": table if devices.exists() else None,
        "unknown": devices.filter(vehicle=None).count(),
        "journal": pages.journal_table(request, journal.TRACKERS, _("Vehicle")),
        "address": request.build_absolute_uri(reverse("api-feed-traccar")),
    }
    return pages.render_part(request, "trackers", context)


@pages.for_whole_fleet
def tracker(request: Request, number: int) -> HttpResponseBase:
    device = get_object_or_404(Device, pk=number)
    form = MatchForm(request.POST or None, initial={"vehicle": getattr(device.vehicle, "code", "")})
    if request.POST.get("action") == "remove":
        device.delete()
    elif form.is_valid():
        match_device(device=device, vehicle=form.cleaned_data["vehicle"])
    else:
        return pages.render_form(request, form, str(device), "trackers")
    return pages.saved(request, "trackers")


urlpatterns = [
    path("integrations/trackers/", trackers, name="trackers"),
    path("integrations/trackers/<int:number>/", tracker, name="tracker"),
]
