"""Takes back an import, and leaves alone whatever has been built on it since."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import pgtrigger
from django.db import IntegrityError, connection, transaction
from django.db.models import F, Max, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.history import acting
from fleet.kinds.base import file_kinds
from fleet.models.catalogue import Component, FailureMode, Fitment, VehicleModel
from fleet.models.depots import Depot
from fleet.models.imports import Import, State
from fleet.models.people import Actor
from fleet.models.records import RECORD_MODELS, Action, Failure, Measurement, Transfer
from fleet.models.vehicles import Vehicle
from fleet.writes.store import correct
from fleet.writes.transfers import relocate

# Of the rows that a transaction can see, only its own have a writer still in progress.
WRITTEN_HERE = """
SELECT id FROM {table} WHERE id > %s AND pg_xact_status(
    ((pg_current_xact_id()::text::bigint >> 32 << 32) + xmin::text::bigint)::text::xid8
) = 'in progress' ORDER BY id"""


def take_turn() -> None:
    """Imports and undos run one at a time, so that they cannot deadlock over shared rows."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended('imports', 0))")


def _catalogue() -> list[Any]:
    """The tables whose rows are not records, those that others refer to first."""
    listed = [kind.model for kind in file_kinds() if kind.model not in RECORD_MODELS]
    return [*dict.fromkeys(listed), Fitment, FailureMode]


class NewRows:
    """Finds the catalogue rows that this transaction creates from now on."""

    def __init__(self) -> None:
        self._last = {m: m.objects.aggregate(last=Max("pk"))["last"] or 0 for m in _catalogue()}

    def found(self) -> dict[str, list[int]]:
        found = {}
        with connection.cursor() as cursor:
            for model, last in self._last.items():
                cursor.execute(WRITTEN_HERE.format(table=model._meta.db_table), [last])
                if ids := [pk for (pk,) in cursor.fetchall()]:
                    found[model._meta.label] = ids
        return found


@transaction.atomic
def undo_import(*, batch: Import, actor: Actor) -> None:
    """Void the batch's records, restore what it changed, and remove what it alone brought in."""
    take_turn()
    if not Import.objects.filter(pk=batch.pk, state=State.DONE).exists():
        return
    counts: Counter[str] = Counter()
    moved = set(Transfer.objects.filter(batch=batch.pk).values_list("vehicle", flat=True))
    with acting(actor):
        for model in (*_catalogue(), *RECORD_MODELS):
            if hasattr(model, "pgh_event_model"):
                moved |= _restore(model, batch, actor, counts)
        counts["records"] = sum(_records(m, batch).live().count() for m in RECORD_MODELS)
        _remove_vehicles(batch, counts)
        reason = _("Import %(number)d was undone.") % {"number": batch.pk}
        for model in RECORD_MODELS:
            records = _records(model, batch)
            records.live().update(voided_at=timezone.now(), void_reason=reason, **_FORGOTTEN)
            records.exclude(fingerprint=None).update(**_FORGOTTEN)
        relocate(moved)
        _remove_catalogue(batch, counts)
    # A component or a depot can be part of any model's results.
    only_records = not batch.made and not counts["restored"]
    models = VehicleModel.objects.filter(
        Q(pk__in=batch.report["model_ids"]) if only_records else Q()
    )
    mark_changed(models.values_list("pk", flat=True))
    batch.state, batch.job, batch.undo_report = State.UNDONE, "", dict(counts)
    batch.save(update_fields=["state", "job", "undo_report"])


# With these gone, the same rows can be imported again.
_FORGOTTEN = {"fingerprint": None, "received": None, "external_id": ""}


def _records(model: Any, batch: Import) -> Any:
    return model.objects.filter(batch=batch.pk)


def _restore(model: Any, batch: Import, actor: Actor, counts: Counter[str]) -> set[int]:
    """Give changed rows their old values. Return the vehicles whose depots need setting anew."""
    events = model.pgh_event_model.objects
    changed = events.filter(pgh_context__batch=batch.pk).values("pgh_obj")
    history = defaultdict(list)
    if model in RECORD_MODELS:
        # A transfer or a new time zone touches many records, and is taken back as a whole.
        content = ~Q(fingerprint=F("pgh_obj__fingerprint"))
        linked = Q(primary=None, pgh_obj__primary__isnull=False)
        changed = changed.filter(content | linked if model is Failure else content)
    for event in events.filter(pgh_obj__in=changed).order_by("pgh_id"):
        history[event.pgh_obj_id].append(event)
    names = [f.attname for f in model._meta.concrete_fields if f.name not in _BOOKKEEPING]
    made = set(batch.made.get(model._meta.label, ()))
    moved = set()
    for row in model.objects.filter(pk__in=history).select_for_update(no_key=True):
        versions = [*history[row.pk], row]
        ours = [
            i for i, e in enumerate(versions[:-1]) if (e.pgh_context or {}).get("batch") == batch.pk
        ]
        before, after = versions[ours[0]], versions[ours[-1] + 1]
        old = {n: getattr(before, n) for n in names if getattr(before, n) != getattr(after, n)}
        if not old or (model in RECORD_MODELS and not old.keys() & {"fingerprint", "primary_id"}):
            continue
        if any(getattr(row, name) != getattr(after, name) for name in old):
            counts["kept"] += 1
            continue
        if model is Depot and "time_zone" in old:
            correct(kind="depots", pk=row.pk, changes={"time_zone": old["time_zone"]}, actor=actor)
        model.objects.filter(pk=row.pk).update(**old)
        counts["restored"] += row.pk not in made
        if model is Vehicle and old.keys() & {"depot_id", "first_depot_id"}:
            moved.add(row.pk)
        elif model in RECORD_MODELS:
            moved |= {row.vehicle_id, before.vehicle_id}
    return moved


_BOOKKEEPING = ("version", "updated_at")


def _remove_vehicles(batch: Import, counts: Counter[str]) -> None:
    """A vehicle that holds nothing but undone rows goes, and those rows with it.

    This is the one case where records are deleted: were they only voided, a vehicle created
    with the wrong unit, or from the wrong column, would stay for good.
    """
    undone = [batch.pk, *Import.objects.filter(state=State.UNDONE).values_list("pk", flat=True)]
    made = set(Vehicle.objects.filter(batch=batch.pk).values_list("pk", flat=True))
    empty = set(made)
    for model in RECORD_MODELS:
        others = model.objects.filter(vehicle__in=made).exclude(batch__in=undone)
        empty -= set(others.values_list("vehicle", flat=True).distinct())
        for relation in model._meta.related_objects:
            # Such as a photograph that someone has added to a card.
            if relation.related_model is not model and getattr(
                relation.field, "db_constraint", False
            ):
                used = model.objects.filter(vehicle__in=made, **{f"{relation.name}__isnull": False})
                empty -= set(used.values_list("vehicle", flat=True))
    if empty and not _delete_vehicles(empty):
        empty = {pk for pk in empty if _delete_vehicles([pk])}
    counts["removed"] += len(empty)
    counts["kept"] += len(made - empty)


def _delete_vehicles(ids: Iterable[int]) -> bool:
    guards = [f"{model._meta.label}:never_deleted" for model in RECORD_MODELS]
    try:
        with transaction.atomic(), pgtrigger.ignore(*guards), connection.cursor() as cursor:
            for model in RECORD_MODELS:
                table = model._meta.db_table
                cursor.execute(f"DELETE FROM {table} WHERE vehicle_id = ANY(%s)", [list(ids)])
            Vehicle.objects.filter(pk__in=ids).delete()
            connection.check_constraints()
    except IntegrityError:
        return False
    return True


def _remove_catalogue(batch: Import, counts: Counter[str]) -> None:
    # A changed strategy stays as it is, and so must the decision that was noted along with it.
    held = {group["kind"] for group in batch.report["groups"]}
    on_the_way = {kind.model for kind in file_kinds() if kind.files_only and kind.name not in held}
    for model in reversed(_catalogue()):
        if model is Vehicle or model in on_the_way:
            continue
        rows = model.objects.filter(pk__in=batch.made.get(model._meta.label, ()))
        # A parent can go only after its parts, whichever came first in the file.
        while sum(_delete_unused(row) for row in rows.all()) and model is Component:
            pass
        if model not in (Fitment, FailureMode):
            kept = rows.count()
            counts["kept"] += kept
            counts["removed"] += len(batch.made.get(model._meta.label, ())) - kept


def _delete_unused(row: Any) -> bool:
    if any(users.exists() for users in _users_of(row)):
        return False
    try:
        row.delete()
    except IntegrityError:  # Django's ProtectedError, raised before anything is deleted
        return False
    return True


def _users_of(row: Any) -> list[QuerySet[Any]]:
    """What needs the row without a foreign key that would say so."""
    if isinstance(row, FailureMode):
        return [Failure.objects.live().filter(component=row.component_id, mode__iexact=row.name)]
    if not isinstance(row, Fitment):
        return []
    named = Q(component=row.component_id) | Q(component__parent=row.component_id)
    return [
        model.objects.live().filter(named, vehicle__model=row.model_id)
        for model in (Failure, Action, Measurement)
    ]
