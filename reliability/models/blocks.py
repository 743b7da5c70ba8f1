"""What an engineer says of a model's block diagram. With no row, a component is in series."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.models.catalogue import Component, VehicleModel


class Block(models.Model):
    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="blocks")
    component = models.ForeignKey(Component, models.CASCADE, related_name="+")
    # How many of its positions, and of the components under it, must work. None is all of them.
    positions_needed = models.PositiveSmallIntegerField(
        _("positions that must work"), null=True, blank=True
    )
    children_needed = models.PositiveSmallIntegerField(
        _("parts that must work"), null=True, blank=True
    )
    # These stand in while the records are too few: {"law": "weibull", "shape": …, "scale": …}.
    law = models.JSONField(_("law"), null=True, blank=True)
    down_hours = models.FloatField(_("hours out of action after a failure"), null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="block_once", fields=["model", "component"]),
            models.CheckConstraint(
                name="block_positive",
                condition=Q(positions_needed__gte=1, children_needed__gte=1, down_hours__gt=0),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.component} · {self.model}"
