"""`{% vehicle_costs vehicle %}` for a vehicle's page."""

from typing import Any

from django import template
from django.utils.translation import gettext as _

from fleet.models.vehicles import Vehicle
from maintenance.economics import tables
from maintenance.economics.reading import life_reason, summaries
from maintenance.models.economics import VehicleCost

register = template.Library()


@register.inclusion_tag("maintenance/economics/vehicle.html")
def vehicle_costs(vehicle: Vehicle) -> dict[str, Any]:
    costs = VehicleCost.objects.filter(vehicle=vehicle).first()
    life = summaries([vehicle.model_id]).get(vehicle.model_id)
    if costs is None or life is None:
        return {}
    undated = _("Enter the date on which it entered service.")
    return {
        "vehicle": vehicle,
        "costs": costs,
        "life": life,
        "per_usage": tables.cost_per_usage(costs, vehicle.model.unit),
        "trend": tables.trend(costs),
        "reason": undated if "curve" in life else life_reason(life),
    }
