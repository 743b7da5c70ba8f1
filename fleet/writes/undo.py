"""Takes back an import, and leaves alone whatever has been built on it since."""

from collections import Counter, defaultdict
from typing import Any

from django.db import connection, transaction
from django.db.models import F, Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.events import happened
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.imports import Import, State
from fleet.models.people import Actor
from fleet.models.records import RECORD_MODELS, Failure, Transfer
from fleet.models.vehicles import Vehicle
from fleet.queries.locks import wait_for_turn
from fleet.writes.authorship import acting
from fleet.writes.removal import Removal, catalogue
from fleet.writes.store import correct
from fleet.writes.transfers import relocate

# Of the rows that a transaction can see, only its own have a writer still in progress.
WRITTEN_HERE = """
SELECT id FROM {table} WHERE id > %s AND pg_xact_status(
    ((pg_current_xact_id()::text::bigint >> 32 << 32) + xmin::text::bigint)::text::xid8
) = 'in progress' ORDER BY id"""


def take_turn() -> None:
    """Imports and undos run one at a time, so that they cannot deadlock over shared rows."""
    wait_for_turn("imports")


class NewRows:
    """Finds the catalogue rows that this transaction creates from now on."""

    def __init__(self) -> None:
        self._last = {m: m.objects.aggregate(last=Max("pk"))["last"] or 0 for m in catalogue()}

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
    removal = Removal(batch, counts)
    outdated = set(batch.report["model_ids"])
    for model in RECORD_MODELS:  # a vehicle may have been given another model since
        outdated.update(_records(model, batch).values_list("vehicle__model", flat=True).distinct())
    with acting(actor):
        removal.settings()
        for model in (*catalogue(), *RECORD_MODELS):
            if hasattr(model, "pgh_event_model"):
                moved |= _restore(model, batch, actor, counts)
        counts["records"] = sum(_records(m, batch).live().count() for m in RECORD_MODELS)
        removal.vehicles()
        reason = _("Import %(number)d was undone.") % {"number": batch.pk}
        for model in RECORD_MODELS:
            records = _records(model, batch)
            records.live().update(voided_at=timezone.now(), void_reason=reason, **_FORGOTTEN)
            records.exclude(fingerprint=None).update(**_FORGOTTEN)
        relocate(moved)
        removal.the_rest()
    # A component or a depot can be part of any model's results.
    only_records = not batch.made and not counts["restored"]
    models = VehicleModel.objects.filter(Q(pk__in=outdated) if only_records else Q())
    mark_changed(models.values_list("pk", flat=True))
    batch.state, batch.job, batch.undo_report = State.UNDONE, "", dict(counts)
    batch.save(update_fields=["state", "job", "undo_report"])
    happened("imports", "undone", [batch.pk])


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
