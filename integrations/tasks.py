from celery import shared_task

from integrations.common import journal
from integrations.folders.watching import watch_folders
from integrations.mail.alerts import send_alerts
from integrations.trackers.readings import follow_dashboards
from integrations.webhooks import sending


@shared_task(name="integrations.webhooks")
def webhooks() -> None:
    """It returns at once, and so can use the queue in which nothing waits long."""
    sending.start_senders()


@shared_task(name="integrations.folders")
def folders() -> None:
    watch_folders()
    send_alerts()


@shared_task(name="integrations.trackers")
def trackers() -> None:
    follow_dashboards()


@shared_task(name="integrations.prune")
def prune() -> None:
    sending.prune()
    journal.prune()
