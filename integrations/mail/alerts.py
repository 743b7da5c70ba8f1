"""Tells the administrators of something that has stopped."""

from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.utils import timezone, translation

from fleet.models.people import Role, User
from integrations.models.mail import Alert

RETRY, GIVE_UP = timedelta(minutes=10), timedelta(days=3)


def alert_administrators(write: Callable[[], tuple[str, str]]) -> None:
    """`write` gives the subject and the body, and is called in each reader's language."""
    readers = User.objects.filter(role=Role.ADMINISTRATOR, all_depots=True, is_active=True)
    for user in readers.exclude(email="") if settings.EMAIL_ENABLED else ():
        with translation.override(user.language or settings.LANGUAGE_CODE):
            subject, body = write()
        Alert.objects.create(address=user.email, subject=subject, body=body)


def send_alerts() -> None:
    now = timezone.now()
    due = Alert.objects.filter(due_at__lte=now)
    for alert in due.order_by("pk"):
        if alert.created_at < now - GIVE_UP:
            alert.delete()
        # Of two workers, only one finds it still due.
        elif due.filter(pk=alert.pk).update(due_at=now + RETRY):
            with suppress(OSError):  # the backend has noted it
                send_mail(alert.subject, alert.body, None, [alert.address])
                alert.delete()
