"""The OpenAPI description of the routes that every kind has."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema

from fleet.api import shapes
from fleet.api.filters import parameters_of
from fleet.api.limits import MAX_BATCH
from fleet.api.paging import PageQuery
from fleet.kinds.base import Kind

IF_MATCH = OpenApiParameter(
    "If-Match", str, "header", description="The ETag as read. A newer version answers 412."
)
IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key", str, "header", description="Makes a retry safe. At most 200 characters."
)
REASON = {"type": "object", "properties": {"reason": {"type": "string", "maxLength": 500}}}
AS_OF = shapes.TIMESTAMP | {"description": "Pass the first page's as the next `updated_since`."}


def operations_of(kind: Kind) -> dict[str, Any]:
    """Decorators by the name of the view's method."""
    row, stored = shapes.request_schema(kind), shapes.response_schema(kind)
    many = {"type": "array", "items": stored}
    page = {
        "type": "object",
        "required": ["next", "as_of", "results"],
        "properties": {"next": shapes.TEXT | {"nullable": True}, "as_of": AS_OF, "results": many},
    }
    batch = {"type": "array", "items": row, "minItems": 1, "maxItems": MAX_BATCH}
    either = {"oneOf": [stored, many]}

    def operation(verb: str, summary: str, body: Any = None, **more: Any) -> Any:
        more.setdefault("responses", {200: OpenApiResponse(stored, "As it is stored.")})
        return extend_schema(
            operation_id=f"{kind.name}_{verb}",
            summary=summary,
            request=body and {"application/json": body},
            **more,
        )

    return {
        "page": operation(
            "list",
            "List",
            parameters=[PageQuery, *parameters_of(kind)],
            responses={200: OpenApiResponse(page, "A page, oldest first.")},
        ),
        "create": operation(
            "create",
            "Add one, or a list as one transaction",
            {"oneOf": [row, batch]},
            parameters=[IDEMPOTENCY_KEY],
            responses={
                201: OpenApiResponse(either, "Something new is stored."),
                200: OpenApiResponse(either, "All of it was stored already."),
            },
        ),
        "retrieve": operation("retrieve", "Read one"),
        "partial_update": operation(
            "correct",
            "Correct the fields given; null clears one",
            shapes.request_schema(kind, partial=True),
            parameters=[IF_MATCH],
        ),
        "destroy": operation("delete", "Void, giving no reason", parameters=[IF_MATCH]),
        "void": operation("void", "Void: it leaves all results", REASON, parameters=[IF_MATCH]),
        "reinstate": operation("reinstate", "Take a voiding back", parameters=[IF_MATCH]),
    }
