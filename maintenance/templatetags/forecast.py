"""`{% vehicle_forecast vehicle %}`, and `{% left_out job form %}` for the pages that forecast."""

from collections import defaultdict
from typing import Any

from django import template
from django.utils.translation import gettext_lazy

from fleet.models.catalogue import Component
from fleet.models.vehicles import Vehicle
from maintenance.forecast.log import SILENT, UNKNOWN, UNPLANNED
from maintenance.forecast.presenting import explain
from maintenance.forecast.reading import read_forecasts, read_vehicles
from maintenance.plan.forms import DepotFilter
from reliability.engine import read_all

MOST_NAMED = 200
LEFT_OUT = {
    SILENT: gettext_lazy("Silent for over a year, and taken to be out of use:"),
    UNKNOWN: gettext_lazy("With no record and no date of entry into service:"),
    UNPLANNED: gettext_lazy("With no record for a year, so only their failures are counted:"),
}

register = template.Library()


@register.inclusion_tag("maintenance/forecast/vehicle_forecast.html")
def vehicle_forecast(vehicle: Vehicle) -> dict[str, Any]:
    rows = read_vehicles(vehicle.model_id)
    place = next((at for at, row in enumerate(rows) if row["id"] == vehicle.pk), None)
    whole = None if place is None else read_forecasts([vehicle.model_id]).get(vehicle.model_id)
    if place is None or whole is None:
        return {}
    row = rows[place]
    components = Component.objects.in_bulk([*row["likeliest"], row["worn"] or 0])
    return {
        "vehicle": vehicle,
        "row": row,
        "head": whole.data,
        "place": place + 1,
        "count": len(rows),
        "why": explain(row, components),
        "likeliest": [components[pk] for pk in row["likeliest"] if pk in components],
    }


@register.inclusion_tag("maintenance/forecast/left_out.html")
def left_out(job: str, form: DepotFilter) -> dict[str, Any]:
    """The vehicles that a job's results lack, of the depots and the model that are chosen."""
    model = form.chosen("model")
    stored = read_all(job, "left_out", [model.pk] if model else None).values()
    why = {int(pk): each for result in stored for pk, each in (result.data or {}).items()}
    groups = defaultdict(list)
    vehicles = Vehicle.objects.filter(pk__in=why, depot__in=form.depots) if why else None
    found = [] if vehicles is None else list(vehicles.order_by("key").values_list("pk", "code"))
    for pk, code in found[:MOST_NAMED]:
        groups[LEFT_OUT[why[pk]]].append((pk, code))
    return {"count": len(found), "groups": list(groups.items()), "more": len(found) - MOST_NAMED}
