"""What an engineer requires of a model, or of one of its components."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models.base import Versioned, with_history
from fleet.models.catalogue import POSITIVE, Component, VehicleModel


@with_history
class Norm(Versioned):
    model = models.ForeignKey(
        VehicleModel, models.CASCADE, related_name="norms", verbose_name=_("model")
    )
    # None for the whole vehicle. A component has only an MTBF.
    component = models.ForeignKey(
        Component,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("component"),
    )
    mtbf = models.FloatField(_("least MTBF"), null=True, blank=True, validators=POSITIVE)
    availability = models.FloatField(
        _("least operational availability"),
        null=True,
        blank=True,
        validators=[*POSITIVE, MaxValueValidator(1)],
    )
    cost_per_1000 = models.FloatField(
        _("greatest cost per 1,000 units of usage"), null=True, blank=True, validators=POSITIVE
    )

    class Meta(Versioned.Meta):
        verbose_name = _("norm")
        constraints = [
            models.UniqueConstraint(
                name="norm_once", fields=["model", "component"], nulls_distinct=False
            )
        ]

    def __str__(self) -> str:
        return f"{self.component or ''} · {self.model}"
