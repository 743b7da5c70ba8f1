"""Reads a query into arrays, with no Python object for each number."""

import secrets
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import psycopg
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import BooleanField, F, Func, QuerySet, Value

# For each type of field: the SQL that packs a value into bytes, and the array they make. A call of
# a "send" function is most of the query's cost, so what is missing or boolean is a constant.
_NUMBER = r"coalesce(float8send({}), '\x7ff8000000000000')"
_WHOLE = (r"coalesce(int8send({}), '\x0000000000000000')", ">i8")
_PACKING = {
    "FloatField": (_NUMBER, ">f8"),
    "BigAutoField": _WHOLE,
    "ForeignKey": _WHOLE,
    "BooleanField": (r"CASE WHEN {} THEN '\x01'::bytea ELSE '\x00' END", "?"),
    "DateTimeField": (r"coalesce(timestamptz_send({}), '\x8000000000000000')", "time"),
    "DateField": (_NUMBER.format("({} - date '1970-01-01')::float8"), ">f8"),
    "CharField": ("{}", "text"),
}
# PostgreSQL counts microseconds from the year 2000.
_MICROSECONDS_TO_2000 = 946_684_800_000_000
_UNIT_SEPARATOR = "\x1f"


def among(field: str, ids: Iterable[int]) -> Func:
    """A filter like `field__in`, with one parameter however many ids there are."""
    array = Value("{" + ",".join(map(str, ids)) + "}")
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
    columns = {"id": "id"} | {field: field for field in fields} | renamed
    arrays = _read_arrays(rows, columns, _UNIT_SEPARATOR)
    if any(len(array) != len(arrays["id"]) for array in arrays.values()):
        # Some text holds the separator itself.
        arrays = _read_arrays(rows, columns, f"<{secrets.token_hex()}>")
    if (np.diff(arrays["id"]) < 0).any():
        order = np.argsort(arrays["id"], kind="stable")
        arrays = {name: array[order] for name, array in arrays.items()}
    return frame_of(arrays, pd.Index(arrays.pop("id"), name="id"))


def frame_of(arrays: dict[str, np.ndarray], index: pd.Index) -> pd.DataFrame:
    """The arrays as they are: not copied, and with text left as objects."""
    columns = {
        name: pd.Series(array, index, object, copy=False) if array.dtype == object else array
        for name, array in arrays.items()
    }
    return pd.DataFrame(columns, index=index, copy=False)


def _read_arrays(
    rows: QuerySet[Any], columns: dict[str, str], separator: str
) -> dict[str, np.ndarray]:
    meta = rows.model._meta
    packings = [_PACKING[meta.get_field(field).get_internal_type()] for field in columns.values()]
    aliases = [f"c{number}" for number in range(len(columns))]
    packed = ", ".join(
        f"string_agg({pack.format(alias)}, '{separator if dtype == 'text' else ''}')"
        for alias, (pack, dtype) in zip(aliases, packings, strict=True)
    )
    try:
        query, parameters = rows.order_by().values_list(*columns.values()).query.sql_with_params()
    except EmptyResultSet:
        blobs: list[Any] = [None] * len(columns)
    else:
        blobs = _binary_row(f"SELECT {packed} FROM ({query}) t({', '.join(aliases)})", parameters)
    return {
        name: _texts(blob, separator) if dtype == "text" else _numbers(blob or b"", dtype)
        for name, blob, (_, dtype) in zip(columns, blobs, packings, strict=True)
    }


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


def _numbers(blob: bytes, dtype: str) -> np.ndarray:
    if dtype == "time":
        ticks = _numbers(blob, ">i8")
        days = (ticks + _MICROSECONDS_TO_2000) / 1e6 / 86400
        return np.where(ticks == np.iinfo(np.int64).min, np.nan, days)
    packed = np.frombuffer(blob, dtype=dtype)
    return packed.astype(packed.dtype.newbyteorder("="))
