"""Tells the workers that results are out of date."""

import logging
from collections.abc import Iterable

from celery import current_app
from django.db import Error, transaction

from fleet.queries.statements import id_array, rows_of

logger = logging.getLogger(__name__)

ADD = """INSERT INTO fleet_change (model_id, job, bulk)
SELECT id, %s::text, %s::bool FROM (
    SELECT unnest(%s::bigint[])
    UNION SELECT model.id FROM fleet_sharedparts JOIN fleet_vehiclemodel AS model
    ON model.id = model_id WHERE %s AND other_id = ANY(%s::bigint[])
) AS changed (id) ORDER BY id RETURNING id, model_id"""
EARLIER = "SELECT 1 FROM fleet_change WHERE model_id = %s AND job = '' AND id < %s LIMIT 1"


def mark_changed(model_ids: Iterable[int], job: str = "", *, alone: bool = False) -> None:
    """Record the change in the caller's transaction, and wake a worker once it commits.

    Unless `alone`, a change of records also outdates the models that share parts with these.
    """
    ids = sorted(set(model_ids))
    if not ids:
        return
    listed = id_array(ids)
    added = rows_of(ADD, [job, len(ids) > 1, listed, not job and not alone, listed])
    change_id, ids = added[0][0], [model_id for _change, model_id in added]

    def wake_a_worker() -> None:
        if job or len(ids) > 1 or not _follows_another(ids[0], change_id):
            wake("reliability.wake", ids, queue="fresh")

    transaction.on_commit(wake_a_worker)


def _follows_another(model_id: int, change_id: int) -> bool:
    """The worker that takes the earlier change looks again afterwards, and needs no message."""
    try:
        return bool(rows_of(EARLIER, [model_id, change_id]))
    except Error:  # the change is committed, and its sender must not hear otherwise
        return False


def wake(task: str, *args: object, queue: str) -> None:
    """Send a message that may be lost: the work is in PostgreSQL, where a sweep finds it."""
    try:
        current_app.send_task(task, args=args, queue=queue, retry=False, ignore_result=True)
    except Exception as error:
        logger.warning("Could not wake a worker for %s: %s", task, type(error).__name__)
