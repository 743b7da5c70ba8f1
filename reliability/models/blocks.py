"""What an engineer says of a model's block diagram. With no row, a component is in series."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.models.base import Versioned, with_history
from fleet.models.catalogue import POSITIVE, Component, VehicleModel

COUNT = [MinValueValidator(1), MaxValueValidator(1000)]


@with_history
class Block(Versioned):
    model = models.ForeignKey(
        VehicleModel, models.CASCADE, related_name="blocks", verbose_name=_("model")
    )
    component = models.ForeignKey(
        Component, models.CASCADE, related_name="+", verbose_name=_("component")
    )
    # How many of its positions, and of the components directly under it, must work. None is all.
    positions_needed = models.PositiveSmallIntegerField(
        _("positions that must work"), null=True, blank=True, validators=COUNT
    )
    parts_needed = models.PositiveSmallIntegerField(
        _("parts that must work"), null=True, blank=True, validators=COUNT
    )
    down_hours = models.FloatField(
        _("working hours until it is repaired"),
        null=True,
        blank=True,
        validators=[*POSITIVE, MaxValueValidator(100_000)],
    )
    # A Weibull law that stands in while the component's own failures are too few.
    mean_life = models.FloatField(
        _("mean life"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1e12)],
    )
    shape = models.FloatField(
        _("Weibull shape"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.3), MaxValueValidator(20)],
    )

    class Meta(Versioned.Meta):
        verbose_name = _("block")
        constraints = [
            models.UniqueConstraint(name="block_once", fields=["model", "component"]),
            models.CheckConstraint(
                name="block_positive",
                condition=Q(positions_needed__gte=1, parts_needed__gte=1, mean_life__gt=0),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.component} · {self.model}"
