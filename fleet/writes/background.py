"""Lets PostgreSQL store one chunk of a file while Python prepares the next."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import psycopg
from django.db import connection

from fleet.writes.keys import Keys, checked_at_once

# Checked chunk by chunk, foreign keys neither pile up in memory nor hold up the commit.
CHECK_KEYS = "SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED"


class _Sender:
    def __init__(self, pool: ThreadPoolExecutor) -> None:
        self._pool = pool
        self._sending: Future[None] | None = None

    def send(self, statement: str, data: bytes, keys: Keys | None) -> None:
        self.wait()
        raw = connection.connection

        def copy_and_check() -> None:
            with checked_at_once(raw, keys):
                _copy(raw, statement, data)
            raw.execute(CHECK_KEYS)

        self._sending = self._pool.submit(copy_and_check)

    def wait(self) -> None:
        sending, self._sending = self._sending, None
        if sending:
            with connection.wrap_database_errors:
                sending.result()

    def before_query(self, execute: Callable[..., Any], *arguments: Any) -> Any:
        self.wait()
        return execute(*arguments)


_sender: ContextVar[_Sender | None] = ContextVar("sender", default=None)


@contextmanager
def copying_in_background() -> Iterator[None]:
    """Inside the caller's transaction, make `copy_in` return before its rows are stored.

    The next query, and the end of the block, wait for them, and raise what storing them raised.
    """
    with ThreadPoolExecutor(1) as pool, _quick_turns():
        sender = _Sender(pool)
        outer = _sender.set(sender)
        try:
            with connection.execute_wrapper(sender.before_query):
                yield
            sender.wait()
        finally:
            _sender.reset(outer)


@contextmanager
def _quick_turns() -> Iterator[None]:
    """The sender needs the interpreter for each piece of a chunk, and would wait 5 ms for it."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(0.0002)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)


def copy_in(statement: str, data: bytes, keys: Keys | None = None) -> None:
    if sender := _sender.get():
        sender.send(statement, data, keys)
        return
    connection.ensure_connection()
    with connection.wrap_database_errors:
        _copy(connection.connection, statement, data)


def _copy(raw: psycopg.Connection[Any], statement: str, data: bytes) -> None:
    with raw.cursor() as cursor, cursor.copy(statement.encode()) as copy:
        copy.write(data)
