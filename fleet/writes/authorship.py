"""Who changed what, and when."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any

import pghistory
from django.db import models

from fleet.models.people import Actor

# Kept for the machinery; a change in them alone is nothing that a person did.
INTERNAL = {"version", "updated_at", "fingerprint", "received", "key", "local_time", "precision"}
INTERNAL |= {"remedy_given"}


@dataclass(frozen=True)
class FieldChange:
    field: str
    label: str
    before: Any
    after: Any


@dataclass(frozen=True)
class Revision:
    at: datetime
    author: str
    changes: list[FieldChange]


def author_of(actor: Actor) -> str:
    return "" if actor is None else str(actor)


def acting(actor: Actor, **extra: Any) -> AbstractContextManager[Any]:
    """Put the actor's name to every change made inside the block."""
    return pghistory.context(author=author_of(actor), **extra)


def revisions(instance: Any) -> list[Revision]:
    """The changes to a row, newest first."""
    events = list(instance.pgh_event_model.objects.filter(pgh_obj=instance.pk).order_by("pgh_id"))
    fields = [field for field in instance._meta.concrete_fields if field.name not in INTERNAL]
    found = []
    for before, after in pairwise([*events, instance]):
        changes = [
            FieldChange(
                field.name, str(field.verbose_name), _shown(before, field), _shown(after, field)
            )
            for field in fields
            if getattr(before, field.attname) != getattr(after, field.attname)
        ]
        if changes:
            author = (before.pgh_context or {}).get("author", "")
            found.append(Revision(before.pgh_created_at, author, changes))
    return found[::-1]


def _shown(row: models.Model, field: Any) -> Any:
    value = getattr(row, field.attname)
    if field.is_relation and value is not None:
        return field.related_model.objects.filter(pk=value).first()
    return dict(field.flatchoices).get(value, value) if field.choices else value
