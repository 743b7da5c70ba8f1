"""The health check, the metrics and the status page."""

from django.conf import settings
from django.db import Error
from django.db.models import Count, Max, Q, Sum
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view

from fleet.access import Request, Role, allow, public
from fleet.models.catalogue import VehicleModel
from fleet.ui import menu
from fleet.ui.pages import render_page
from fleet.ui.tables import Column, Table
from meantime import __version__
from meantime.operation import pulse
from meantime.operation.status import Status, backlog, prometheus_text, read_status
from reliability.engine.registry import FRESH

LATE_SECONDS = 60

menu.add_item(
    menu.SETTINGS, gettext_lazy("System status"), "status", order=90, roles=[Role.ADMINISTRATOR]
)


@public
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Only a lost database fails the check: without the rest, cards can still be entered."""
    try:
        late = backlog(FRESH).seconds > LATE_SECONDS
    except Error:
        return JsonResponse({"status": "down", "database": False}, status=503)
    stopped = pulse.stopped(settings.REDIS_URL)
    troubles = {name: found for name, found in (("stopped", stopped), ("late", late)) if found}
    redis = stopped is not None
    status = "ok" if redis and not troubles else "degraded"
    return JsonResponse({"status": status, "database": True, "redis": redis, **troubles})


@extend_schema(exclude=True)
@api_view()
def metrics(request: HttpRequest) -> HttpResponse:
    text = prometheus_text(read_status())
    return HttpResponse(text, content_type="text/plain; version=0.0.4; charset=utf-8")


@allow(Role.ADMINISTRATOR)
def status_page(request: Request) -> HttpResponseBase:
    status = read_status()
    models = VehicleModel.objects.annotate(
        computed_at=Max("runs__computed_at"),
        seconds=Sum("runs__seconds"),
        failed=Count("runs", filter=Q(runs__failed=True)),
    )
    columns = [
        Column("code", _("Model")),
        Column("computed_at", _("Last computed"), "datetime"),
        Column("seconds", _("Computing time, s"), "fixed", digits=1, wide=True),
        Column(
            "failed", _("Failed analyses"), "integer", tone=lambda m: "bad" if m.failed else None
        ),
    ]
    context = {
        "status": status,
        "troubles": _troubles(status),
        "release": __version__,
        "table": Table(
            request, models, columns, name="runs", sort="code", empty=_("No models yet.")
        ),
    }
    return render_page(request, "meantime/status.html", context)


def _troubles(status: Status) -> list[str]:
    if not status.redis:
        return [
            _("Redis does not answer. Cards are saved, and results will catch up once it is back.")
        ]
    found = [
        _("No worker takes tasks from the queue “%(queue)s”. Start one.") % {"queue": queue}
        for queue, count in status.workers.items()
        if not count
    ]
    if not status.scheduler:
        found.append(_("The scheduler is not running, so interrupted work is not taken up again."))
    if status.backlogs[FRESH].seconds > LATE_SECONDS:
        found.append(_("Reports are more than a minute behind. If this lasts, add a worker."))
    if status.failed_jobs:
        found.append(_("Some analyses failed with an error. The worker's log has the details."))
    return found


urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("healthz/", healthz),
    path("metrics", metrics, name="metrics"),
    path("status/", status_page, name="status"),
]
