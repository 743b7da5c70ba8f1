"""Each part's last successes and errors."""

from typing import Any

from django.db import connection

from integrations.models.journal import Entry

FOLDERS, TRACKERS, SIGN_ON, MAIL = "folders", "trackers", "sign-on", "mail"
# Of successes and of errors each, so that neither pushes the other out.
KEPT = 200

NOTE = """INSERT INTO integrations_entry (part, subject, ok, text, detail, at, times)
VALUES (%s, %s, %s, %s, %s, clock_timestamp(), 1) ON CONFLICT (part, subject, text) DO UPDATE
SET at = excluded.at, detail = excluded.detail, times = integrations_entry.times + 1"""


def note(
    part: str, subject: object, text: str, detail: str = "", *, ok: bool, using: Any = connection
) -> None:
    """`text` is a sentence marked with gettext_noop."""
    with using.cursor() as cursor:
        cursor.execute(NOTE, [part, storable(str(subject), 255), ok, text, storable(detail, 2000)])


def storable(text: str, length: int) -> str:
    """PostgreSQL takes neither NUL nor half of a surrogate pair."""
    return text[:length].replace("\0", "").encode(errors="replace").decode()


def prune() -> None:
    for part, ok in Entry.objects.order_by().values_list("part", "ok").distinct():
        old = Entry.objects.filter(part=part, ok=ok).values("pk")[KEPT:]
        Entry.objects.filter(pk__in=old).delete()
