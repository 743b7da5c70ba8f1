"""A stored warranty result as one user or token may see it."""

from typing import Any

from fleet.models.people import Actor
from fleet.models.vehicles import Vehicle


def name_vehicles(result: dict[str, Any], actor: Actor) -> dict[str, Any]:
    """Put codes in place of the result's vehicle ids, and None for other depots' vehicles."""
    limiting = result["limiting"] or {"decisive": []}
    limiting["decisive"] = [{"vehicle": pk} for pk in limiting["decisive"]]
    named = [row for part in result["components"] for row in part["jackknife"]["influential"]]
    named += limiting["decisive"]
    visible = Vehicle.objects.restrict(actor).filter(pk__in=[row["vehicle"] for row in named])
    codes = dict(visible.values_list("pk", "code"))
    for row in named:
        pk = row["vehicle"]
        row.update(vehicle=codes.get(pk), vehicle_id=pk if pk in codes else None)
    return result
