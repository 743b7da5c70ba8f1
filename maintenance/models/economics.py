"""What each vehicle costs, and whether to keep it. It is derived."""

from django.db import models

from fleet.models.base import ScopedQuerySet
from fleet.models.catalogue import VehicleModel
from fleet.models.vehicles import Vehicle


class VehicleCost(models.Model):
    """A figure that its records cannot give is null. "Year" is the model's last 12 months."""

    # The worker writes these from a snapshot, in which a vehicle may have gone since.
    vehicle = models.OneToOneField(
        Vehicle, models.CASCADE, primary_key=True, related_name="costs", db_constraint=False
    )
    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="+")
    spend_year = models.FloatField(null=True)
    spend_life = models.FloatField(null=True)
    # Of one unit of the model's usage.
    per_usage = models.FloatField(null=True)
    # The year's spend, or failures where there are no costs, over those of the year before, less 1.
    trend = models.FloatField(null=True)
    failures_year = models.PositiveIntegerField()
    # Among the model's vehicles in service; 1 is the costliest.
    rank = models.PositiveIntegerField(null=True)

    replace = models.BooleanField(null=True)
    age = models.FloatField(null=True)
    # Its next year: running cost, and the resale value and interest lost.
    running = models.FloatField(null=True)
    capital = models.FloatField(null=True)
    # The least that a year costs if it is kept, and what a year of a new one costs at its work.
    keep_cost = models.FloatField(null=True)
    new_cost = models.FloatField(null=True)
    # Bounds on keep_cost − new_cost.
    lower = models.FloatField(null=True)
    upper = models.FloatField(null=True)
    # Whole years from now until it should go, and what it will then fetch.
    replace_in = models.PositiveSmallIntegerField(null=True)
    resale = models.FloatField(null=True)

    depot_paths = ("vehicle__depot",)
    objects = ScopedQuerySet["VehicleCost"].as_manager()

    def __str__(self) -> str:
        return f"costs of {self.vehicle}"

    @property
    def excess(self) -> dict[str, float | None] | None:
        """What keeping it costs a year beyond replacing it, as an ESTIMATE."""
        if self.keep_cost is None or self.new_cost is None:
            return None
        return {"value": self.keep_cost - self.new_cost, "lower": self.lower, "upper": self.upper}
