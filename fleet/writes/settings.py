"""Saving and removing the rows of small tables of settings."""

from collections.abc import Iterable

from django.db import transaction

from fleet.changes import mark_changed
from fleet.kinds.base import KINDS, Row
from fleet.models.catalogue import VehicleModel
from fleet.models.people import Actor
from fleet.writes.base import Origin
from fleet.writes.store import store


def put(*, kind: str, rows: Iterable[Row], actor: Actor) -> None:
    """Store the rows over those with the same codes, as a file's rows are."""
    store(kind=kind, rows=rows, origin=Origin(actor=actor, from_file=True))


@transaction.atomic
def remove(*, kind: str, pk: int, actor: Actor) -> None:
    """Delete a setting of one model, or of all where it names none."""
    for setting in KINDS[kind].visible(actor).filter(pk=pk):
        setting.delete()
        every = VehicleModel.objects.values_list("pk", flat=True)
        mark_changed([setting.model_id] if setting.model_id else every)
