"""Type-ahead. Each answer is {"results": [{"value", "note", "exact"}]}, the best first."""

from collections.abc import Iterable

from django.http import HttpResponseBase, JsonResponse
from django.urls import path
from django.utils.translation import gettext as _

from fleet.access import Request, Role, allow
from fleet.codes import key_of
from fleet.models.catalogue import Component, Fitment
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries import search
from fleet.tables.values import fold

LIMIT = 12
RECENT_CARDS = 2000


def typed(request: Request, name: str) -> str:
    return request.GET.get(name, "").replace("\0", "").strip()[:200]


def _answer(results: Iterable[tuple[str, str, bool]]) -> JsonResponse:
    ranked = sorted(results, key=lambda result: not result[2])[:LIMIT]
    keys = ("value", "note", "exact")
    return JsonResponse({"results": [dict(zip(keys, one, strict=True)) for one in ranked]})


def _among(request: Request, values: Iterable[str]) -> JsonResponse:
    text = fold(typed(request, "q"))
    return _answer((value, "", fold(value) == text) for value in values if text in fold(value))


@allow(Role.CLERK)
def vehicles(request: Request) -> HttpResponseBase:
    text = typed(request, "q")
    key = key_of(text)
    found = search.vehicles_like(Vehicle.objects.restrict(request.user), text)
    best = search.best_first(found, text).select_related("model")[:LIMIT]
    return _answer((vehicle.code, _note(vehicle), vehicle.key == key) for vehicle in best)


def _note(vehicle: Vehicle) -> str:
    words = [vehicle.plate, str(vehicle.model), _("retired") if vehicle.retired_on else ""]
    return " · ".join(filter(None, words))


@allow(Role.CLERK)
def components(request: Request) -> HttpResponseBase:
    vehicle, text = (
        search.find_vehicle(request.user, typed(request, "vehicle")),
        typed(request, "q"),
    )
    offered = search.components_of(vehicle.model_id) if vehicle else Component.objects.all()
    counts = search.card_counts(vehicle.model_id) if vehicle else {}
    found = search.components_like(offered.select_related("parent"), text)
    found.sort(key=lambda component: (-counts.get(component.pk, 0), fold(str(component))))
    labels = search.component_labels()
    return _answer(
        (
            labels[component.pk],
            str(component.parent or "")
            if labels[component.pk] == component.name
            else component.name,
            fold(text) in search.names_of(component),
        )
        for component in found
    )


def _component(request: Request) -> tuple[Vehicle | None, Component | None]:
    vehicle = search.find_vehicle(request.user, typed(request, "vehicle"))
    if vehicle is None:
        return None, None
    return vehicle, search.find_component(vehicle.model_id, typed(request, "component"))


@allow(Role.CLERK)
def positions(request: Request) -> HttpResponseBase:
    vehicle, component = _component(request)
    if vehicle is None or component is None:
        return _answer([])
    fitment = Fitment.objects.filter(model=vehicle.model_id, component=component).first()
    return _among(request, (fitment or component).positions)


@allow(Role.CLERK)
def modes(request: Request) -> HttpResponseBase:
    component = _component(request)[1]
    return _among(request, component.modes.values_list("name", flat=True) if component else [])


@allow(Role.CLERK)
def suppliers(request: Request) -> HttpResponseBase:
    cards = Failure.objects.restrict(request.user).order_by("-pk")[:RECENT_CARDS]
    return _among(request, sorted(set(cards.values_list("supplier", flat=True)) - {""}))


urlpatterns = [
    path(f"lookup/{view.__name__}/", view, name=f"lookup-{view.__name__}")
    for view in (vehicles, components, positions, modes, suppliers)
]
