"""Keeps a job that kills its worker, by running out of memory say, from holding up its queue.

An attempt is committed before the work begins, and removed with the storing of its results. So one
that is found under the model's lock was cut short.
"""

import logging

from django.contrib.postgres.aggregates import BoolAnd
from django.db.models import Min
from django.utils import timezone

from reliability.engine.registry import FRESH
from reliability.engine.runner import pending, run
from reliability.models.results import Attempt

logger = logging.getLogger(__name__)

# A restart or a lost database cuts an attempt short too, through no fault of the job.
MOST_ATTEMPTS = 3


def waiting_models(queue: str, *, bulk_last: bool = False) -> list[int]:
    """Those with pending changes, the longest waiting first. An attempt starts the wait anew.

    With `bulk_last`, models that have only changes made in bulk come after all others.
    """
    by_model = pending(queue).values_list("model")
    rows = list(by_model.annotate(first=Min("created_at"), only_bulk=BoolAnd("bulk")))
    since = {model_id: first for model_id, first, _bulk in rows}
    late = {model_id for model_id, _first, bulk in rows if bulk and bulk_last}
    tried = Attempt.objects.filter(job="") if queue == FRESH else Attempt.objects.exclude(job="")
    for model_id, began_at in tried.filter(model__in=list(since)).values_list("model", "began_at"):
        since[model_id] = max(since[model_id], began_at)
    return sorted(since, key=lambda model_id: (model_id in late, since[model_id], model_id))


def attempt(queue: str, model_id: int) -> None:
    """Run what is pending. The caller holds the lock.

    After a death the slow jobs run one by one, the least tried first, so that only the one at
    fault is given up.
    """
    names = set(pending(queue).filter(model=model_id).values_list("job", flat=True).distinct())
    if not names:
        return
    counts = dict.fromkeys([""] if queue == FRESH else sorted(names), 0)
    earlier = Attempt.objects.filter(model=model_id, job__in=list(counts))
    counts.update(earlier.values_list("job", "count"))
    if not any(counts.values()):
        _try(queue, model_id, list(counts), 0)
        return
    for name in sorted(counts, key=counts.__getitem__):
        _try(queue, model_id, [name], counts[name])


def _try(queue: str, model_id: int, jobs: list[str], earlier: int) -> None:
    if earlier >= MOST_ATTEMPTS:
        logger.error(
            "Job %s on model %s is given up: its process died or lost the database %s times",
            jobs[0] or "report",
            model_id,
            earlier,
        )
        run(queue, model_id, jobs=jobs, give_up=True)
        return
    now = timezone.now()
    Attempt.objects.bulk_create(
        [Attempt(model_id=model_id, job=job, count=earlier + 1, began_at=now) for job in jobs],
        update_conflicts=True,
        unique_fields=["model", "job"],
        update_fields=["count", "began_at"],
    )
    run(queue, model_id, jobs=jobs)
