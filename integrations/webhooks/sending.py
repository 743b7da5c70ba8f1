"""The worker's side. Each receiver has a thread of its own, so a dead one delays nothing else.

A delivery is marked only after its answer. One whose worker is killed is still due, and goes
again with the same id.
"""

import logging
import time
from datetime import timedelta
from threading import Thread

from django.db import Error, connection
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_noop

from fleet.queries.locks import claim
from integrations.common.sealing import unseal
from integrations.models.base import Pause
from integrations.models.webhooks import Delivery, Webhook
from integrations.webhooks.posting import post

logger = logging.getLogger(__name__)

# After each failed attempt, in seconds: nearly 25 hours in all.
WAITS = (5, 30, 120, 300, 900, 1800, *(3600 * hours for hours in (1, 2, 3, 4, 6, 8)))
KEPT = timedelta(days=30)
# A thread stays this long for more, which spares a stream of cards a connection for each.
LINGER_SECONDS = 0.5
UNREADABLE = gettext_noop(
    "The secret key of this installation has changed. Open the webhook, and give its address again."
)


def start_senders() -> list[Thread]:
    waiting = Webhook.objects.filter(Exists(_due().filter(webhook=OuterRef("pk"))))
    threads = []
    for pk in waiting.values_list("pk", flat=True):
        with claim(f"webhook {pk}") as idle:
            if idle:
                threads.append(Thread(target=_serve, args=[pk], daemon=True))
    for thread in threads:
        thread.start()
    return threads


def send_due(webhook_id: int) -> int:
    """Try each delivery that is due, the longest due first. Returns how many."""
    due = _due().filter(webhook=webhook_id).select_related("webhook").order_by("due_at", "pk")
    tried = 0
    while delivery := due.first():
        _attempt(delivery)
        tried += 1
    return tried


def prune() -> None:
    Delivery.objects.filter(created_at__lt=timezone.now() - KEPT).delete()


def _due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__lte=timezone.now(), webhook__paused="")


def _serve(webhook_id: int) -> None:
    try:
        with claim(f"webhook {webhook_id}") as ours:
            while ours and send_due(webhook_id):
                time.sleep(LINGER_SECONDS)
    except Error as error:
        logger.warning("Webhook %s has to wait for the database: %s", webhook_id, type(error))
    finally:
        connection.close()


def _attempt(delivery: Delivery) -> None:
    webhook = delivery.webhook
    url, secret = unseal(webhook.sealed_url), unseal(webhook.sealed_secret)
    answer = post(url, secret, str(delivery), delivery.body) if url else UNREADABLE
    now, delivered = timezone.now(), answer.isdecimal() and 200 <= int(answer) < 300
    finished = delivered or delivery.attempts >= len(WAITS)
    # If someone has asked for it again meanwhile, that stands.
    Delivery.objects.filter(pk=delivery.pk, due_at=delivery.due_at).update(
        attempts=delivery.attempts + 1,
        tried_at=now,
        delivered=delivered,
        answer=answer,
        due_at=None if finished else now + timedelta(seconds=WAITS[delivery.attempts]),
    )
    if answer == "410":  # by the specification, the receiver wants no more
        Webhook.objects.filter(pk=webhook.pk).update(paused=Pause.GONE)
