"""Stops and starts whatever acts by itself."""

from django.db import connection
from django.db.models import QuerySet

from fleet.models.people import User
from integrations.models.base import Pausable, Pause
from integrations.models.folders import Folder
from integrations.models.mail import Alert, MailHold
from integrations.models.webhooks import Webhook
from maintenance.models.decisions import WeeklyMail


def pause(row: Pausable, reason: str) -> None:
    """A blank reason resumes it."""
    row.paused = reason
    row.save(update_fields=["paused"])


def pause_after_restore() -> None:
    """A restored copy must not post to the original's receivers, take its files or mail its people.

    A backup of a release that had none of these tables is left as it is, until it is migrated.
    """
    if MailHold._meta.db_table not in connection.introspection.table_names():
        return
    for table in (Webhook, Folder):
        table.objects.filter(paused="").update(paused=Pause.RESTORED)
    senders: list[QuerySet] = [
        User.objects.filter(digest=True),
        WeeklyMail.objects.all(),
        Alert.objects.all(),
    ]
    if any(rows.exists() for rows in senders) and not MailHold.objects.exists():
        MailHold.objects.create()
