"""The page behind the search box: vehicles, components and cards."""

from typing import Any

from django.http import HttpResponseBase
from django.urls import path
from django.utils.http import urlencode

from fleet.access import Request, Role, allow
from fleet.models.catalogue import Component, Fitment
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries import search
from fleet.ui.pages import render_page
from fleet.ui.records import record_url, when
from fleet.views.lookups import typed

MOST = 10


@allow(Role.CLERK)
def find(request: Request) -> HttpResponseBase:
    text = typed(request, "q")
    context: dict[str, Any] = {"searched": text, "query": urlencode({"q": text})}
    if text:
        vehicles = _vehicles(request, text)
        components = search.components_like(Component.objects.order_by("name", "key"), text)
        cards = Failure.objects.restrict(request.user).live()
        found = search.cards_like(
            cards.select_related("vehicle", "depot", "component"), text, most=MOST
        )
        context |= {
            "vehicles": vehicles[:MOST],
            "more_vehicles": len(vehicles) > MOST,
            "components": _with_models(components[:MOST]),
            "more_components": len(components) > MOST,
            "cards": [(card, record_url(card), when(card)) for card in found],
        }
    return render_page(request, "meantime/search.html", context)


def _vehicles(request: Request, text: str) -> list[Vehicle]:
    found = search.vehicles_like(Vehicle.objects.restrict(request.user), text)
    return list(search.best_first(found, text).select_related("model", "depot")[: MOST + 1])


def _with_models(components: list[Component]) -> list[tuple[Component, list[Fitment]]]:
    """A component has a page for each model that it is fitted to."""
    fitments = Fitment.objects.filter(component__in=components).select_related("model")
    fitted = list(fitments.order_by("model__key"))
    return [(part, [f for f in fitted if f.component_id == part.pk]) for part in components]


urlpatterns = [path("search/", find, name="search")]
