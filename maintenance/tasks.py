from celery import shared_task

from maintenance.decisions.mail import send_weekly
from maintenance.decisions.storing import refresh


@shared_task(name="maintenance.decisions")
def decisions() -> None:
    """Stock, acknowledgements and silent feeds change without any model's records changing."""
    refresh()


@shared_task(name="maintenance.weekly_mail")
def weekly_mail() -> None:
    send_weekly()
