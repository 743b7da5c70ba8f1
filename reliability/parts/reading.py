"""A numbered part as one user may see it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet
from django.urls import reverse

from fleet.codes import key_of
from fleet.models.catalogue import Component
from fleet.models.parts import PartEvent, TrackedPart
from fleet.models.people import Actor
from fleet.models.records import Action, Failure
from fleet.models.vehicles import Vehicle


def part_url(component_id: int, serial: str) -> str:
    return reverse("part", args=[component_id], query={"serial": serial})


def visible_parts(actor: Actor) -> QuerySet[TrackedPart]:
    parts = TrackedPart.objects.once().restrict(actor)
    return parts.select_related("component", "depot", "vehicle__depot").defer("stays")


def from_supplier(name: str) -> Q:
    return Q(supplier__iexact=name) | Q(overhauler__iexact=name)


def depot_of(part: TrackedPart) -> Any:
    return part.vehicle.depot if part.vehicle else part.depot


@dataclass(frozen=True)
class Dossier:
    """Stays, records and costs are those of the actor's depots; age and overhauls are whole."""

    component: Component
    serial: str
    actor: Actor

    @cached_property
    def part(self) -> TrackedPart | None:
        rows = TrackedPart.objects.once().filter(component=self.component, key=key_of(self.serial))
        return rows.select_related("vehicle__depot", "depot").first()

    def _theirs(self, depot_ids: list[int]) -> bool:
        limits = self.actor.depot_ids if self.actor else None
        return limits is None or any(pk in limits for pk in depot_ids)

    @property
    def here(self) -> bool:
        """Whether the actor may know where it is now."""
        depot = self.part and depot_of(self.part)
        return bool(self.part) and self._theirs([depot.pk] if depot else [])

    @property
    def known(self) -> bool:
        return self.here or bool(self.stays or self.events)

    @cached_property
    def _stays(self) -> list[dict[str, Any]]:
        stays = self.part.stays if self.part else []
        return [stay for stay in stays if self._theirs(stay["depots"])]

    @cached_property
    def _records(self) -> dict[str, dict[int, Any]]:
        found = {}
        for name, table in (("card", Failure), ("action", Action)):
            ids = {pk for stay in self._stays for pk in stay[f"{name}s"]}
            ends = (stay[end] for stay in self._stays for end in ("began", "ended"))
            ids.update(end[name] for end in ends if end)
            found[name] = table.objects.restrict(self.actor).live().in_bulk(ids)
        return found

    @cached_property
    def stays(self) -> list[dict[str, Any]]:
        vehicles = Vehicle.objects.in_bulk({stay["vehicle"] for stay in self._stays})
        return [
            self._shown(stay) | {"vehicle": vehicles[stay["vehicle"]]}
            for stay in self._stays
            if stay["vehicle"] in vehicles
        ]

    def _shown(self, stay: dict[str, Any]) -> dict[str, Any]:
        cards, actions = self._records["card"], self._records["action"]
        charged = [*map(cards.get, stay["cards"]), *map(actions.get, stay["actions"])]
        shown = {name: stay[name] for name in ("position", "entry", "age", "run", "doubtful")}
        for name in ("began", "ended"):
            end = stay[name]
            record = end and (cards.get(end["card"]) or actions.get(end["action"]))
            shown[f"{name}_by"] = record
            shown[name] = date.fromisoformat(end["date"]) if record and end["date"] else None
        return shown | {
            "overhauled": stay["overhauled"],
            "failures": sum(pk in cards for pk in stay["failures"]),
            "cost": _total([record.cost for record in charged if record]),
        }

    @cached_property
    def events(self) -> list[PartEvent]:
        events = PartEvent.objects.restrict(self.actor).select_related("depot")
        return list(events.filter(component=self.component, serial__iexact=self.serial))

    @property
    def partial(self) -> bool:
        return self.part is not None and len(self._stays) < self.part.stay_count

    @property
    def failures(self) -> int:
        return sum(stay["failures"] for stay in self.stays)

    @property
    def cost(self) -> float | None:
        return _total([*(s["cost"] for s in self.stays), *(e.cost for e in self.events)])


def _total(costs: list[float | None]) -> float | None:
    known = [cost for cost in costs if cost is not None]
    return sum(known) if known else None
