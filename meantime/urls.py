from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

from fleet.api.problems import no_such_route
from fleet.discovery import collect

# Higher layers come first: a code may hold a slash, so `models/CODE/` would take their routes.
APPS = ("maintenance", "reliability", "fleet")

api = [route for app in APPS for route in collect(f"{app}.api", "urlpatterns")]

urlpatterns = [
    *(route for app in ("meantime", *APPS) for route in collect(f"{app}.views", "urlpatterns")),
    path("api/v1/", include(api)),
    re_path("^api/v1/", no_such_route),
    path("api/schema/", SpectacularJSONAPIView.as_view(), name="api-schema"),
    path("api/docs/", SpectacularSwaggerSplitView.as_view(url_name="api-schema"), name="api-docs"),
]
