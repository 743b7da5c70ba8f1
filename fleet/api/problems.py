"""Errors as RFC 9457 problem documents."""

import logging
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from fleet.access import public

logger = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"


class Problem(exceptions.APIException):
    """An error with its own status. Each of `errors` has `field`, `detail` and maybe `index`."""

    def __init__(self, status: int, detail: str, errors: list[dict[str, Any]] | None = None):
        super().__init__(detail)
        self.status_code = status
        self.errors = errors or []


class Unavailable(exceptions.APIException):
    status_code = 503
    wait = 5  # becomes Retry-After


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, DjangoValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    elif isinstance(error, OperationalError | InterfaceError):
        logger.warning("The database cannot be used: %s", type(error).__name__)
        error = Unavailable(_("The database cannot be reached. Send the request again shortly."))
    response = exception_handler(error, context)
    if response is None:
        return None
    if isinstance(error, exceptions.ValidationError):
        detail, errors = _("The request has errors."), list(_flatten(error.detail))
    elif isinstance(error, Http404):
        # Django's own words name a class of ours, and are never translated.
        detail, errors = _("Nothing that you may see has this code or id."), []
    else:
        detail, errors = response.data["detail"], getattr(error, "errors", [])
    response.data = document(response.status_code, detail, errors)
    response.content_type = MEDIA_TYPE
    return response


@public
@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    detail = _("There is no such route. Routes end with a slash; /api/docs/ lists them.")
    return problem_response(404, detail)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return defaults.bad_request(request, exception)
    return problem_response(400, _("The request cannot be read, or names another host."))


def server_error(request: HttpRequest) -> HttpResponse:
    if not request.path.startswith("/api/"):
        return defaults.server_error(request)
    return problem_response(500, _("An error occurred. The server's log has the details."))


def problem_response(status: int, detail: str) -> JsonResponse:
    return JsonResponse(document(status, detail, []), status=status, content_type=MEDIA_TYPE)


def document(status: int, detail: str, errors: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": str(detail),
        "errors": errors,
    }


def _flatten(detail: Any, field: str = "") -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            name = "" if name == "non_field_errors" else str(name)
            yield from _flatten(inner, ".".join(filter(None, [field, name])))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _flatten(inner, field)
    else:
        yield {"field": field, "detail": str(detail)}
