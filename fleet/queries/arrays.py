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
# So many rows show which columns are worth packing.
SAMPLE = 1000
_ODD = "odd ids"

Arrays = dict[str, np.ndarray]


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
    arrays = _read_arrays(rows.order_by()[:SAMPLE], columns)
    if len(arrays["id"]) == SAMPLE:
        arrays = _read_many(rows.order_by(), columns, arrays)
    return frame_of(arrays, pd.Index(arrays.pop("id"), name="id"))


def frame_of(arrays: dict[str, np.ndarray], index: pd.Index) -> pd.DataFrame:
    """The arrays as they are: not copied, and with text left as objects."""
    columns = {
        name: pd.Series(array, index, object, copy=False) if array.dtype == object else array
        for name, array in arrays.items()
    }
    return pd.DataFrame(columns, index=index, copy=False)


def _read_many(rows: QuerySet[Any], columns: dict[str, str], sample: Arrays) -> Arrays:
    """A column that holds one value in the sample is read only from the rows that differ.

    Most columns are blank on most cards, and comparing a value costs a fraction of packing it.
    """
    usual = {
        name: literal
        for name, values in sample.items()
        if (literal := _only_value(values, _packing(rows, columns[name])[1]))
    }
    arrays = _read_arrays(rows, columns, usual)
    odd_ids = arrays.pop(_ODD)
    arrays |= {name: sample[name][:1].repeat(len(arrays["id"])) for name in usual}
    if len(odd_ids):
        odd_rows = rows.model._base_manager.filter(among("id", odd_ids))
        odd = _read_arrays(odd_rows.order_by(), {name: columns[name] for name in ("id", *usual)})
        at = np.searchsorted(arrays["id"], odd["id"])
        for name in usual:
            arrays[name][at] = odd[name]
    return {name: arrays[name] for name in columns}


def _only_value(values: np.ndarray, dtype: str) -> str | None:
    """The SQL test for the one text, flag or lack of a number that all these values are."""
    if dtype in (">f8", "time"):
        return "IS NULL" if np.isnan(values).all() else None
    if dtype == ">i8" or (values != values[0]).any():
        return None
    return f"= {psycopg.sql.quote(values[:1].item()).replace('%', '%%')}"


def _packing(rows: QuerySet[Any], field: str) -> tuple[str, str]:
    return _PACKING[rows.model._meta.get_field(field).get_internal_type()]


def _read_arrays(
    rows: QuerySet[Any],
    columns: dict[str, str],
    usual: dict[str, str] | None = None,
    separator: str = _UNIT_SEPARATOR,
) -> Arrays:
    """In order of id. For the columns that have a `usual` test, only the ids that fail one."""
    aliases = {name: f"c{number}" for number, name in enumerate(columns)}
    sums, dtypes = {}, {}
    for name in (name for name in columns if name not in (usual or ())):
        pack, dtypes[name] = _packing(rows, columns[name])
        joint = separator if dtypes[name] == "text" else ""
        sums[name] = f"string_agg({pack.format(aliases[name])}, '{joint}')"
    if usual is not None:
        tests = " AND ".join(f"{aliases[name]} {test}" for name, test in usual.items()) or "TRUE"
        sums[_ODD], dtypes[_ODD] = f"{sums['id']} FILTER (WHERE ({tests}) IS NOT TRUE)", ">i8"
    try:
        query, parameters = rows.values_list(*columns.values()).query.sql_with_params()
    except EmptyResultSet:
        blobs: list[Any] = [None] * len(sums)
    else:
        source = f"({query}) t({', '.join(aliases.values())})"
        blobs = _binary_row(f"SELECT {', '.join(sums.values())} FROM {source}", parameters)
    arrays = {
        name: _texts(blob, separator) if dtype == "text" else _numbers(blob or b"", dtype)
        for (name, dtype), blob in zip(dtypes.items(), blobs, strict=True)
    }
    ids, whole = arrays["id"], [name for name in arrays if name != _ODD]
    if any(len(arrays[name]) != len(ids) for name in whole):
        # Some text holds the separator itself.
        return _read_arrays(rows, columns, usual, f"<{secrets.token_hex()}>")
    if (np.diff(ids) < 0).any():
        order = np.argsort(ids, kind="stable")
        arrays |= {name: arrays[name][order] for name in whole}
    return arrays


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
