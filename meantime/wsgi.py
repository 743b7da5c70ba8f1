import os
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from fleet.tables import limits
from meantime.operation import bodies

# The largest file, and the form around it.
MAX_UPLOAD_MB = limits.MAX_BYTES // limits.MEGABYTE + 10

# REST goes by tokens and serves no pages. These would take a tenth of a posted card's time.
FOR_PAGES = (
    "axes.",
    "django.contrib.",
    "django.middleware.csrf.",
    "django_htmx.",
    "fleet.middleware.user_language",
    "meantime.operation.static.",
)


def _handler_of_rest() -> WSGIHandler:
    """A handler takes its middleware from the settings, once."""
    usual = settings.MIDDLEWARE
    settings.MIDDLEWARE = [name for name in usual if not name.startswith(FOR_PAGES)]
    try:
        return WSGIHandler()
    finally:
        settings.MIDDLEWARE = usual


def application(environ: dict[str, Any], start_response: Any) -> Any:
    is_rest = environ.get("PATH_INFO", "").startswith("/api/v1/")
    handler = _rest if is_rest else _pages
    if not bodies.is_chunked(environ):
        return handler(environ, start_response)
    from fleet.api.limits import MAX_BODY_MB  # these need Django set up
    from fleet.api.problems import problem_response

    try:
        with bodies.measured(environ, MAX_BODY_MB if is_rest else MAX_UPLOAD_MB):
            return handler(environ, start_response)
    except bodies.BadBody as error:
        answer = problem_response(error.status, error.detail)
        start_response(f"{answer.status_code} {answer.reason_phrase}", list(answer.items()))
        return answer


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "meantime.settings")
_pages, _rest = get_wsgi_application(), _handler_of_rest()
# Import every view now: once for all forked workers, and not during someone's first request.
routes = get_resolver().url_patterns
