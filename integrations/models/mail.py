from django.db import models
from django.utils import timezone


class MailHold(models.Model):
    """While there is one, workers send no e-mail."""

    def __str__(self) -> str:
        return "hold on e-mail"


class Alert(models.Model):
    """A message for an administrator, kept until the mail server has taken it."""

    address = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.subject
