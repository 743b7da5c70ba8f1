"""Deletes the catalogue rows that an undone import created, unless they have come into use."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import pgtrigger
from django.db import IntegrityError, connection, transaction
from django.db.models import Q, QuerySet

from fleet.kinds.base import file_kinds
from fleet.models.catalogue import Component, FailureMode, Fitment, Parameter, VehicleModel
from fleet.models.depots import Depot
from fleet.models.imports import Import, State
from fleet.models.records import RECORD_MODELS, Action, Failure, Measurement
from fleet.models.vehicles import Vehicle

# What records name, each before what it refers to. The rest of the catalogue is settings.
NAMED = (FailureMode, Fitment, Parameter, Component, Vehicle, VehicleModel, Depot)


def catalogue() -> list[Any]:
    """The tables whose rows are not records, those that others refer to first."""
    listed = [kind.model for kind in file_kinds() if kind.model not in RECORD_MODELS]
    return [*dict.fromkeys(listed), Fitment, FailureMode]


class Pruner:
    """Deletes rows of the catalogue that nothing uses."""

    def __init__(self) -> None:
        self.tables = catalogue()

    def delete_unused(self, row: Any) -> bool:
        if any(users.exists() for users in self._users_of(row)):
            return False
        try:
            row.delete()
        except IntegrityError:  # Django's ProtectedError, raised before anything is deleted
            return False
        return True

    def _users_of(self, row: Any) -> Iterator[QuerySet[Any]]:
        """What needs the row, though no foreign key protects it."""
        for rows, field in self._dependants(type(row)):
            yield rows.filter(**{field: row})
        if isinstance(row, FailureMode):
            yield Failure.objects.live().filter(component=row.component_id, mode__iexact=row.name)
        if isinstance(row, Fitment):
            named = Q(component=row.component_id) | Q(component__parent=row.component_id)
            for model in (Failure, Action, Measurement):
                yield model.objects.live().filter(named, vehicle__model=row.model_id)
            for table in self.tables:
                if table not in NAMED and hasattr(table, "model") and hasattr(table, "component"):
                    yield table.objects.filter(model=row.model_id, component=row.component_id)

    def _dependants(self, model: Any) -> Iterator[tuple[QuerySet[Any], str]]:
        """What people have entered that would go with the model's rows, and its field for them."""
        for relation in model._meta.get_fields(include_hidden=True):
            table = relation.related_model
            if not (relation.one_to_many or (relation.one_to_one and not relation.concrete)):
                continue
            # A link table, such as that of users' depots, is part of the table that declares it.
            if table in self.tables or table._meta.auto_created not in (False, model):
                yield table.objects.exclude(pk__in=self._noted(table)), relation.field.name

    def _noted(self, table: Any) -> list[int]:
        """Rows that do not count as a use."""
        return []


class Removal(Pruner):
    """Call `settings`, `vehicles` and `the_rest` in turn. They count rows as removed or kept."""

    def __init__(self, batch: Import, counts: Counter[str]) -> None:
        super().__init__()
        self.batch, self.counts = batch, counts
        # A changed strategy stays as it is, and so must the decision that was noted along with it.
        held = {group["kind"] for group in batch.report["groups"]}
        self.on_the_way = {k.model for k in file_kinds() if k.files_only and k.name not in held}

    def settings(self) -> None:
        for model in reversed(self.tables):
            if model not in NAMED and model not in self.on_the_way:
                rows = model.objects.all()
                if hasattr(model, "version"):
                    rows = rows.exclude(version__gt=1, updated_at__gt=self.batch.finished_at)
                self._remove(rows)

    def vehicles(self) -> None:
        """A vehicle that holds nothing but undone rows goes, and those rows with it.

        This is the one case where records are deleted: were they only voided, a vehicle created
        with the wrong unit, or from the wrong column, would stay for good.
        """
        earlier = Import.objects.filter(state=State.UNDONE).values_list("pk", flat=True)
        undone = [self.batch.pk, *earlier]
        made = set(Vehicle.objects.filter(batch=self.batch.pk).values_list("pk", flat=True))
        empty = set(made)
        for rows, field in self._dependants(Vehicle):
            empty -= set(rows.values_list(field, flat=True))
        for model in RECORD_MODELS:
            records = model.objects.filter(vehicle__in=made)
            empty -= set(
                records.exclude(batch__in=undone).values_list("vehicle", flat=True).distinct()
            )
            for relation in model._meta.related_objects:
                # Such as a photograph that someone has added to a card.
                if relation.related_model is not model and getattr(
                    relation.field, "db_constraint", False
                ):
                    used = records.filter(**{f"{relation.name}__isnull": False})
                    empty -= set(used.values_list("vehicle", flat=True))
        if empty and not _delete_vehicles(empty):
            empty = {pk for pk in empty if _delete_vehicles([pk])}
        self.counts["removed"] += len(empty)
        self.counts["kept"] += len(made - empty)

    def the_rest(self) -> None:
        for model in NAMED:
            if model is not Vehicle:
                self._remove(model.objects.all())

    def _made(self, model: Any) -> list[int]:
        return self.batch.made.get(model._meta.label, [])

    def _remove(self, candidates: QuerySet[Any]) -> None:
        model, made = candidates.model, self._made(candidates.model)
        rows = candidates.filter(pk__in=made)
        # A parent can go only after its parts, whichever came first in the file.
        while sum(self.delete_unused(row) for row in rows.all()) and model is Component:
            pass
        if model not in (Fitment, FailureMode):
            kept = model.objects.filter(pk__in=made).count()
            self.counts["kept"] += kept
            self.counts["removed"] += len(made) - kept

    def _noted(self, table: Any) -> list[int]:
        return self._made(table) if table in self.on_the_way else []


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
