"""The worker's tasks. A message carries no work: it only says that PostgreSQL may hold some."""

import time

from celery import shared_task

from fleet import changes
from fleet.models.catalogue import VehicleModel
from reliability.engine.attempts import attempt, waiting_models
from reliability.engine.registry import FRESH, SLOW
from reliability.engine.runner import locked, mark_outdated, pending
from reliability.warnings.digest import send_digests

TASKS = {FRESH: "reliability.wake", SLOW: "reliability.analyse"}
# A task hands over to a new one after this long, so that other tasks of its queue get their turn.
TURN_SECONDS = 5


@shared_task(name=TASKS[FRESH])
def wake(model_ids: list[int] | None = None) -> None:
    """Models are taken in their own order, whichever of them sent the message."""
    _work_off(FRESH)
    if model_ids and pending(SLOW).filter(model__in=model_ids).exists():
        _send(SLOW)


@shared_task(name=TASKS[SLOW])
def analyse() -> None:
    _work_off(SLOW)


@shared_task(name="reliability.sweep")
def sweep() -> None:
    """Find what a lost message or a killed worker left, and what a new day has outdated."""
    mark_outdated(VehicleModel.objects.values_list("pk", flat=True))
    for queue in TASKS:
        if pending(queue).exists():
            _send(queue)


@shared_task(name="reliability.digest")
def digest() -> None:
    send_digests()


def _send(queue: str) -> None:
    changes.wake(TASKS[queue], queue=queue)


def _work_off(queue: str) -> None:
    """Single cards go before bulk, but for the last run of a turn: so they cannot starve it."""
    began, first, last = time.monotonic(), True, False
    while _run_next(queue, call_for_help=first, bulk_last=not last):
        if last:
            _send(queue)
            return
        first, last = False, time.monotonic() - began > TURN_SECONDS


def _run_next(queue: str, *, call_for_help: bool, bulk_last: bool) -> bool:
    """A model that is locked is left to its holder, who looks again when it has finished."""
    waiting = waiting_models(queue, bulk_last=bulk_last)
    for model_id in waiting:
        with locked(queue, model_id, wait=False) as held:
            if held:
                if call_for_help and model_id != waiting[-1]:
                    _send(queue)
                attempt(queue, model_id)
                return True
    return False
