"""Model instances by a ready-made query, for the look-ups that every posted record needs.

The ORM takes several times longer to build a small query than PostgreSQL takes to answer it.
Nothing here is limited to depots: the caller decides what its actor may see.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

import psycopg
from django.db import connection, models
from django.db.models.base import ModelState

M = TypeVar("M", bound=models.Model)

# psycopg's own reader of times, in C. Django's gives the same times, five times more slowly.
_TIME = psycopg.adapters.types["timestamptz"].oid
_READ_TIME = psycopg.adapters.get_loader(_TIME, psycopg.pq.Format.TEXT)


def fetch(model: type[M], /, **wanted: Iterable[Any]) -> list[M]:
    """The rows in which each named column holds one of its values, in no order."""
    lists = [list(each) for each in wanted.values()]
    if not all(lists):
        return []
    values = [_array(each) for each in lists]
    statement, names, decoded = _query(model, *wanted)
    with connection.cursor() as cursor:
        cursor.adapters.register_loader(_TIME, _READ_TIME)
        cursor.execute(statement, values)
        rows = cursor.fetchall()
    found, alias = [], connection.alias
    for row in rows:
        # Made as unpickling makes it: a model's __init__ costs more than all the rest.
        instance, state = model.__new__(model), ModelState()
        state.adding, state.db = False, alias
        stored = vars(instance)
        stored.update(zip(names, row, strict=True), _state=state)
        for field in decoded:
            stored[field.attname] = field.from_db_value(stored[field.attname], None, connection)
        found.append(instance)
    return found


def attach(instances: Sequence[models.Model], *relations: str) -> None:
    """Load what these foreign keys name, each row once however many instances name it."""
    for name in relations if instances else ():
        field: Any = instances[0]._meta.get_field(name)
        ids = [getattr(instance, field.attname) for instance in instances]
        found = {row.pk: row for row in fetch(field.related_model, id=set(ids) - {None})}
        for instance, pk in zip(instances, ids, strict=True):
            field.set_cached_value(instance, found.get(pk))


def _array(values: list[Any]) -> Any:
    """Ids are written out here, as psycopg is slow to work out the type of a list."""
    return "{" + ",".join(map(str, values)) + "}" if {int} == set(map(type, values)) else values


@cache
def _query(model: Any, *filtered: str) -> tuple[str, list[str], list[Any]]:
    meta, quote = model._meta, connection.ops.quote_name
    fields = meta.concrete_fields
    columns = ", ".join(quote(field.column) for field in fields)
    tests = " AND ".join(f"{quote(meta.get_field(name).column)} = ANY(%s)" for name in filtered)
    return (
        f"SELECT {columns} FROM {quote(meta.db_table)} WHERE {tests or 'true'}",
        [field.attname for field in fields],
        [field for field in fields if hasattr(field, "from_db_value")],
    )
