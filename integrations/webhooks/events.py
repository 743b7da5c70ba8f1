"""What is sent, and when. Each of these runs in the transaction of its change."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db.models import Min
from django.urls import reverse
from django.utils import timezone

from fleet.api.shapes import represent
from fleet.events import listen
from fleet.kinds.base import KINDS
from fleet.models.imports import Import
from fleet.models.records import Failure
from fleet.queries.arrays import among
from integrations.models.webhooks import AnnouncedWork
from integrations.webhooks.writes import emit, subscribers
from maintenance.decisions.reading import Decision, present
from maintenance.decisions.registry import on_change
from maintenance.models.decisions import Advice, Response
from maintenance.models.plan import PlannedWork
from reliability.engine.registry import after_storing

# As many as one POST may hold. More cards that change at once are one event.
MOST_CARDS = 1000
DUE_WITHIN = timedelta(days=7)


def cards_changed(what: str, ids: Sequence[int]) -> None:
    def in_sum() -> list[dict[str, Any]]:
        cards = Failure.objects.filter(among("pk", ids))
        since = cards.aggregate(first=Min("updated_at"))["first"]
        return [{"count": len(ids), "updated_since": since}]

    kind = KINDS["failures"]
    if len(ids) > MOST_CARDS:
        emit("failure.many_changed", in_sum)
    else:
        emit(f"failure.{what}", lambda: represent(kind, kind.by_ids(None, ids).values()))


def import_ended(what: str, ids: Sequence[int]) -> None:
    emit(f"import.{what}", lambda: map(_import, Import.objects.filter(pk__in=ids)))


listen("failures", cards_changed)
listen("imports", import_ended)


def _import(batch: Import) -> dict[str, Any]:
    return {
        "id": batch.pk,
        "file": batch.file_name,
        "kind": batch.plan["kind"],
        **batch.report["counts"],
        "started_at": batch.created_at,
        "url": settings.SITE_URL + reverse("import", args=[batch.pk]),
    }


@on_change
def decisions_changed(what: str, rows: list[Advice]) -> None:
    emit(f"decision.{what}", lambda: _decisions(rows))
    if warnings := [row for row in rows if row.source == "warning" and what != "answered"]:
        emit(f"warning.{what}", lambda: _decisions(warnings))


def _decisions(rows: list[Advice]) -> list[dict[str, Any]]:
    latest = {each.identity: each for each in Response.objects.filter(source=rows[0].source)}
    return [present(Decision(row, latest.get(row.key))) for row in rows]


@after_storing
def work_fell_due(model_id: int, strict: bool) -> None:
    """One event for each depot, with the jobs that have newly come within a week."""
    if not subscribers("work.due"):
        return
    announced = AnnouncedWork.objects.filter(vehicle__model=model_id)
    told = {(row.vehicle_id, row.key): row for row in announced}
    plan = PlannedWork.objects.filter(model=model_id)
    edge = timezone.localdate() + DUE_WITHIN
    # Twice as far, so that a job whose day wavers about the edge is not announced again.
    near = plan.filter(planned_on__lte=edge + DUE_WITHIN)
    kept, new = set(), defaultdict(list)
    for job in near.select_related("model", "vehicle__depot", "component"):
        row = told.get((job.vehicle_id, job.key))
        # One that falls due much later is the next of its sort.
        if row and job.due_on <= row.due_on + DUE_WITHIN:
            kept.add(row.pk)
        elif job.planned_on <= edge:
            new[job.vehicle.depot.code].append(job)
    announced.exclude(pk__in=kept).delete()
    AnnouncedWork.objects.bulk_create(
        AnnouncedWork(vehicle_id=job.vehicle_id, key=job.key, due_on=job.due_on)
        for jobs in new.values()
        for job in jobs
    )
    emit("work.due", lambda: [{"depot": code, "jobs": _jobs(jobs)} for code, jobs in new.items()])


def _jobs(jobs: list[PlannedWork]) -> Any:
    from maintenance.plan.api import PlannedWorkSerializer  # no command should wait for all of REST

    return PlannedWorkSerializer(jobs, many=True).data
