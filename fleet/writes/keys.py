"""Checks a chunk's foreign keys once for each row that they name, not once for each mention.

PostgreSQL checks a key by a query of its own for every new row, which takes nearly as long as
storing the row. The same check, and the same lock, are made here for a whole chunk.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import psycopg

# The switch stops all of a table's triggers, so it is used only where inserts fire no others.
MAY_SWITCH = """
SELECT has_parameter_privilege('session_replication_role', 'SET')
AND current_setting('session_replication_role') = 'origin'
AND NOT EXISTS (
    SELECT FROM pg_trigger WHERE tgrelid = %s::regclass AND tgtype & 4 <> 0
    AND tgfoid <> '"RI_FKey_check_ins"'::regproc
)"""
HOLD = "SELECT count(*) FROM (SELECT FROM {} WHERE id = ANY(%s::bigint[]) FOR KEY SHARE) AS held"


class Keys(NamedTuple):
    table: str
    # For each foreign key, the table that it names and its ids, as COPY is given them.
    named: list[tuple[str, list[str]]]


@contextmanager
def checked_at_once(raw: psycopg.Connection[Any], keys: Keys | None) -> Iterator[None]:
    """Where this user may not switch the triggers off, or a row is missing, they do the check."""
    if not (keys and _value(raw, MAY_SWITCH, keys.table) and _hold(raw, keys)):
        yield
        return
    # An error aborts the transaction, and its rollback takes the setting back.
    raw.execute("SET LOCAL session_replication_role = replica")
    yield
    raw.execute("SET LOCAL session_replication_role = origin")


def _hold(raw: psycopg.Connection[Any], keys: Keys) -> bool:
    for table, column in keys.named:
        ids = set(column) - {r"\N"}
        if _value(raw, HOLD.format(table), "{" + ",".join(ids) + "}") != len(ids):
            return False
    return True


def _value(raw: psycopg.Connection[Any], statement: str, argument: str) -> Any:
    [(value,)] = raw.execute(statement.encode(), [argument]).fetchall()
    return value
