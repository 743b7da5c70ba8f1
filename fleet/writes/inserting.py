"""Inserts and updates many rows at once, with no model instance for each."""

import json
from datetime import datetime
from functools import cache
from typing import Any

from django.db import connection, models

from fleet.models.base import Coded
from fleet.queries.statements import rows_of
from fleet.writes.background import copy_in
from fleet.writes.cleaning import column_of
from fleet.writes.keys import Keys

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
    _copy(model, _columns(model, rows), {})


def insert_new(model: Any, rows: list[dict[str, Any]], shared: dict[str, Any]) -> list[int]:
    """Insert values by column name, each row with the `shared` ones too, and return their ids."""
    if len(rows) == 1:
        return [_insert_single(model, rows[0] | shared)]
    # Written out first: the ids must wait for any chunk that is still being stored.
    columns = _columns(model, rows)
    ids = reserve_ids(model, len(rows))
    _copy(model, columns | {"id": list(map(str, ids))}, shared)
    return ids


def _insert_single(model: Any, row: dict[str, Any]) -> int:
    if "parts" in row:
        row["parts"] = json.dumps(row["parts"])
    row = defaults_of(model) | row
    statement, given, _filled = _insert_one(model)
    # As texts, whatever their types, so that one prepared statement serves every row.
    values = [None if (value := row[name]) is None else str(value) for name in given]
    return rows_of(f"{statement} RETURNING id", values)[0][0]


def _columns(model: Any, rows: list[dict[str, Any]]) -> dict[str, list[str]]:
    defaults, columns = defaults_of(model), {}
    for name in sorted(set[str]().union(*rows) & defaults.keys()):
        default = defaults[name]
        if name == "parts":
            values = [json.dumps(row[name]) if name in row else default for row in rows]
        else:
            values = column_of(rows, name) or [row.get(name, default) for row in rows]
        columns[name] = _texts(values)
    return columns


def _copy(model: Any, columns: dict[str, list[str]], shared: dict[str, Any]) -> None:
    # Most columns hold their default in every row, and are written out only once.
    others = {n: value for n, value in (defaults_of(model) | shared).items() if n not in columns}
    ending = "".join(f"\t{_texts([value])[0]}" for value in others.values()) + "\n"
    data = ending.join([*map("\t".join, zip(*columns.values(), strict=True)), ""])
    names = ", ".join(map(connection.ops.quote_name, [*columns, *others]))
    table = model._meta.db_table
    keys = [
        (field.related_model._meta.db_table, columns[field.attname])
        for field in model._meta.concrete_fields
        if field.is_relation and field.attname in columns
    ]
    copy_in(f"COPY {table} ({names}) FROM STDIN", data.encode(), Keys(table, keys))


def insert_coded(instance: Coded) -> None:
    """Save a new row of plain columns, in a third of the time that `save` takes."""
    instance.tidy_code()
    statement, given, filled = _insert_one(type(instance))
    results = ", ".join(map(connection.ops.quote_name, filled))
    with connection.cursor() as cursor:
        cursor.execute(f"{statement} RETURNING {results}", [getattr(instance, n) for n in given])
        vars(instance).update(zip(filled, cursor.fetchone(), strict=True))
    instance._state.adding, instance._state.db = False, connection.alias


@cache
def _insert_one(model: Any) -> tuple[str, list[str], list[str]]:
    given = [name for name in defaults_of(model) if name != "id"]
    filled = [field.attname for field in model._meta.concrete_fields if field.attname not in given]
    names = ", ".join(map(connection.ops.quote_name, given))
    values = ", ".join(["%s"] * len(given))
    return f"INSERT INTO {model._meta.db_table} ({names}) VALUES ({values})", given, filled


def _texts(values: list[Any]) -> list[str]:
    if values and isinstance(values[0], datetime):
        # A date is slow to write out, and rows of one day share theirs.
        distinct = dict(zip(map(id, values), values, strict=True))
        written = {key: NULL if day is None else str(day) for key, day in distinct.items()}
        return list(map(written.__getitem__, map(id, values)))
    if len(values) > 1 and values[0] is values[-1] and values.count(values[0]) == len(values):
        return _texts(values[:1]) * len(values)
    types = set(map(type, values))
    if types <= {int, float}:
        return list(map(repr, values))
    texts = values if types == {str} else list(map(str, values))
    joined = "".join(texts)
    if any(chr(special) in joined for special in ESCAPES):
        texts = [text.translate(ESCAPES) for text in texts]
    if type(None) in types:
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
