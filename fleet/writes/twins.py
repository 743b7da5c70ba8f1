"""Finds the stored records that hold a row's very values, though they came in other words.

A fingerprint is of a row as it came: with its component's name, say, or before a merge of
components. An export gives the record as it is now, and must still be known.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from django.db import connection

from fleet.kinds.base import Kind, Row, Type
from fleet.queries.prepared import fetch
from fleet.tables.cells import clean
from fleet.tables.values import parse_code

# As in `identity`, each is looked up on its own, whatever the planner believes.
AT_THE_SAME_TIME = """
SELECT found.id FROM unnest(%s::bigint[], %s::timestamptz[]) AS wanted (vehicle_id, date)
CROSS JOIN LATERAL (
    SELECT id FROM {table} WHERE vehicle_id = wanted.vehicle_id AND date = wanted.date
    AND voided_at IS NULL AND (batch IS NULL OR batch IS DISTINCT FROM %s) OFFSET 0
) AS found"""


def twins(
    kind: Kind, rows: Sequence[Row], ignored: Collection[str], batch: int | None
) -> list[list[int]]:
    """For each row of a table's values, the ids of its twins outside this `batch`."""
    places = {(row["vehicle_id"], row["date"].isoformat()) for row in rows}
    if not places:
        return []
    with connection.cursor() as cursor:
        statement = AT_THE_SAME_TIME.format(table=kind.model._meta.db_table)
        cursor.execute(statement, [*map(list, zip(*places, strict=True)), batch])
        ids = {pk for (pk,) in cursor.fetchall()}
    if not ids:
        return [[] for _row in rows]
    columns = [
        (kind.model._meta.get_field(column.name).attname, column.default, column.type)
        for column in kind.columns
        if column.name not in ignored or column.name == "external_id"
    ]

    def likeness(values: Row) -> str:
        source = values["source"] if values.get("external_id") else ""
        cells = [_as_exported(values.get(name, blank), type_) for name, blank, type_ in columns]
        return repr([source, str(values["precision"]), *cells])

    found = defaultdict(list)
    for record in sorted(fetch(kind.model, id=ids), key=lambda record: record.pk):
        found[likeness(vars(record))].append(record.pk)
    return [found.get(likeness(row), []) for row in rows]


def _as_exported(value: Any, type_: Type) -> Any:
    """Without the differences that a value loses on its way through a file."""
    if isinstance(value, datetime):
        return value.timestamp()
    if isinstance(value, str):
        text = clean(str(value))
        return parse_code(text) or text if type_ is Type.CODE else text
    if type_ is Type.PARTS:
        return [sorted((n, _as_exported(v, Type.TEXT)) for n, v in part.items()) for part in value]
    return value
