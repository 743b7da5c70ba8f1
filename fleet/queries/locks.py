"""Locks that belong to the database session, and so end with a worker however that ends."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import Error, connection


def wait_for_turn(name: str) -> None:
    """Wait for the lock of that name, and hold it until the transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended(%s, 0))", [name])


@contextmanager
def claim(name: str) -> Iterator[bool]:
    """Take the lock of that name if it is free, and say whether it was."""

    def call(function: str) -> bool:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(hashtextextended(%s, 0))", [name])
            return bool(cursor.fetchone()[0])

    ours = call("pg_try_advisory_lock")
    try:
        yield ours
    finally:
        if ours:
            with suppress(Error):
                call("pg_advisory_unlock")
