from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models.base import ScopedQuerySet
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle


class FindingKind(models.TextChoices):
    METER_SET_ASIDE = "meter_set_aside", _("Doubtful meter value, set aside")
    METER_DISAGREES = "meter_disagrees", _("Meter value disagrees with its date")
    DUPLICATE = "duplicate", _("Possible duplicate")
    ZERO_AGE = "zero_age", _("Failure at age 0")
    NO_COMPONENT = "no_component", _("Card with no component")
    NO_POSITION = "no_position", _("Card with no position")
    NO_RECENT_READING = "no_recent_reading", _("No recent reading")
    STRAY_DATE = "stray_date", _("Date far from all the others")
    HOURS_SET_ASIDE = "hours_set_aside", _("Doubtful hour meter value, set aside")
    HOURS_DISAGREE = "hours_disagree", _("Hour meter value disagrees with its date")
    PART_OFF = "part_off", _("Part taken off where it was not fitted")
    PART_ON = "part_on", _("Part fitted that was elsewhere")


class Finding(models.Model):
    """An entry of the review queue. It is derived: the worker writes it, and can rebuild it."""

    kind = models.CharField(max_length=20, choices=FindingKind)
    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="findings")
    vehicle = models.ForeignKey(Vehicle, models.CASCADE, related_name="findings")
    depot = models.ForeignKey(Depot, models.CASCADE, related_name="findings")
    # The record in question, such as ("failures", 17); none where it is about the vehicle.
    record_kind = models.CharField(max_length=20, blank=True)
    record_id = models.BigIntegerField(null=True)
    date = models.DateTimeField(null=True)
    detail = models.JSONField(default=dict)

    objects = ScopedQuerySet["Finding"].as_manager()

    def __str__(self) -> str:
        return self.get_kind_display()
