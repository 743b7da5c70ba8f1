"""The clerk's home: open repairs and recent cards."""

from django.http import HttpResponseBase
from django.urls import path, reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from fleet.access import Request, Role, allow
from fleet.models.records import Failure
from fleet.models.review import Finding
from fleet.models.vehicles import Vehicle
from fleet.ui import menu
from fleet.ui.pages import render_page
from fleet.ui.records import card_columns, component_column, date_column, vehicle_column
from fleet.ui.tables import Column, Table

RECENT = 10

menu.add_item(menu.DEPOT, gettext_lazy("Today"), "home", order=10)


def _close_button(card: Failure) -> str:
    url = f"{reverse('card-close', args=[card.pk])}?next={reverse('home')}"
    return format_html('<a class="button small" href="{}">{}</a>', url, pgettext("repair", "Close"))


@allow(Role.CLERK)
def home(request: Request) -> HttpResponseBase:
    user, now = request.user, timezone.now()
    cards = Failure.objects.restrict(user).live()
    cards = cards.select_related("vehicle__model", "depot", "component")
    repairs = cards.filter(open=True)
    down = Column(
        "down",
        _("Down for"),
        "fixed",
        digits=1,
        unit="d",
        value=lambda card: round(max((now - card.date).total_seconds(), 0) / 86400, 1),
        wide=True,
    )
    columns = [vehicle_column(user), date_column(), down, component_column(wide=True)]
    depot = Column("depot", _("Depot"), sort="depot.key", wide=True)
    context = {
        "repairs": Table(
            request,
            repairs,
            [*columns, depot, Column("close", "", "html", value=_close_button)],
            name="open-repairs",
            sort="date",
            title=_("Open repairs"),
            empty=_("No vehicle is in repair."),
            per_page=15,
        ),
        "recent": Table(
            request,
            list(cards.order_by("-date", "-pk")[:RECENT]),
            card_columns(user),
            name="recent-cards",
            title=_("Recent cards"),
            empty=_("No cards yet. Enter the first one when a vehicle fails."),
        ),
        "in_repair": repairs.values("vehicle").distinct().count(),
        "to_review": Finding.objects.restrict(user).count(),
        "no_vehicles": not Vehicle.objects.restrict(user).exists(),
    }
    return render_page(request, "fleet/home.html", context)


urlpatterns = [path("today/", home, name="home")]
