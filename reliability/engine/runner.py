"""Runs the pending jobs of one queue on one model.

A run holds an advisory lock, so an older one can never overwrite a newer. It reads the pending
changes and the records in one snapshot, and removes just the changes that it saw: whatever was
committed meanwhile stays pending. A change with no job is taken by the fresh queue, which then
passes it on to each slow job.
"""

import logging
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.db import Error, InterfaceError, OperationalError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from fleet.changes import wake
from fleet.models.catalogue import VehicleModel
from fleet.models.changes import Change
from fleet.queries.snapshot import snapshot
from reliability.engine.context import Context
from reliability.engine.registry import FRESH, SLOW, Job, all_after_storing, all_jobs
from reliability.engine.store import pack, replace_results
from reliability.models.results import Attempt, Run

logger = logging.getLogger(__name__)

LOCK_CLASSES = {FRESH: 0x4D540001, SLOW: 0x4D540002}


@dataclass
class Outcome:
    job: Job
    # None where the job raised or was given up.
    results: dict[str, bytes] | None = None
    writes: list[Callable[[], object]] = field(default_factory=list)
    seconds: float = 0.0
    given_up: bool = False


def pending(queue: str, jobs: Collection[str] | None = None) -> QuerySet[Change]:
    fresh = ["", *(job.name for job in all_jobs().values() if job.queue == FRESH)]
    if queue == FRESH:
        return Change.objects.filter(job__in=fresh)
    slow = Change.objects.exclude(job__in=fresh)
    return slow if jobs is None else slow.filter(job__in=jobs)


@contextmanager
def locked(queue: str, model_id: int, *, wait: bool) -> Iterator[bool]:
    """The lock belongs to the connection, so a killed worker gives it up at once."""
    key = [LOCK_CLASSES[queue], model_id]
    function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s::int, %s::int)", key)
        held = wait or cursor.fetchone()[0]
    try:
        yield held
    finally:
        if held:
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s::int, %s::int)", key)


def run(
    queue: str,
    model_id: int,
    *,
    jobs: Collection[str] | None = None,
    strict: bool = False,
    give_up: bool = False,
) -> None:
    """The caller holds the lock. `give_up` stores the jobs as failed without running them."""
    with snapshot():
        seen = list(
            pending(queue, jobs).filter(model=model_id).values_list("pk", "job", "created_at")
        )
        if not seen:
            return
        names = {name for _, name, _ in seen}
        due = [j for j in all_jobs().values() if j.queue == queue and names & {"", j.name}]
        if give_up:
            outcomes = [Outcome(job, given_up=True) for job in due]
        else:
            outcomes = _compute(model_id, due, strict)
    with transaction.atomic():
        for outcome in outcomes:
            _store(model_id, outcome, strict)
        Change.objects.filter(pk__in=[pk for pk, _, _ in seen]).delete()
        Attempt.objects.filter(model=model_id, job__in=[""] if queue == FRESH else names).delete()
        for follow in all_after_storing() if queue == SLOW else ():
            with _contained(follow.__name__, model_id, strict):
                follow(model_id, strict)
        if "" in names:
            _pass_on(model_id, min(at for _, _, at in seen))


def bring_up_to_date(
    model_ids: Iterable[int] | None = None,
    jobs: Collection[str] | None = None,
    *,
    strict: bool = True,
) -> None:
    """Do now, in this process, what is pending. `jobs` narrows the slow ones."""
    models = VehicleModel.objects.all()
    if model_ids is not None:
        models = models.filter(pk__in=list(model_ids))
    ids = list(models.values_list("pk", flat=True))
    mark_outdated(ids)
    for queue in (FRESH, SLOW):
        for model_id in ids:
            if pending(queue, jobs).filter(model=model_id).exists():
                with locked(queue, model_id, wait=True):
                    run(queue, model_id, jobs=jobs, strict=strict)


def mark_outdated(model_ids: Iterable[int]) -> None:
    """Queue the jobs that never ran, ran in another version, or ran before today if daily."""
    ids, today = list(model_ids), timezone.localdate(timezone=timezone.get_default_timezone())
    queued = set(Change.objects.filter(model__in=ids).values_list("model", "job").distinct())
    runs = {(run.model_id, run.job): run for run in Run.objects.filter(model__in=ids)}

    def outdated(last: Run | None, job: Job) -> bool:
        if last is None or last.version != job.version:
            return True
        if last.given_up and timezone.now() > last.computed_at + _pause(last.given_up):
            return True
        day = timezone.localdate(last.computed_at, timezone.get_default_timezone())
        return (job.daily or last.failed) and day < today

    Change.objects.bulk_create(
        Change(model_id=model_id, job=job.name, bulk=True)
        for model_id in ids
        for job in all_jobs().values()
        if not queued & {(model_id, ""), (model_id, job.name)}
        and outdated(runs.get((model_id, job.name)), job)
    )


def _pause(given_up: int) -> timedelta:
    """Restarts can cut a sound job short three times running, so it is soon tried again."""
    return timedelta(seconds=30 * 4 ** min(given_up - 1, 6))


@contextmanager
def _contained(job: str, model_id: int, strict: bool) -> Iterator[None]:
    """A job's error undoes only its own work. With the database lost, its changes stay pending."""
    try:
        with transaction.atomic():
            yield
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        if strict:
            raise
        logger.exception("Job %s failed on model %s", job, model_id)


def _compute(model_id: int, jobs: list[Job], strict: bool) -> list[Outcome]:
    context, outcomes = Context(model_id, strict=strict), [Outcome(job) for job in jobs]
    for outcome in outcomes:
        began = time.perf_counter()
        with _contained(outcome.job.name, model_id, strict):
            context.writes = outcome.writes
            results = outcome.job.compute(context)
            outcome.results = {str(key): pack(data) for key, data in results.items()}
        outcome.seconds = time.perf_counter() - began
    return outcomes


def _store(model_id: int, outcome: Outcome, strict: bool) -> None:
    job, failed = outcome.job, True
    if outcome.results is not None:
        with _contained(job.name, model_id, strict):
            for write in outcome.writes:
                write()
            replace_results(model_id, job.name, outcome.results)
            failed = False
    if failed:
        replace_results(model_id, job.name, {})
    last = Run.objects.filter(model=model_id, job=job.name).first()
    last = last or Run(model_id=model_id, job=job.name, revision=0)
    last.version, last.revision, last.failed = job.version, last.revision + 1, failed
    last.computed_at, last.seconds = timezone.now(), outcome.seconds
    last.given_up = last.given_up + 1 if outcome.given_up else 0
    last.save()


def _pass_on(model_id: int, since: datetime) -> None:
    Change.objects.bulk_create(
        Change(model_id=other, job=job.name, created_at=since)
        for job in all_jobs().values()
        if job.queue == SLOW
        for other in {model_id, *(job.affects(model_id) if job.affects else ())}
    )
    transaction.on_commit(lambda: wake("reliability.analyse", queue=SLOW))
