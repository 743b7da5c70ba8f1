"""A kind declares a table once. Import, REST, export and templates serve every kind."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from fleet.kinds.columns import Column, Type
from fleet.kinds.origin import Origin
from fleet.models.people import Actor

__all__ = ["KINDS", "Column", "Kind", "Row", "Type", "file_kinds", "kinds_in_order", "register"]

# Typed values by column name. An absent key is "not given"; None clears a value.
Row = dict[str, Any]


@dataclass(frozen=True)
class Kind:
    name: str
    label: Any
    model: Any
    columns: tuple[Column, ...]
    # A `fleet.writes.base.Writer`. Writers know their kinds, so this module cannot name them.
    writer_class: Callable[["Kind", Origin], Any]
    # Kinds load in rising order, so that what a row names is there before it.
    order: int = 100
    # REST has no such table: it serves these in a shape of their own, if at all.
    files_only: bool = False

    is_record = False

    @property
    def export_columns(self) -> tuple[Column, ...]:
        return self.columns

    @property
    def file_columns(self) -> tuple[Column, ...]:
        return self.export_columns

    def writer(self, origin: Origin) -> Any:
        return self.writer_class(self, origin)

    def visible(self, actor: Actor) -> QuerySet[Any]:
        rows = self.model.objects.select_related(*self._related)
        return rows.restrict(actor) if hasattr(rows, "restrict") else rows

    def by_ids(self, actor: Actor, ids: Collection[int]) -> dict[int, Any]:
        """Those of the rows that the actor may see."""
        return self.visible(actor).in_bulk(ids)

    def row_of(self, instance: Any) -> Row:
        return {column.name: self.value_of(instance, column) for column in self.columns}

    def value_of(self, instance: Any, column: Column) -> Any:
        value = getattr(instance, column.attribute or column.name)
        return getattr(value, "code", value)

    def export_rows(self, actor: Actor) -> Iterator[Row]:
        for instance in self.visible(actor).order_by("pk").iterator(chunk_size=2000):
            yield self.row_of(instance)

    @cached_property
    def _related(self) -> list[str]:
        fields = self.model._meta.concrete_fields
        return [f.name for f in fields if f.is_relation and hasattr(f.related_model, "code")]


KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> Kind:
    KINDS[kind.name] = kind
    return kind


def file_kinds() -> list[Kind]:
    """Every kind, in the order in which they import."""
    return sorted(KINDS.values(), key=lambda kind: (kind.order, kind.name))


def kinds_in_order() -> list[Kind]:
    """The kinds that are tables in REST too."""
    return [kind for kind in file_kinds() if not kind.files_only]
