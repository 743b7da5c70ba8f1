"""An engineer's say in which law describes a component."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models.base import Versioned, with_history
from fleet.models.catalogue import Component, VehicleModel
from reliability.stats.laws import ASSUMED_SHAPES, LAWS


def law_choices() -> list[tuple[str, str]]:
    return [(name, str(_(law.label))) for name, law in LAWS.items()]


@with_history
class LawChoice(Versioned):
    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="law_choices")
    component = models.ForeignKey(Component, models.CASCADE, related_name="law_choices")
    # Blank leaves the choice to AICc.
    law = models.CharField(_("law"), max_length=30, blank=True, choices=law_choices)
    # For the Weibull law that stands in while there are too few failures for a fit.
    assumed_shape = models.FloatField(
        _("assumed shape"),
        null=True,
        blank=True,
        validators=[MinValueValidator(ASSUMED_SHAPES[0]), MaxValueValidator(ASSUMED_SHAPES[1])],
    )

    class Meta(Versioned.Meta):
        constraints = [
            models.UniqueConstraint(name="law_choice_once", fields=["model", "component"])
        ]

    def __str__(self) -> str:
        return f"{self.component} · {self.model}"
