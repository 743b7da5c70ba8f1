"""What people have done about early warnings. The warnings themselves are stored results."""

from django.conf import settings
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot


class Acknowledgement(models.Model):
    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="+")
    # Each is None for a warning about all of them together.
    component = models.ForeignKey(Component, models.CASCADE, null=True, related_name="+")
    depot = models.ForeignKey(Depot, models.CASCADE, null=True, related_name="+")
    # The recent failures that the person saw.
    failures = models.PositiveIntegerField()
    note = models.CharField(_("what is being done"), max_length=500, blank=True)
    author = models.CharField(max_length=150)
    created_at = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return f"{self.component or '*'} · {self.model}"


class Mailing(models.Model):
    """A digest that was sent, with the keys of what it told, so that nothing is told twice."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    topics = models.JSONField()
    sent_at = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return f"digest {self.pk}"
