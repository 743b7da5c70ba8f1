"""Adds to every operation of the OpenAPI schema the errors that it can answer."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent

from fleet.api.problems import MEDIA_TYPE

PROBLEM = {
    "type": "object",
    "required": ["type", "title", "status", "detail", "errors"],
    "properties": {
        "type": {"type": "string"},
        "title": {"type": "string"},
        "status": {"type": "integer"},
        "detail": {"type": "string"},
        "errors": {
            "type": "array",
            "items": {
                "type": "object",
                "required": ["field", "detail"],
                "properties": {
                    "index": {"type": "integer", "description": "Place in a batch, from 0."},
                    "field": {"type": "string"},
                    "detail": {"type": "string"},
                },
            },
        },
    },
}
ANY_REQUEST = {
    "400": "A field or a parameter is wrong.",
    "401": "The token is missing, unknown, expired or revoked.",
    "403": "The token may not do this.",
    "404": "There is no such thing, or the token may not see it.",
    "429": "Too many requests; see Retry-After.",
}
WRITES = {
    "409": "The external id, code or Idempotency-Key is in use with other content.",
    "412": "It has changed since the ETag in If-Match.",
    "413": "The body or the batch is too large.",
    "415": "The body is not JSON.",
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        problem = ResolvedComponent("Problem", ResolvedComponent.SCHEMA, PROBLEM, "Problem")
        self.registry.register_on_missing(problem)
        for status, description in (ANY_REQUEST | ({} if self.method == "GET" else WRITES)).items():
            operation["responses"].setdefault(
                status,
                {"description": description, "content": {MEDIA_TYPE: {"schema": problem.ref}}},
            )
        return operation
