"""An import's way from upload to the worker, and the mappings that are saved on the way."""

from dataclasses import replace
from pathlib import PurePath
from typing import IO, Any

from django.db import transaction
from django.utils.translation import get_language

from fleet.changes import wake
from fleet.imports import files
from fleet.imports.plan import AUTO, Plan
from fleet.models.imports import Import, Job, SavedMapping, State
from fleet.models.people import User

_AFRESH: dict[str, Any] = {"error": "", "question": {}, "attempts": 0, "rows_total": None}


def _wake_worker() -> None:
    transaction.on_commit(lambda: wake("fleet.run_imports", queue="imports"))


@transaction.atomic
def upload(*, user: User, name: str, file: IO[bytes], plan: Plan) -> Import:
    batch = Import.objects.create(
        user=user,
        language=get_language() or "en",
        file_name=name,
        plan=plan.to_json(),
        job=Job.SURVEY,
    )
    files.keep(batch, files.UPLOAD, file)
    _wake_worker()
    return batch


@transaction.atomic
def revise(*, batch: Import, plan: Plan, user: User, job: str = "") -> bool:
    """Change a draft's plan, which outdates its preview, and perhaps hand it to a worker.

    Returns False, and changes nothing, if a worker has it or it is no longer a draft.
    """
    outdated: dict[str, Any] = {"report": {}, "survey": {}} if job == Job.SURVEY else {"report": {}}
    changed = Import.objects.filter(pk=batch.pk, state=State.DRAFT, job="").update(
        plan=plan.to_json(), job=job, user=user, language=get_language(), **outdated, **_AFRESH
    )
    if changed and job:
        _wake_worker()
    return bool(changed)


@transaction.atomic
def ask_to_undo(*, batch: Import, user: User) -> None:
    idle = Import.objects.filter(pk=batch.pk, state=State.DONE, job="")
    if idle.update(job=Job.UNDO, undone_by=user, language=get_language(), **_AFRESH):
        _wake_worker()


@transaction.atomic
def discard(*, batch: Import) -> bool:
    drafts = Import.objects.select_for_update().filter(pk=batch.pk, state=State.DRAFT, job="")
    return any(draft.delete() for draft in drafts)


def save_mapping(*, name: str, plan: Plan) -> None:
    stored = replace(plan.reusable(), mapping=name).to_json()
    SavedMapping.objects.update_or_create(
        name__iexact=name, defaults={"name": name, "plan": stored}
    )


def name_for_mapping(batch: Import) -> str:
    """The mapping that it came from, or else a name that overwrites no other."""
    if batch.plan.get("mapping"):
        return str(batch.plan["mapping"])
    stem = PurePath(batch.file_name).stem[:90]
    taken = {name.lower() for name in SavedMapping.objects.values_list("name", flat=True)}
    names = (stem if n == 1 else f"{stem} ({n})" for n in range(1, len(taken) + 2))
    return next(name for name in names if name.lower() not in taken)


def with_saved_mapping(plan: Plan, survey: dict[str, Any]) -> Plan:
    """Start from the latest mapping that was saved for a file with these very headers."""
    if plan.mapping or plan.layouts:
        return plan
    layouts = [sheet["layout"] for sheet in survey["sheets"]]
    alike = SavedMapping.objects.filter(plan__layouts__has_any_keys=layouts)
    if plan.kind != AUTO:
        alike = alike.filter(plan__kind=plan.kind)
    saved = alike.order_by("-updated_at").first()
    if saved is None:
        return plan
    return replace(Plan.from_json(saved.plan), **plan.how_saved())
