from typing import Any

from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

from fleet.api.problems import bad_request, no_such_route, server_error
from fleet.discovery import collect, topic_routes

# Higher layers come first: a code may hold a slash, so `models/CODE/` would take their routes.
APPS = ("meantime", "integrations", "maintenance", "reliability")


def _routes(role: str) -> list[Any]:
    of_topics = [route for app in APPS for route in topic_routes(app, role)]
    return [*of_topics, *collect(f"fleet.{role}", "urlpatterns")]


# Routes are tried in turn. Those with no code or id take no other's, so records' can go first.
api = sorted(
    _routes("api"), key=lambda route: str(route.pattern).rstrip("/") not in ("failures", "readings")
)
handler400, handler500 = bad_request, server_error

urlpatterns = [
    # First, as routes are tried in turn, and REST is asked most often.
    path("api/v1/", include(api)),
    *collect("meantime.views", "urlpatterns"),
    *_routes("views"),
    re_path("^api/v1/", no_such_route),
    path("api/schema/", SpectacularJSONAPIView.as_view(), name="api-schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"),
]
