"""The states of a measured part, and the stored parts that a person or a token may see."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fleet.models.people import Actor
from fleet.models.vehicles import Vehicle


@dataclass(frozen=True)
class Status:
    label: StrOrPromise
    tone: str


# Most urgent first.
STATUSES = {
    "passed": Status(_("Past the limit"), "bad"),
    "overdue": Status(_("Probably past the limit"), "bad"),
    "before_service": Status(_("Replace before the service"), "warn"),
    "next_service": Status(_("Replace at the next service"), "warn"),
    "watch": Status(_("Near the limit"), "info"),
    "sound": Status(_("Within the limit"), "good"),
    "no_date": Status(_("No trend yet"), ""),
}
URGENCY = {name: rank for rank, name in enumerate(STATUSES)}


def visible_parts(parts: Iterable[dict[str, Any]], model_id: int, actor: Actor) -> list[Any]:
    """Stored parts with the codes of their vehicles and depots, most urgent first."""
    vehicles = Vehicle.objects.restrict(actor).filter(model=model_id)
    names = {
        pk: {"vehicle": code, "depot": depot, "depot_name": depot_name or depot}
        for pk, code, depot, depot_name in vehicles.values_list(
            "pk", "code", "depot__code", "depot__name"
        )
    }
    seen = [names[part["vehicle_id"]] | part for part in parts if part["vehicle_id"] in names]
    return sorted(
        seen, key=lambda part: (URGENCY[part["status"]], part["left"] or 0, -part["worn"])
    )
