from django.db import models

from fleet.models.people import Integration
from fleet.models.records import Reading
from fleet.models.vehicles import Vehicle


class Device(models.Model):
    integration = models.ForeignKey(Integration, models.CASCADE, related_name="+", db_index=False)
    unique_id = models.CharField(max_length=128)
    name = models.CharField(max_length=128)
    vehicle = models.ForeignKey(Vehicle, models.SET_NULL, null=True, related_name="+")
    # Otherwise its name or unique id is looked for among the vehicles' codes.
    matched_by_hand = models.BooleanField(default=False)
    heard_at = models.DateTimeField(null=True)

    class Meta:
        ordering = [models.F("vehicle__key").asc(nulls_first=True), "name"]
        constraints = [
            models.UniqueConstraint(name="device_once", fields=["integration", "unique_id"])
        ]

    def __str__(self) -> str:
        return self.name or self.unique_id


class Track(models.Model):
    """What a vehicle's trackers have counted: see `integrations.trackers.counters`."""

    vehicle = models.OneToOneField(Vehicle, models.CASCADE, primary_key=True, related_name="+")
    counters = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"track of {self.vehicle_id}"


class Sample(models.Model):
    """The position that was kept for a day, in km and hours that run on across resets."""

    vehicle = models.ForeignKey(Vehicle, models.CASCADE, related_name="+", db_index=False)
    day = models.DateField()
    at = models.DateTimeField()
    distance = models.FloatField(null=True)
    hours = models.FloatField(null=True)
    # None where it was refused.
    reading = models.ForeignKey(Reading, models.SET_NULL, null=True, related_name="+")
    # The reading's values as the feed left them. With others, a person has corrected it.
    written = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(name="sample_once", fields=["vehicle", "day"])]

    def __str__(self) -> str:
        return f"sample of {self.vehicle_id} on {self.day}"
