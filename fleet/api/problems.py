"""Errors as RFC 9457 problem documents."""

from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from fleet.access import public

MEDIA_TYPE = "application/problem+json"


class Problem(exceptions.APIException):
    """An error with its own status. Each of `errors` has `field`, `detail` and maybe `index`."""

    def __init__(self, status: int, detail: str, errors: list[dict[str, Any]] | None = None):
        super().__init__(detail)
        self.status_code = status
        self.errors = errors or []


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, DjangoValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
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
    return JsonResponse(document(404, detail, []), status=404, content_type=MEDIA_TYPE)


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
