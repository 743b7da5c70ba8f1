"""Django's SMTP backend, which also notes what became of each message."""

from collections.abc import Sequence
from contextlib import closing, suppress
from smtplib import SMTPRecipientsRefused, SMTPResponseException

from celery import current_task
from django.core.mail import EmailMessage
from django.core.mail.backends import smtp
from django.db import Error, connections
from django.utils.translation import gettext_noop

from integrations.common import journal
from integrations.models.mail import MailHold

SENT = gettext_noop("The mail server took the message.")
NOT_SENT = gettext_noop("The message was not sent.")


class Held(OSError):
    """To a sender it is a failure like any other, so that it tries again later."""


class EmailBackend(smtp.EmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        # What a person asks for on a page, such as a new password, is never held.
        if current_task and MailHold.objects.exists():
            raise Held
        sent = 0
        for message in email_messages:
            try:
                taken = super().send_messages([message])
            except OSError as error:
                _note(message, NOT_SENT, self._cause(error))
                raise
            _note(message, SENT if taken else NOT_SENT, str(message.subject))
            sent += taken
        return sent

    def _cause(self, error: OSError) -> str:
        answer: tuple[object, ...] = (error,)
        if isinstance(error, SMTPRecipientsRefused):
            answer = next(iter(error.recipients.values()))
        elif isinstance(error, SMTPResponseException):
            answer = error.smtp_code, error.smtp_error
        text = " ".join(x.decode(errors="replace") if type(x) is bytes else str(x) for x in answer)
        return text.replace(self.password, "…") if self.password else text


def _note(message: EmailMessage, text: str, detail: str) -> None:
    """On a connection of its own, as a failure rolls the sender's transaction back."""
    with suppress(Error), closing(connections.create_connection("default")) as side:
        journal.note(journal.MAIL, ", ".join(message.to), text, detail, ok=text == SENT, using=side)
