"""Finds the records that name serial numbers, whatever their letter case."""

from collections.abc import Collection
from typing import Any

from django.db.models import BooleanField, Q, QuerySet
from django.db.models.functions import Upper

from fleet.models.records import Action, Failure
from fleet.queries.arrays import among

SERIAL_COLUMNS = ("part_off", "part_on")


class _AnyOf(Upper):
    """One parameter however many there are. PostgreSQL folds both sides, by its own rules."""

    def __init__(self, column: str, serials: Collection[str]) -> None:
        super().__init__(column, output_field=BooleanField())
        self.serials = "\n".join(serials)

    def as_sql(self, *args: Any, **kwargs: Any) -> tuple[str, list[Any]]:  # type: ignore[override]
        sql, parameters = super().as_sql(*args, **kwargs)
        # In a subquery, or the planner would weigh each of thousands of numbers.
        numbers = "(SELECT string_to_array(UPPER(%s), E'\\n'))::text[]"
        return f"{sql} = ANY({numbers})", [*parameters, self.serials]


def naming(model: Any, serials: Collection[str]) -> QuerySet[Any]:
    """The live cards or actions that take off or fit any of these."""
    either = Q(pk__in=[])
    for column in SERIAL_COLUMNS:
        either |= Q(_AnyOf(column, serials)) & ~Q(**{column: ""})
    return model.objects.live().filter(either)


def carriers(
    serials: Collection[str], components: Collection[int] = (), *, besides: Collection[int] = ()
) -> dict[int, set[int]]:
    """By model, the vehicles whose records name these numbers, for these components or any."""
    found: dict[int, set[int]] = {}
    for table in (Failure, Action):
        records = naming(table, serials)
        records = records.filter(component__in=components) if components else records
        records = records.exclude(among("vehicle", besides)) if besides else records
        for model, vehicle in records.values_list("vehicle__model", "vehicle").distinct():
            found.setdefault(model, set()).add(vehicle)
    return found
