"""Inserts many rows by COPY, with no model instance for each."""

import json
from functools import cache
from typing import Any

from django.db import connection, models


def reserve_ids(model: Any, count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass))"
            " FROM generate_series(1, %s)",
            [model._meta.db_table, count],
        )
        return [pk for (pk,) in cursor.fetchall()]


@cache
def defaults_of(model: Any) -> dict[str, Any]:
    """Every column that the database does not fill in itself, with its default."""
    fields = model._meta.concrete_fields
    return {field.attname: _plain(field) for field in fields if not field.has_db_default()}


def _plain(field: Any) -> Any:
    default = field.get_default()
    if isinstance(field, models.JSONField):
        return json.dumps(default)
    return default.value if isinstance(default, models.Choices) else default


def insert(model: Any, rows: list[dict[str, Any]]) -> None:
    """Insert values by column name. Each row brings its own reserved `id`."""
    defaults = defaults_of(model)
    names = ", ".join(connection.ops.quote_name(name) for name in defaults)
    statement = f"COPY {model._meta.db_table} ({names}) FROM STDIN"
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(statement) as copy,
    ):
        for row in rows:
            values = defaults | row
            if "parts" in row:
                values["parts"] = json.dumps(row["parts"])
            copy.write_row(tuple(values.values()))
