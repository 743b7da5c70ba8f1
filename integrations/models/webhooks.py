import uuid

from django.db import models
from django.db.models import Q
from django.utils import timezone

from fleet.models.vehicles import Vehicle
from integrations.models.base import Pausable


class Webhook(Pausable):
    # Only the scheme, host and port are ever shown: a path often holds a secret.
    origin = models.TextField()
    sealed_url = models.TextField()
    sealed_secret = models.TextField()
    # Such as "failure", for all of `failure.…`. Empty for everything, future events included.
    topics = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.origin} (#{self.pk})"


class Delivery(models.Model):
    """One event on its way to one receiver. A message only wakes a worker; this is the queue."""

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    message_id = models.UUIDField(default=uuid.uuid4)
    type = models.CharField(max_length=30)
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    # None once it is delivered or given up.
    due_at = models.DateTimeField(null=True, default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    tried_at = models.DateTimeField(null=True)
    delivered = models.BooleanField(default=False)
    # Of the last attempt: the HTTP status or, in English, why there was none.
    answer = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(
                name="delivery_due", fields=["webhook", "due_at"], condition=Q(due_at__isnull=False)
            )
        ]

    def __str__(self) -> str:
        return f"msg_{self.message_id.hex}"


class AnnouncedWork(models.Model):
    """A job of the plan for which `work.due` has been sent."""

    vehicle = models.ForeignKey(Vehicle, models.CASCADE, related_name="+", db_constraint=False)
    key = models.TextField()
    due_on = models.DateField()

    def __str__(self) -> str:
        return self.key
