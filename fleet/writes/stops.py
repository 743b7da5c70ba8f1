"""One stop of a vehicle may hold the cards of several components."""

import secrets

from django.db import transaction
from django.db.models import QuerySet

from fleet.models.people import Actor
from fleet.models.records import Failure
from fleet.writes.store import correct


def others_of_stop(card: Failure, actor: Actor) -> QuerySet[Failure]:
    cards = Failure.objects.restrict(actor).live().filter(vehicle=card.vehicle_id, stop=card.stop)
    return cards.exclude(pk=card.pk) if card.stop else cards.none()


@transaction.atomic
def name_stop(*, card: Failure, actor: Actor) -> str:
    """The name of a card's stop, which it is given when a second card first joins it."""
    if stop := Failure.objects.select_for_update(no_key=True).get(pk=card.pk).stop:
        return stop
    changes = {"stop": secrets.token_hex(6)}
    return correct(kind="failures", pk=card.pk, changes=changes, actor=actor).stop


@transaction.atomic
def close_stop(*, card: Failure, actor: Actor) -> None:
    """The vehicle is back in service, so the other open cards of its stop end when this one did."""
    for other in others_of_stop(card, actor).filter(open=True):
        changes = {"restored_at": card.restored_at, "open": False}
        correct(kind="failures", pk=other.pk, changes=changes, actor=actor)
