"""Inserts and updates many rows at once, with no model instance for each."""

import json
from collections.abc import Iterable
from datetime import datetime
from functools import cache
from itertools import repeat
from typing import Any

from django.db import connection, models

from fleet.models.base import Coded
from fleet.writes.background import copy_in

# How COPY's text format writes what would otherwise end a value or a row.
ESCAPES = str.maketrans({"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r"})
NULL = r"\N"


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
    defaults, given = defaults_of(model), set[str]().union(*rows)
    columns: dict[str, Iterable[str]] = {}
    for name in sorted(given & defaults.keys()):
        default = defaults[name]
        if name == "parts":
            values = [json.dumps(row[name]) if name in row else default for row in rows]
        else:
            values = [row.get(name, default) for row in rows]
        columns[name] = _texts(values)
    # Most columns hold their default in every row, and are written out only once.
    others = [name for name in defaults if name not in given]
    constant = ["\t".join(_texts([defaults[name]])[0] for name in others)] if others else []
    cells = zip(*columns.values(), *map(repeat, constant), strict=False)
    names = ", ".join(map(connection.ops.quote_name, [*columns, *others]))
    data = "\n".join([*map("\t".join, cells), ""]) if rows else ""
    copy_in(f"COPY {model._meta.db_table} ({names}) FROM STDIN", data.encode())


def insert_coded(instance: Coded) -> None:
    """Save a new row of plain columns, in a third of the time that `save` takes."""
    instance.tidy_code()
    statement, given, filled = _insert_one(type(instance))
    with connection.cursor() as cursor:
        cursor.execute(statement, [getattr(instance, name) for name in given])
        vars(instance).update(zip(filled, cursor.fetchone(), strict=True))
    instance._state.adding, instance._state.db = False, connection.alias


@cache
def _insert_one(model: Any) -> tuple[str, list[str], list[str]]:
    given = [name for name in defaults_of(model) if name != "id"]
    filled = [field.attname for field in model._meta.concrete_fields if field.attname not in given]
    names, results = (", ".join(map(connection.ops.quote_name, each)) for each in (given, filled))
    values = ", ".join(["%s"] * len(given))
    statement = f"INSERT INTO {model._meta.db_table} ({names}) VALUES ({values})"
    return f"{statement} RETURNING {results}", given, filled


def _texts(values: list[Any]) -> list[str]:
    if values and isinstance(values[0], datetime):
        # A date is slow to write out, and rows of one day share theirs.
        distinct = dict(zip(map(id, values), values, strict=True))
        written = {key: NULL if day is None else str(day) for key, day in distinct.items()}
        return list(map(written.__getitem__, map(id, values)))
    texts = list(map(str, values))
    joined = "".join(texts)
    if any(chr(special) in joined for special in ESCAPES):
        texts = [text.translate(ESCAPES) for text in texts]
    if None in values:
        return [NULL if value is None else text for value, text in zip(values, texts, strict=True)]
    return texts


def update(model: Any, rows: list[dict[str, Any]]) -> None:
    """Change the rows of these ids. All of them give the same columns."""
    table, quote = model._meta.db_table, connection.ops.quote_name
    changes = ", ".join(f"{quote(name)} = new.{quote(name)}" for name in rows[0] if name != "id")
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {table} SET {changes} FROM json_populate_recordset(NULL::{table}, %s) AS new"
            f" WHERE {table}.id = new.id",
            [json.dumps(rows, default=str)],
        )
