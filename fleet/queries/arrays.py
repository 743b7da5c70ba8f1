"""Reads a query into arrays, with no Python object for each number."""

import secrets
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import psycopg
import psycopg.sql
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import BooleanField, F, Func, QuerySet, Value

from fleet.queries.frames import Arrays, constant, frame_of
from fleet.queries.statements import id_array

# For each type of field but text: the SQL that makes a double of a value, and the array's type.
_NUMBER = "coalesce({}, 'NaN')"
_WHOLE = ("coalesce({}, 0)::float8", "int64")
_PACKING = {
    "FloatField": (_NUMBER, "float64"),
    "BigAutoField": _WHOLE,
    "ForeignKey": _WHOLE,
    "BooleanField": ("CASE WHEN {} THEN 1::float8 ELSE 0 END", "bool"),
    "DateTimeField": (_NUMBER.format("date_part('epoch', {}) / 86400"), "float64"),
    "DateField": (_NUMBER.format("({} - date '1970-01-01')::float8"), "float64"),
    "CharField": ("{}", "text"),
}
# Calls of "send" functions are most of the query's cost, and a line segment's sends four doubles.
_FOUR = "string_agg(lseg_send(lseg(point({}, {}), point({}, {}))), '')"
_UNIT_SEPARATOR = "\x1f"
# So many rows show which columns are worth packing.
SAMPLE = 1000
_ODD = "odd ids"


def among(field: str, ids: Iterable[int]) -> Func:
    """A filter like `field__in`, with one parameter however many ids there are."""
    array = Value(id_array(ids))
    return Func(
        F(field),
        array,
        template="%(expressions)s::bigint[])",
        arg_joiner=" = ANY(",
        output_field=BooleanField(),
    )


def read_frame(rows: QuerySet[Any], *fields: str, **renamed: str) -> pd.DataFrame:
    """A frame of these fields, indexed and ordered by id.

    Times become days since 1970, a missing number NaN, and a missing foreign key 0.
    """
    arrays = read_arrays(rows, {field: field for field in fields} | renamed)
    return frame_of(arrays, pd.Index(arrays.pop("id"), name="id"))


def read_arrays(rows: QuerySet[Any], columns: dict[str, str]) -> Arrays:
    """The columns of `read_frame`, and `id`."""
    rows, columns = rows.order_by(), {"id": "id"} | columns
    sample = _read_arrays(rows[:SAMPLE], columns)
    return _read_many(rows, columns, sample) if len(sample["id"]) == SAMPLE else sample


def _read_many(rows: QuerySet[Any], columns: dict[str, str], sample: Arrays) -> Arrays:
    """A column that holds one value in the sample is read only from the rows that differ.

    Most columns are blank on most cards, and comparing a value costs a fraction of packing it.
    """
    usual = {name: test for name, values in sample.items() if (test := _only_value(values))}
    arrays = _read_arrays(rows, columns, usual)
    odd_ids = arrays.pop(_ODD)
    arrays |= {name: constant(sample[name], len(arrays["id"])) for name in usual}
    if len(odd_ids):
        odd_rows = rows.model._base_manager.filter(among("id", odd_ids))
        odd = _read_arrays(odd_rows.order_by(), {name: columns[name] for name in ("id", *usual)})
        at = np.searchsorted(arrays["id"], odd["id"])
        for name in (name for name in usual if _only_value(odd[name]) != usual[name]):
            arrays[name] = arrays[name].copy()
            arrays[name][at] = odd[name]
    return {name: arrays[name] for name in columns}


def _only_value(values: np.ndarray) -> str | None:
    """The SQL test for the one text, flag or lack of a number that all these values are."""
    if values.dtype == float:
        return "IS NULL" if np.isnan(values).all() else None
    if values.dtype == np.int64 or not len(values) or (values != values[0]).any():
        return None
    return f"= {psycopg.sql.quote(values[:1].item()).replace('%', '%%')}"


def _read_arrays(
    rows: QuerySet[Any],
    columns: dict[str, str],
    usual: dict[str, str] | None = None,
    separator: str = _UNIT_SEPARATOR,
) -> Arrays:
    """In order of id. For the columns that have a `usual` test, only the ids that fail one."""
    aliases = {name: f"c{number}" for number, name in enumerate(columns)}
    packing = {
        name: _PACKING[rows.model._meta.get_field(field).get_internal_type()]
        for name, field in columns.items()
        if name not in (usual or ())
    }
    texts = [name for name, (_sql, dtype) in packing.items() if dtype == "text"]
    numbers = [name for name in packing if name not in texts]
    doubles = [packing[name][0].format(aliases[name]) for name in numbers] + ["0"] * 3
    sums = [_FOUR.format(*doubles[at : at + 4]) for at in range(0, len(numbers), 4)]
    sums += [f"string_agg({aliases[name]}, '{separator}')" for name in texts]
    tests = " AND ".join(f"{aliases[name]} {test}" for name, test in (usual or {}).items())
    sums.append(f"string_agg(int8send(c0), '') FILTER (WHERE ({tests or 'TRUE'}) IS NOT TRUE)")
    try:
        query, parameters = rows.values_list(*columns.values()).query.sql_with_params()
    except EmptyResultSet:
        blobs: list[Any] = [None] * len(sums)
    else:
        source = f"({query}) t({', '.join(aliases.values())})"
        blobs = _binary_row(f"SELECT {', '.join(sums)} FROM {source}", parameters)
    odd, arrays = np.frombuffer(blobs.pop() or b"", ">i8"), {}
    for at, name in enumerate(numbers):
        fours = np.frombuffer(blobs[at // 4] or b"", ">f8")
        arrays[name] = fours[at % 4 :: 4].astype(packing[name][1])
    for name, blob in zip(texts, blobs[len(blobs) - len(texts) :], strict=True):
        arrays[name] = _texts(blob, separator)
    ids = arrays["id"]
    if any(len(arrays[name]) != len(ids) for name in texts):
        # Some text holds the separator itself.
        return _read_arrays(rows, columns, usual, f"<{secrets.token_hex()}>")
    order = np.argsort(ids, kind="stable") if (ids[1:] < ids[:-1]).any() else slice(None)
    arrays = {name: arrays[name][order] for name in packing}
    return arrays if usual is None else arrays | {_ODD: odd}


def _binary_row(sql: str, parameters: Sequence[Any]) -> list[Any]:
    """Django's own cursor would have the bytes spelt out in hexadecimal, and read back."""
    connection.ensure_connection()
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        return list(cursor.execute(sql.encode(), parameters, binary=True).fetchall()[0])


def _texts(joined: str | None, separator: str) -> np.ndarray:
    """Equal texts become one object, which makes them quick to copy and to compare."""
    if joined is None:
        return np.empty(0, dtype=object)
    first = joined.partition(separator)[0]
    count = (len(joined) + len(separator)) // (len(first) + len(separator))
    # Many columns hold one value, most often none, from top to bottom.
    if joined + separator == (first + separator) * count:
        return np.array([first], dtype=object).repeat(count)
    texts, distinct = joined.split(separator), dict[str, str]()
    return np.fromiter(map(distinct.setdefault, texts, texts), object, len(texts))
