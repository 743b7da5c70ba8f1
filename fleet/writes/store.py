"""The write functions. Each is atomic, and marks the results that it puts out of date."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.events import happened
from fleet.kinds.base import KINDS, Column, Row
from fleet.models.people import Actor
from fleet.models.records import Transfer
from fleet.writes.base import Origin, Outcome, Refused, Stale, Status, Writer, refuse
from fleet.writes.cleaning import Cleaner
from fleet.writes.records import RecordWriter
from fleet.writes.renaming import as_others_show, renew_those_naming


@transaction.atomic
def store(*, kind: str, rows: Iterable[Row], origin: Origin) -> list[Outcome]:
    """Store all the rows, or raise Refused and store none."""
    writer: Writer = KINDS[kind].writer(origin)
    outcomes = writer.store(rows)
    if any(outcome.errors for outcome in outcomes):
        raise Refused(outcomes)
    writer.finish()
    for status in (Status.CREATED, Status.UPDATED):
        happened(kind, status, [outcome.id for outcome in outcomes if outcome.status is status])
    return outcomes


def store_one(*, kind: str, row: Row, origin: Origin) -> Any:
    [outcome] = store(kind=kind, rows=[row], origin=origin)
    return KINDS[kind].model.objects.get(pk=outcome.id)


@transaction.atomic
def correct(*, kind: str, pk: int, changes: Row, actor: Actor, version: int | None = None) -> Any:
    """Change the given columns. With `version`, raise Stale if someone else was quicker."""
    instance = _locked(kind, pk, actor, version)
    writer: Writer = KINDS[kind].writer(Origin(actor=actor))
    shown, before = as_others_show(instance), getattr(instance, "version", None)
    writer.correct(instance, changes)
    writer.finish()
    corrected = KINDS[kind].model.objects.get(pk=pk)
    if as_others_show(corrected) != shown:
        renew_those_naming(corrected)
    if getattr(corrected, "version", None) != before:
        happened(kind, "updated", [pk])
    return corrected


def void(*, kind: str, pk: int, actor: Actor, reason: str = "", version: int | None = None) -> Any:
    """Take a record out of every result. It stays, with its history."""
    column = Column.of(KINDS[kind].model, "reason", "void_reason")
    return _set_voided(
        kind, pk, actor, version, Cleaner([column])({"reason": reason})["reason"] or ""
    )


def reinstate(*, kind: str, pk: int, actor: Actor, version: int | None = None) -> Any:
    return _set_voided(kind, pk, actor, version, None)


@transaction.atomic
def _set_voided(kind: str, pk: int, actor: Actor, version: int | None, reason: str | None) -> Any:
    record = _locked(kind, pk, actor, version)
    writer: Writer = KINDS[kind].writer(Origin(actor=actor))
    assert isinstance(writer, RecordWriter), "only records are voided"
    if isinstance(record, Transfer) and not writer.find.may_use(record.from_depot_id):
        raise refuse("date", _("Only the depot that sent the vehicle may change its transfer."))
    if (record.voided_at is None) != (reason is None):
        record.voided_at = None if reason is None else timezone.now()
        record.void_reason = reason or ""
        with writer.acting():
            record.save(update_fields=["voided_at", "void_reason"])
        writer.touched(record.vehicle)
        writer.finish()
        record.refresh_from_db()
        happened(kind, "reinstated" if reason is None else "voided", [pk])
    return record


def _locked(kind: str, pk: int, actor: Actor, version: int | None) -> Any:
    rows = KINDS[kind].visible(actor).select_for_update(of=["self"], no_key=True)
    instance = get_object_or_404(rows, pk=pk)
    if version is not None and version != getattr(instance, "version", version):
        raise Stale
    return instance
