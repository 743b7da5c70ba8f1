"""Reads a query into arrays, with no Python object for each number."""

from typing import Any

import numpy as np
import pandas as pd
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import QuerySet

# For each type of field: the SQL that packs a value into bytes, and the array they make.
_NUMBER = ("float8send(coalesce({}, 'NaN'))", ">f8")
_WHOLE = ("int8send(coalesce({}, 0))", ">i8")
_PACKING = {
    "FloatField": _NUMBER,
    "BigAutoField": _WHOLE,
    "ForeignKey": _WHOLE,
    "BooleanField": ("boolsend({})", "?"),
    "DateTimeField": (_NUMBER[0].format("date_part('epoch', {}) / 86400"), ">f8"),
    "DateField": (_NUMBER[0].format("({} - date '1970-01-01')::float8"), ">f8"),
    # PostgreSQL's text never holds a zero byte, so that can end each value.
    "CharField": ("textsend({}) || '\\x00'::bytea", "text"),
}


def read_frame(rows: QuerySet[Any], *fields: str, **renamed: str) -> pd.DataFrame:
    """A frame of these fields, indexed and ordered by id.

    Times become days since 1970, a missing number NaN, and a missing foreign key 0.
    """
    columns = {"id": "id"} | {field: field for field in fields} | renamed
    meta = rows.model._meta
    packings = [_PACKING[meta.get_field(field).get_internal_type()] for field in columns.values()]
    aliases = [f"c{number}" for number in range(len(columns))]
    packed = ", ".join(
        f"string_agg({pack.format(alias)}, '')"
        for alias, (pack, _) in zip(aliases, packings, strict=True)
    )
    try:
        query, parameters = rows.order_by().values_list(*columns.values()).query.sql_with_params()
    except EmptyResultSet:
        blobs = [None] * len(columns)
    else:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {packed} FROM ({query}) t({', '.join(aliases)})", parameters)
            blobs = cursor.fetchone()
    arrays = {
        name: _unpack(blob or b"", dtype)
        for name, blob, (_, dtype) in zip(columns, blobs, packings, strict=True)
    }
    order = np.argsort(arrays["id"])
    index = pd.Index(arrays.pop("id")[order], name="id")
    return pd.DataFrame(
        {
            name: pd.Series(array[order], index=index, dtype=array.dtype, copy=False)
            for name, array in arrays.items()
        },
        index=index,
        copy=False,
    )


def _unpack(blob: bytes, dtype: str) -> np.ndarray:
    if dtype == "text":
        first = blob[: blob.find(0) + 1] or b"\0"
        count = len(blob) // len(first)
        # Many columns hold one value, most often none, from top to bottom.
        if blob == first * count:
            return np.full(count, first[:-1].decode(), dtype=object)
        return np.array(blob.decode().split("\0")[:-1], dtype=object)
    packed = np.frombuffer(blob, dtype=dtype)
    return packed.astype(packed.dtype.newbyteorder("="))
