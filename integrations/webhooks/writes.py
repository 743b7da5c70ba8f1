"""Subscriptions, and the events that are queued for them."""

import json
import secrets
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from fleet.changes import wake
from fleet.queries.prepared import fetch
from fleet.ui.formats import translated
from integrations.common.sealing import seal, unseal
from integrations.models.webhooks import Delivery, Webhook
from integrations.webhooks.addresses import BadAddress, Target


def save_webhook(*, webhook: Webhook, url: str, new_secret: bool = False) -> str:
    """A blank `url` keeps the address. Returns the signing secret if it is new, or else blank."""
    if url or not webhook.sealed_url:
        try:
            target = Target.parse(url)
            with suppress(OSError):  # the name may exist later, and is checked at each attempt
                target.resolve()
        except BadAddress as error:
            raise ValidationError(translated(str(error))) from error
        webhook.origin, webhook.sealed_url = f"{target.scheme}://{target.authority}", seal(url)
    secret = ""
    if new_secret or not unseal(webhook.sealed_secret):
        secret = f"whsec_{b64encode(secrets.token_bytes(32)).decode()}"
        webhook.sealed_secret = seal(secret)
    webhook.save()
    return secret


def subscribers(event: str) -> list[Webhook]:
    """Paused ones too: their events wait for them."""
    topic = event.partition(".")[0]
    return [each for each in fetch(Webhook) if not each.topics or topic in each.topics]


def emit(event: str, describe: Callable[[], Iterable[dict[str, Any]]]) -> None:
    """Queue, in the caller's transaction, an event for each item that `describe` gives.

    It is not called unless somebody listens.
    """
    if webhooks := subscribers(event):
        queue(webhooks, event, describe)


def queue(
    webhooks: Sequence[Webhook], event: str, describe: Callable[[], Iterable[dict[str, Any]]]
) -> None:
    # The lock keeps a webhook from being removed under the change, which would then fail.
    there = Webhook.objects.raw(
        "SELECT id, language FROM integrations_webhook WHERE id = ANY(%s) FOR KEY SHARE",
        [[webhook.pk for webhook in webhooks]],
    )
    head = {"type": event, "timestamp": timezone.now()}
    deliveries = []
    for webhook in there:
        with translation.override(webhook.language):
            deliveries += [
                Delivery(
                    webhook=webhook,
                    type=event,
                    body=json.dumps(head | {"data": data}, cls=DjangoJSONEncoder),
                )
                for data in describe()
            ]
    if Delivery.objects.bulk_create(deliveries, batch_size=1000):
        wake_senders()


def send_again(*, deliveries: QuerySet[Delivery]) -> None:
    """Each keeps its id, and gets a whole day of retries."""
    deliveries.update(due_at=timezone.now(), attempts=0, delivered=False)
    wake_senders()


def wake_senders() -> None:
    transaction.on_commit(lambda: wake("integrations.webhooks", queue="fresh"))
