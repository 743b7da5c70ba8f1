from celery import shared_task

from integrations.common import journal
from integrations.webhooks import sending


@shared_task(name="integrations.webhooks")
def webhooks() -> None:
    """It returns at once, and so can use the queue in which nothing waits long."""
    sending.start_senders()


@shared_task(name="integrations.prune")
def prune() -> None:
    sending.prune()
    journal.prune()
