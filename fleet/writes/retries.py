"""Makes a POST safe to repeat, for senders whose records have no id of their own."""

import hashlib
import json

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.people import IdempotentRequest, Token
from fleet.writes.base import Origin, Outcome, Refused, Status
from fleet.writes.store import store


def store_posted(*, kind: str, rows: list[Row], token: Token, key: str = "") -> list[Outcome]:
    origin = Origin(actor=token, source=token.integration.name)
    if not key:
        return store(kind=kind, rows=rows, origin=origin)
    return _store_once(kind, rows, origin, token, key)


@transaction.atomic
def _store_once(
    kind: str, rows: list[Row], origin: Origin, token: Token, key: str
) -> list[Outcome]:
    sha256 = hashlib.sha256(json.dumps([kind, rows], sort_keys=True).encode()).hexdigest()
    # A racing retry waits here, on the unique key, until the first has committed or failed.
    request, new = IdempotentRequest.objects.get_or_create(
        integration=token.integration, key=key, defaults={"sha256": sha256, "record_ids": []}
    )
    if request.sha256 != sha256:
        errors = {"Idempotency-Key": _("This key was used for another request.")}
        raise Refused([Outcome(Status.CONFLICT, errors=errors)])
    if not new:
        return [Outcome(Status.UNCHANGED, pk) for pk in request.record_ids]
    outcomes = store(kind=kind, rows=rows, origin=origin)
    request.record_ids = [outcome.id for outcome in outcomes]
    request.save()
    return outcomes
