"""Small statements that run for every posted record or page, planned once for each connection."""

import select
import time
from collections.abc import Iterable, Sequence
from typing import Any

import psycopg
from django.db import DEFAULT_DB_ALIAS, connections

# psycopg's own reader of times, in C. Django's gives the same times, five times more slowly.
_TIME = psycopg.adapters.types["timestamptz"].oid
_READ_TIME: Any = psycopg.adapters.get_loader(_TIME, psycopg.pq.Format.TEXT)


def id_array(ids: Iterable[int]) -> str:
    """As PostgreSQL writes an array: psycopg is slow to work out the type of a list."""
    return "{" + ",".join(map(str, ids)) + "}"


def rows_of(
    statement: str, values: Sequence[Any], *, small: bool = True, binary: bool = False
) -> list[tuple[Any, ...]]:
    """A statement that is not `small` is planned for its own values, and its result let go.

    With `binary`, bytes are not spelt out in hexadecimal on their way.
    """
    database: Any = connections[DEFAULT_DB_ALIAS]
    # Whoever watches or rewrites queries must see these too.
    if not small or database.execute_wrappers or database.queries_logged:
        with database.cursor() as cursor:
            cursor.adapters.register_loader(_TIME, _READ_TIME)
            cursor.execute(statement, values)
            return cursor.fetchall()
    if not _answered_just_now(database):
        database.close_if_health_check_failed()
    database.ensure_connection()
    database.validate_no_broken_transaction()
    raw = database.connection
    # Django turns preparing off, and its own cursors have no use for it.
    usual, raw.prepare_threshold = raw.prepare_threshold, 0
    try:
        with database.wrap_database_errors:
            kept, same = _cursor(database, statement)
            rows = kept.execute(same, values, binary=binary).fetchall()
    finally:
        raw.prepare_threshold = usual
    database.answered_at, database.health_check_done = time.monotonic(), True
    return rows


def _answered_just_now(database: Any) -> bool:
    """Such a connection needs no test query, unless the server has since said that it is ending."""
    raw = database.connection
    if database.health_check_done or raw is None or raw.closed:
        return False
    poll = select.poll()
    poll.register(raw.fileno(), select.POLLIN)
    return time.monotonic() - getattr(database, "answered_at", 0) < 1 and not poll.poll(0)


def _cursor(database: Any, statement: str) -> tuple[psycopg.Cursor[Any], bytes]:
    """A cursor that is given the very same object again keeps its readers and writers of values."""
    kept: dict[str, tuple[psycopg.Cursor[Any], bytes]] = vars(database).setdefault("kept", {})
    if statement not in kept or kept[statement][0].connection is not database.connection:
        cursor = psycopg.Cursor(database.connection)
        cursor.adapters.register_loader(_TIME, _READ_TIME)
        kept[statement] = cursor, statement.encode()
    return kept[statement]
