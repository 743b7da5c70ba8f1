"""The components that the card form offers while a symptom is typed."""

from django.http import HttpResponseBase, JsonResponse
from django.urls import path

from fleet.access import Request, Role, allow
from fleet.queries.search import component_labels, components_of, find_vehicle
from fleet.views.lookups import typed
from reliability.sorting.confirming import positions_of
from reliability.sorting.job import stored_knowledge
from reliability.sorting.learning import offered
from reliability.stats.texts.words import position_among, read_line


@allow(Role.CLERK)
def by_symptom(request: Request) -> HttpResponseBase:
    vehicle, text = find_vehicle(request.user, typed(request, "vehicle")), typed(request, "q")
    if vehicle is None:
        return JsonResponse({"results": []})
    found = stored_knowledge(vehicle.model_id).suggest([text])
    best = offered(found.labels[0])[: 1 if found.sure[0] else None]
    components, labels = components_of(vehicle.model_id).in_bulk(best), component_labels()
    sides = read_line(text).sides
    results = [
        {
            "component": labels[pk],
            "position": position_among(positions_of(vehicle.model_id, components[pk]), sides),
        }
        for pk in best
        if pk in components
    ]
    return JsonResponse({"results": results})


urlpatterns = [path("lookup/symptom/", by_symptom, name="lookup-symptom")]
