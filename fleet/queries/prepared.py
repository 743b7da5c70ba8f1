"""Model instances by a ready-made query, for the look-ups that every posted record needs.

The ORM takes several times longer to build a small query than PostgreSQL takes to answer it.
Nothing here is limited to depots: the caller decides what its actor may see.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, models
from django.db.models.base import ModelState

from fleet.queries.statements import id_array, rows_of

M = TypeVar("M", bound=models.Model)


def fetch(model: type[M], /, *relations: str, **wanted: Iterable[Any]) -> list[M]:
    """The rows in which each named column holds one of its values, in no order.

    What the foreign keys in `relations` name is loaded too.
    """
    lists = [list(each) for each in wanted.values()]
    if not all(lists):
        return []
    if any(len(each) > 1 for each in lists):
        statement = _query(model, (), tuple(wanted), "ANY(%s)")
        rows = rows_of(statement, [_array(each) for each in lists], small=False)
        found = [_instance(model, row) for row in rows]
        attach(found, *relations)
        return found
    rows = rows_of(_query(model, relations, tuple(wanted), "%s"), [value for [value] in lists])
    return [_joined(model, relations, row) for row in rows]


def attach(instances: Sequence[models.Model], *relations: str) -> None:
    """Load what these foreign keys name, each row once however many instances name it."""
    for name in relations if instances else ():
        field: Any = instances[0]._meta.get_field(name)
        ids = [getattr(instance, field.attname) for instance in instances]
        found = {row.pk: row for row in fetch(field.related_model, id=set(ids) - {None})}
        for instance, pk in zip(instances, ids, strict=True):
            field.set_cached_value(instance, found.get(pk))


def columns_of(model: Any, alias: str) -> str:
    quote = connection.ops.quote_name
    return ", ".join(f"{quote(alias)}.{quote(each.column)}" for each in model._meta.concrete_fields)


def instances_in(row: Sequence[Any], *tables: Any) -> list[Any]:
    """From the `columns_of` these models; None for one that an outer join did not find."""
    found, start = [], 0
    for model in tables:
        instance = _instance(model, row[start:])
        found.append(None if instance.id is None else instance)
        start += len(_fields(model)[0])
    return found


def _array(values: list[Any]) -> Any:
    return id_array(values) if {int} == set(map(type, values)) else values


def _instance(model: Any, row: Sequence[Any]) -> Any:
    """Made as unpickling makes it: a model's __init__ costs more than all the rest."""
    names, decoded = _fields(model)
    instance, state = model.__new__(model), ModelState()
    state.adding, state.db = False, DEFAULT_DB_ALIAS
    stored = vars(instance)
    stored.update(zip(names, row, strict=False), _state=state)
    for field in decoded:
        stored[field.attname] = field.from_db_value(stored[field.attname], None, connection)
    return instance


def _joined(model: Any, relations: Sequence[str], row: Sequence[Any]) -> Any:
    fields = list(map(model._meta.get_field, relations))
    instance, *named = instances_in(row, model, *(field.related_model for field in fields))
    for field, other in zip(fields, named, strict=True):
        field.set_cached_value(instance, other)
    return instance


@cache
def _fields(model: Any) -> tuple[list[str], list[Any]]:
    """The attributes in the order of their columns, and the fields that decode their values."""
    fields = model._meta.concrete_fields
    return [f.attname for f in fields], [f for f in fields if hasattr(f, "from_db_value")]


@cache
def _query(model: Any, relations: tuple[str, ...], filtered: tuple[str, ...], value: str) -> str:
    meta, quote = model._meta, connection.ops.quote_name
    columns, tables = [columns_of(model, "own")], [f"{quote(meta.db_table)} AS own"]
    for field in map(meta.get_field, relations):
        table, alias = quote(field.related_model._meta.db_table), quote(field.name)
        columns.append(columns_of(field.related_model, field.name))
        tables.append(f"{table} AS {alias} ON {alias}.id = own.{quote(field.column)}")
    tests = " AND ".join(f"own.{quote(meta.get_field(name).column)} = {value}" for name in filtered)
    return f"SELECT {', '.join(columns)} FROM {' LEFT JOIN '.join(tables)} WHERE {tests or 'true'}"
