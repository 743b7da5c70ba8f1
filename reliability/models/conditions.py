"""What is known of operating conditions beyond the vehicles' own records."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.models.base import ScopedQuerySet, Versioned, with_history
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot

COLDEST, HOTTEST = -70, 50
LEAST_FACTOR, GREATEST_FACTOR = 0.01, 100


class Condition(models.TextChoices):
    ROAD_CLASS = "road_class", _("Road class")
    CLIMATE = "climate", _("Climate")
    LOAD = "load", _("Vehicle load")
    SEASON = "season", _("Season")
    TEMPERATURE = "temperature", _("Temperature")


@with_history
class MonthlyTemperature(Versioned):
    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+", verbose_name=_("depot"))
    month = models.DateField(_("month"))
    temperature = models.FloatField(
        _("mean temperature, °C"),
        validators=[MinValueValidator(COLDEST), MaxValueValidator(HOTTEST)],
    )

    objects = ScopedQuerySet["MonthlyTemperature"].as_manager()

    class Meta(Versioned.Meta):
        verbose_name = _("monthly temperature")
        constraints = [
            models.UniqueConstraint(name="temperature_once", fields=["depot", "month"]),
            models.CheckConstraint(name="temperature_month", condition=Q(month__day=1)),
        ]

    def __str__(self) -> str:
        return f"{self.depot} {self.month:%Y-%m}"


class ConditionFactor(models.Model):
    """A life factor that an engineer sets in place of the fitted one, or a chosen reference."""

    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="+")
    condition = models.CharField(max_length=11, choices=Condition)
    level = models.CharField(max_length=50)
    factor = models.FloatField(
        _("life factor"),
        validators=[MinValueValidator(LEAST_FACTOR), MaxValueValidator(GREATEST_FACTOR)],
    )
    reference = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="factor_once", fields=["model", "condition", "level"]),
            models.UniqueConstraint(
                name="one_reference", fields=["model", "condition"], condition=Q(reference=True)
            ),
            models.CheckConstraint(name="factor_positive", condition=Q(factor__gt=0)),
        ]

    def __str__(self) -> str:
        return f"{self.level}: {self.factor:g}"
