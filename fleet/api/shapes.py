"""A kind's rows as JSON, and the JSON schemas that describe them."""

from datetime import date, datetime
from typing import Any

from fleet.kinds.base import Column, Kind, Type
from fleet.tables.values import Moment
from fleet.writes.cleaning import MAX_ITEMS, PART_COLUMNS

DATE_FORMS = (
    "ISO 8601: a date (2024-03-18), a month (2024-03), or a date and time."
    " Without a zone it is the depot's local time."
)
AS_THEY_ARE = frozenset({type(None), str, int, float, bool})
TIMESTAMP = {"type": "string", "format": "date-time"}
TEXT = {"type": "string"}
STAMPS: dict[str, Any] = {
    "version": {"type": "integer", "description": "Rises with each change; the ETag holds it."},
    "created_at": TIMESTAMP,
    "updated_at": TIMESTAMP,
}
RECORD_STAMPS: dict[str, Any] = {
    "depot": TEXT | {"description": "The depot that held the vehicle at the time."},
    "source": TEXT | {"description": "The integration that sent it; form; or blank for a file."},
    "author": TEXT,
    "voided_at": TIMESTAMP | {"nullable": True},
    "void_reason": TEXT,
}


def stamps_of(kind: Kind) -> dict[str, Any]:
    """What a stored row has beside its columns."""
    stamps = {name: schema for name, schema in STAMPS.items() if hasattr(kind.model, name)}
    return {"id": {"type": "integer"}} | stamps | (RECORD_STAMPS if kind.is_record else {})


def represent(kind: Kind, instances: Any) -> list[dict[str, Any]]:
    stamps = list(stamps_of(kind))
    return [
        {name: _plain(getattr(instance, name)) for name in stamps}
        | {
            name: None if value == "" else value if type(value) in AS_THEY_ARE else _plain(value)
            for name, value in kind.row_of(instance).items()
        }
        for instance in instances
    ]


def _plain(value: Any) -> Any:
    if type(value) in AS_THEY_ARE:
        return value
    if isinstance(value, Moment):
        return value.value.isoformat()[: {"month": 7, "day": 10}.get(value.precision)]
    if isinstance(value, date | datetime):
        return value.isoformat()
    return getattr(value, "code", value)


def column_schema(column: Column) -> dict[str, Any]:
    text = TEXT | {"maxLength": column.max_length}
    limits = {"minimum": column.minimum, "maximum": column.maximum}
    limits = {name: limit for name, limit in limits.items() if limit is not None}
    schema: dict[str, Any]
    match column.type:
        case Type.NUMBER | Type.INTEGER:
            schema = {"type": column.type.value} | limits
        case Type.YES_NO:
            schema = {"type": "boolean"}
        case Type.DAY | Type.MOMENT:
            schema = TEXT | {"description": DATE_FORMS}
        case Type.CHOICE:
            schema = TEXT | {"enum": [*column.choices, *([] if column.required else [None])]}
        case Type.LIST:
            schema = {"type": "array", "items": text, "maxItems": MAX_ITEMS}
        case Type.PARTS:
            part = _object({part.name: column_schema(part) for part in PART_COLUMNS}, [])
            schema = {"type": "array", "items": part, "maxItems": MAX_ITEMS}
        case _:
            schema = text
    if column.example is not None:
        schema["example"] = _plain(column.example)
    return schema if column.required else schema | {"nullable": True}


def request_schema(kind: Kind, *, partial: bool = False) -> dict[str, Any]:
    required = [column.name for column in kind.columns if column.required and not partial]
    properties = {column.name: column_schema(column) for column in kind.columns}
    return _object(properties, required) | {"additionalProperties": False}


def response_schema(kind: Kind) -> dict[str, Any]:
    properties = stamps_of(kind) | request_schema(kind)["properties"]
    return _object(properties, list(properties))


def _object(properties: dict[str, Any], required: list[str]) -> dict[str, Any]:
    return {"type": "object", "properties": properties} | (
        {"required": required} if required else {}
    )
