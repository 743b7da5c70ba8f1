"""A row shows the codes of the rows that it names, so a new code is a new version of it too."""

from contextlib import nullcontext
from typing import Any

import pgtrigger
from django.db.models import F

from fleet.kinds.base import KINDS
from fleet.models.base import Versioned
from fleet.models.catalogue import Component, VehicleModel


def as_others_show(instance: Any) -> tuple[object, ...]:
    """A depot's zone counts, since its records give their times in it."""
    return getattr(instance, "code", None), getattr(instance, "time_zone", None)


def renew_those_naming(instance: Any) -> None:
    tables = {kind.model for kind in KINDS.values() if issubclass(kind.model, Versioned)}
    paths = [
        (relation.related_model, relation.field.name)
        for relation in instance._meta.get_fields(include_hidden=True)
        if relation.one_to_many and relation.related_model in tables
    ]
    if isinstance(instance, VehicleModel):
        paths.append((Component, "fitments__model"))
    for table, path in paths:
        # Nothing in these rows changes, so their history needs no copy of them.
        copying = f"{table._meta.label}:update_update"
        with pgtrigger.ignore(copying) if hasattr(table, "pgh_event_model") else nullcontext():
            table.objects.filter(**{path: instance}).update(version=F("version") + 1)
