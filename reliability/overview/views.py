"""The fleet at a glance."""

from django.http import HttpResponseBase
from django.urls import path
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.vehicles import Vehicle
from fleet.ui import menu
from fleet.ui.pages import render_page
from reliability.overview.forms import ScopeForm
from reliability.overview.overview import Overview
from reliability.overview.panels import Panels
from reliability.warnings.reading import watchlist

ROWS = 10
MOST_ALARMS = 3

menu.add_item(menu.RELIABILITY, gettext_lazy("Overview"), "overview", order=1)


@allow(Role.CLERK)
def overview(request: Request) -> HttpResponseBase:
    form = ScopeForm(request.GET)
    scope = form.scope()
    panels = Panels(request, Overview(scope, request.user))
    alarms = [
        alarm
        for alarm in watchlist().within(scope.model, scope.depot)
        if not alarm.acknowledgement and alarm.concerns(request.user)
    ]
    context = panels.headline() | {
        "form": form,
        "has_vehicles": bool(panels.overview.by_model) or Vehicle.objects.exists(),
        "alarms": [(alarm, alarm.may_acknowledge(request.user)) for alarm in alarms[:MOST_ALARMS]],
        "more_alarms": max(len(alarms) - MOST_ALARMS, 0),
        "missed": sum(check.verdict == "missed" for check in panels.checks),
        "trends": panels.trends(),
        "paretos": panels.paretos(),
        "models_table": panels.models_table(),
        "norms_table": panels.norms_table(ROWS),
        "components_table": panels.components_table(ROWS),
        "causes_table": panels.causes_table(),
        "vehicles_table": panels.odd_vehicles_table(ROWS),
    }
    return render_page(request, "reliability/overview/overview.html", context)


urlpatterns = [path("overview/", overview, name="overview")]
