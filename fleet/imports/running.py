"""The worker's side of an import.

Each job is one transaction, which also clears `Import.job`. A killed worker therefore leaves
nothing stored and the job still asked for, and the next sweep starts it again.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import InterfaceError, OperationalError, connections, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from fleet.imports import files
from fleet.imports.auto.drafts import guess_draft
from fleet.imports.binding import open_for
from fleet.imports.loading import load
from fleet.imports.namesakes import Namesakes
from fleet.imports.plan import Plan
from fleet.imports.refusals import Refusals
from fleet.imports.survey import survey
from fleet.models.imports import Import, Job, State
from fleet.queries.locks import claim
from fleet.tables.columns import AmbiguousColumn
from fleet.tables.errors import TableError
from fleet.writes.undo import undo_import

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
DRAFTS_KEPT = timedelta(days=14)

Progress = Callable[[int, int | None], None]


def run_pending() -> None:
    """Do every job that no other worker is doing, the oldest first."""
    waiting = Import.objects.exclude(job="")
    for pk in waiting.order_by("pk").values_list("pk", flat=True):
        with claim(f"import {pk}") as ours:
            # One job may ask for the next: a file that raises no question is previewed at once.
            while ours and (batch := waiting.filter(pk=pk).first()):
                with translation.override(batch.language):
                    _attempt(batch)
    abandoned = timezone.now() - DRAFTS_KEPT
    Import.objects.filter(state=State.DRAFT, job="", created_at__lt=abandoned).delete()


@transaction.atomic
def run_now(batch: Import, job: str = Job.LOAD) -> None:
    """Do an upload's job with no worker. By default, load it by its plan as it stands."""
    while job:
        batch.job = job
        job = _do(batch, lambda done, total: None)
    Import.objects.filter(pk=batch.pk).update(job="")


@contextmanager
def _progress(batch: Import) -> Iterator[Progress]:
    """Progress goes through a second connection, as the job's own commits only at its end."""
    side = connections.create_connection("default")

    def report(done: int, total: int | None) -> None:
        with side.cursor() as cursor:
            cursor.execute(
                "UPDATE fleet_import SET rows_done = %s, rows_total = %s WHERE id = %s",
                [done, total, batch.pk],
            )

    try:
        yield report
    finally:
        side.close()


def _attempt(batch: Import) -> None:
    row = Import.objects.filter(pk=batch.pk)
    if batch.attempts >= MAX_ATTEMPTS:
        message = _(
            "The work was interrupted %(times)d times, and nothing was changed. The worker may "
            "be short of memory: try again, or split the file."
        )
        row.update(job="", error=message % {"times": batch.attempts})
        return
    row.update(attempts=batch.attempts + 1, rows_done=0, rows_total=None)
    try:
        with _progress(batch) as progress, transaction.atomic():
            following = _do(batch, progress)
            row.update(job=following, **({"attempts": 0} if following else {}))
    except Namesakes as clash:
        row.update(job="", question={"type": "namesakes", "summary": clash.summary})
    except AmbiguousColumn as doubt:
        question = {"type": doubt.type, "column": doubt.column, "example": doubt.example}
        row.update(job="", question=question)
    except TableError as error:
        row.update(job="", error=str(error))
    except (OperationalError, InterfaceError):
        raise  # the database is away, or chose this job in a deadlock: it will be tried again
    except Exception:
        logger.exception("Import %s failed", batch.pk)
        message = _("Something went wrong on our side, and nothing was changed. The log says more.")
        row.update(job="", error=message)


def _do(batch: Import, progress: Progress) -> str:
    """Returns the job that is to follow, if any."""
    if batch.job == Job.UNDO:
        undo_import(batch=batch, actor=batch.undone_by)
        return ""
    plan = Plan.from_json(batch.plan)
    with files.upload_on_disk(batch) as path, Refusals() as refusals:
        if batch.job == Job.SURVEY:
            table = open_for(path, plan)
            batch.survey = survey(path, plan, progress, table)
            settled = guess_draft(batch, table)
            batch.save(update_fields=["survey", "plan"])
            return Job.PREVIEW if settled else ""
        dry_run = batch.job == Job.PREVIEW
        report = load(path, plan, batch, refusals, dry_run=dry_run, progress=progress)
        batch.blocks.exclude(part=files.UPLOAD).delete()
        if refusals:
            target = path.with_name("refused")
            refusals.write(target, refusals.format)
            with target.open("rb") as file:
                files.keep(batch, refusals.format, file)
        batch.report = report.to_json()
        if batch.survey:
            # The steps propose it, and a changed answer outdates the report.
            batch.survey["span"] = report.span
        batch.save(update_fields=["report", "survey"])
    return ""
