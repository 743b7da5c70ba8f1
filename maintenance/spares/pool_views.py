"""How many spare units to keep of each component that is repaired off the vehicle."""

from django.http import HttpResponseBase
from django.urls import path, reverse
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from maintenance.spares.forms import OrderFilter
from maintenance.spares.pool import read_pools
from reliability.parts.job import not_analysed


@allow(Role.CLERK)
def exchange_pool(request: Request) -> HttpResponseBase:
    filters = OrderFilter(request.GET, user=request.user)
    depot = filters.chosen("depot")
    limits = request.user.depot_ids
    depot_ids = [depot.pk] if depot else None if limits is None else list(limits)
    pools = read_pools(filters.service_level, depot_ids)
    columns = [
        Column(
            "component",
            _("Component"),
            link=lambda pool: reverse("parts", query={"component": pool.component.pk}),
        ),
        Column("needed", _("Spare units needed"), "integer", reason="reason"),
        Column("shelf", _("On the shelf"), "integer", wide=True),
        Column("repair", _("Away for repair"), "integer", wide=True),
        Column("short", _("Short by"), "integer", tone=lambda p: "warn" if p.short else None),
        Column("removals", _("Removals a year"), "number", digits=2, wide=True),
        Column("turnaround", _("Days away"), "number", digits=2, wide=True),
        Column("repairs", _("Repairs timed"), "integer", wide=True),
    ]
    context = {
        "filters": filters,
        "pools": pools,
        "waiting": not pools and not_analysed(),
        "short": [pool for pool in pools if pool.short],
        "sized": any(pool.needed is not None for pool in pools),
        "table": Table(request, pools, columns, name="pool", sort="-short"),
    }
    return render_page(request, "maintenance/spares/pool.html", context)


urlpatterns = [path("parts/pool/", exchange_pool, name="exchange-pool")]
