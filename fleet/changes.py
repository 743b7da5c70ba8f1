"""Tells the workers that results are out of date."""

import logging
from collections.abc import Iterable

from celery import current_app
from django.db import transaction

from fleet.models.changes import Change

logger = logging.getLogger(__name__)


def mark_changed(model_ids: Iterable[int], job: str = "") -> None:
    """Record the change in the caller's transaction, and wake a worker once it commits."""
    ids = sorted(set(model_ids))
    if ids:
        Change.objects.bulk_create(Change(model_id=model_id, job=job) for model_id in ids)
        transaction.on_commit(lambda: wake("reliability.wake", ids, queue="fresh"))


def wake(task: str, *args: object, queue: str) -> None:
    """Send a message that may be lost: the work is in PostgreSQL, where a sweep finds it."""
    try:
        current_app.send_task(task, args=args, queue=queue, retry=False, ignore_result=True)
    except Exception as error:
        logger.warning("Could not wake a worker for %s: %s", task, type(error).__name__)
