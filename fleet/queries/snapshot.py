from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

# Workers share the cores by model. A parallel scan would start processes for each of their
# queries, and take twice the processor time for the same rows.
BEGIN = """SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY;
SET LOCAL max_parallel_workers_per_gather = 0"""


@contextmanager
def snapshot() -> Iterator[None]:
    """Read every table as of one moment, so that no card names a vehicle that is not there."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute(BEGIN)
        yield
