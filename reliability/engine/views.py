"""What an open page asks, to learn whether its results are still the latest."""

from django.core.exceptions import BadRequest
from django.http import JsonResponse
from django.urls import path
from django.views.decorators.cache import never_cache

from fleet.access import Request, Role, allow
from reliability.engine.registry import all_jobs
from reliability.engine.store import REPORT, states


@never_cache
@allow(Role.CLERK)
def freshness(request: Request) -> JsonResponse:
    jobs, models = set(request.GET.getlist("job")) or {REPORT}, request.GET.getlist("model")
    if jobs - set(all_jobs()) or not all(pk.isdecimal() and len(pk) < 18 for pk in models):
        raise BadRequest("Unknown job or model.")
    ids = [int(pk) for pk in models] or None
    found = [state for job in jobs for state in states(job, ids).values()]
    return JsonResponse(
        {
            "revision": sum(state.revision for state in found),
            "stale": any(state.stale for state in found),
        }
    )


urlpatterns = [path("freshness/", freshness, name="freshness")]
