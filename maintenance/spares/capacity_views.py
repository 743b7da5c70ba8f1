"""The labour that the forecast implies, against each workshop's hours."""

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.forms.grids import grid, save_grid
from fleet.models.depots import Depot
from fleet.ui import formats
from fleet.ui.charts import Chart
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.models.supply import Workshop
from maintenance.plan.forms import DepotFilter
from maintenance.plan.wording import short_month
from maintenance.spares.forms import WorkshopRow
from maintenance.spares.supply import Load, workload


@allow(Role.CLERK)
def capacity(request: Request) -> HttpResponseBase:
    form = DepotFilter(request.GET, user=request.user)
    loads, untimed = workload(form.depots)
    limited = [load for load in loads if load.capacity is not None]
    over = [load for load in limited if load.over]
    columns = [
        Column(
            "depot", _("Depot"), value=lambda x: str(x.depot), link=lambda x: f"?depot={x.depot.pk}"
        ),
        Column("month", _("Month"), "label", value=lambda x: formats.month(x.month), sort="month"),
        Column("services", _("Services"), "integer", unit="h", wide=True),
        Column("planned", _("Planned replacements"), "integer", unit="h", wide=True),
        Column("repairs", _("Repairs"), "integer", unit="h", wide=True),
        Column("hours", _("In all"), "integer", unit="h"),
        Column("capacity", _("Capacity"), "integer", unit="h", wide=True),
        Column("share", _("Workload"), "percent", tone=lambda x: "bad" if x.over else None),
    ]
    busiest = {x.depot: x for x in sorted(loads, key=_strain)}
    by_depot = Table(request, list(busiest.values()), columns, name="busiest-months", sort="-share")
    context = {
        "form": form,
        "hours": sum(load.hours for load in loads),
        "limited": bool(limited),
        "worst": max(over, key=_strain, default=None),
        "depots_over": len({load.depot for load in over}),
        "untimed": untimed,
        "chart": _chart(loads, with_capacity=len(limited) == len(loads)),
        "busiest": by_depot if len(busiest) > 1 else None,
        "table": Table(request, loads, columns, name="workload", per_page=26),
    }
    return render_page(request, "maintenance/spares/capacity.html", context)


def _strain(load: Load) -> tuple[float, float, float]:
    """The hours lacking come first: a month's last few days are easily overfilled."""
    return (load.hours - (load.capacity or 0)) * load.over, load.share or 0, load.hours


def _chart(loads: list[Load], *, with_capacity: bool) -> Chart:
    months = sorted({load.month for load in loads})
    labels = [short_month(month) for month in months]

    def total(name: str) -> list[float]:
        return [sum(getattr(x, name) for x in loads if x.month == month) for month in months]

    chart = Chart(
        _("Labour by month"),
        x=_("Month"),
        y=formats.with_unit(_("Labour"), "h"),
        note=_("The first and the last month are counted only in part."),
        stacked=True,
    )
    chart.bars(_("Services"), labels, total("services"))
    chart.bars(_("Planned replacements"), labels, total("planned"))
    chart.bars(_("Repairs"), labels, total("repairs"))
    if with_capacity:
        chart.line(_("Capacity"), labels, total("capacity"), dash=True, color="muted")
    return chart


@allow(Role.MANAGER)
def workshops(request: Request) -> HttpResponseBase:
    hours = dict(Workshop.objects.values_list("depot", "hours_per_month"))
    rows = [
        {"title": str(depot), "depot": depot.code, "hours_per_month": hours.get(depot.pk)}
        for depot in Depot.objects.restrict(request.user)
    ]
    formset = grid(request, WorkshopRow, rows)
    if save_grid(formset):
        messages.success(request, _("The workshops' hours are saved."))
        return redirect("capacity")
    context = {
        "title": _("Workshops"),
        "intro": _("The labour hours that each depot can give to services and repairs in a month."),
        "formset": formset,
        "cancel": reverse("capacity"),
    }
    return render_page(request, "fleet/settings_grid.html", context)


urlpatterns = [
    path("spares/capacity/", capacity, name="capacity"),
    path("spares/workshops/", workshops, name="workshops"),
]
