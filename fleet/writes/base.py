"""Writers turn typed rows into stored ones. They are the only way in, for forms, REST and files."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from fleet.changes import mark_changed
from fleet.kinds.base import Kind, Row
from fleet.kinds.origin import Origin
from fleet.models.vehicles import Vehicle
from fleet.queries.statements import rows_of
from fleet.writes.authorship import acting
from fleet.writes.cleaning import Cleaner
from fleet.writes.lookup import Lookup
from fleet.writes.outcomes import Outcome, Refused, Stale, Status, refuse

__all__ = ["Origin", "Outcome", "Refused", "RowWriter", "Stale", "Status", "Writer", "refuse"]


class Writer:
    """Stores one kind in the caller's transaction: `store` chunk by chunk, then `finish`."""

    def __init__(self, kind: Kind, origin: Origin) -> None:
        self.kind = kind
        self.origin = origin
        self.clean = Cleaner(kind.file_columns if origin.from_file else kind.columns)
        self.find = Lookup(origin)
        # Models whose results the rows put out of date, and vehicles that the rows name.
        self.changed = self.find.changed
        self.vehicle_ids: set[int] = set()

    @property
    def created(self) -> Counter[str]:
        """How many vehicles, components, models and depots were made on the way."""
        return self.find.created

    def store(self, rows: Iterable[Row]) -> list[Outcome]:
        raise NotImplementedError

    def correct(self, instance: Any, changes: Row) -> None:
        raise NotImplementedError

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        """Mark results as out of date. The dates widen the window of the vehicles named."""
        if records_from:
            self._widen("records_from", "file_from", records_from, records_from__lte=records_from)
        if complete_to:
            self._widen("complete_to", "file_to", complete_to, complete_to__gte=complete_to)
        mark_changed(self.changed)

    def acting(self) -> Any:
        return acting(self.origin.actor, batch=self.origin.batch)

    def lock(self, name: str, part: str | None = None) -> None:
        """Make racing retries wait for each other, so that the second finds the first's rows.

        Writers that each take a `part` of the name go side by side, unless it is the same part.
        """
        whole = f"write {self.kind.name} {name}"
        lock = "pg_advisory_xact_lock{}(hashtextextended(%s, 0))"
        if part is None:
            rows_of(f"SELECT {lock.format('')}", [whole])
        else:
            rows_of(
                f"SELECT {lock.format('_shared')}, {lock.format('')}", [whole, f"{whole} {part}"]
            )

    def _widen(self, field: str, of_file: str, day: date, **wide_enough: date) -> None:
        vehicles = Vehicle.objects.filter(pk__in=self.vehicle_ids).exclude(**wide_enough)
        self.changed.update(vehicles.values_list("model_id", flat=True))
        with self.acting():
            vehicles.update(**{field: day, of_file: day})


class Conflict(ValidationError):
    """The row's code is stored with other content, and the origin may not overwrite it."""


class RowWriter(Writer):
    """For small tables, whose rows are found by their codes. A subclass gives `store_row`."""

    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.overwrite = origin.from_file
        # The row being corrected: its code may change.
        self.target: Any = None

    def store_row(self, row: Row) -> Outcome:
        """Store a cleaned row, or raise ValidationError. Add to `self.changed` what it outdates."""
        raise NotImplementedError

    def store(self, rows: Iterable[Row]) -> list[Outcome]:
        self.lock("")
        with self.acting():
            return [self._attempt(row) for row in rows]

    def correct(self, instance: Any, changes: Row) -> None:
        self.overwrite, self.target = True, instance
        stored = self.kind.row_of(instance)
        [outcome] = self.store([{name: stored[name] for name in self.clean.required} | changes])
        if outcome.errors:
            raise Refused([outcome])

    def upsert(self, existing: Any, row: Row, **resolved: Any) -> Outcome:
        """Create the row, or change `existing`. `resolved` replaces codes with what they name."""
        instance = self.assign(existing, row, **resolved)
        if instance is None:
            return Outcome(Status.UNCHANGED, (self.target or existing).pk)
        status = Status.CREATED if instance.pk is None else Status.UPDATED
        instance.save()
        return Outcome(status, instance.pk)

    def assign(self, existing: Any, row: Row, **resolved: Any) -> Any:
        """Return the instance with the row's values, unsaved; None if it has them all already."""
        if self.target is not None and existing is not None and existing.pk != self.target.pk:
            raise refuse(self.clean.required[0], _("This code is in use."))
        instance = self.target or existing or self.kind.model()
        differing = []
        for name, value in (row | resolved).items():
            column = self.clean.columns[name]
            attribute = column.attribute or name
            value = column.default if value is None else value
            # A code typed in another letter case finds the row; it does not rename it.
            if attribute == "code" and instance.pk and self.target is None:
                continue
            if instance.pk is None or getattr(instance, attribute) != value:
                differing.append(name)
                setattr(instance, attribute, value)
        if instance.pk and differing:
            self.allow_change(differing)
        return instance if differing else None

    def allow_change(self, names: list[str]) -> None:
        if not self.overwrite:
            raise Conflict(dict.fromkeys(names, _("It is stored already, with another value.")))

    def _attempt(self, row: Row) -> Outcome:
        try:
            cleaned = self.clean(row)
            with self.find.undone_on_error(), transaction.atomic():
                return self.store_row(cleaned)
        except ValidationError as error:
            outcome = Outcome.refused(error)
            if isinstance(error, Conflict):
                outcome.status = Status.CONFLICT
            return outcome
