"""How the wear of a parameter is projected, where the defaults will not do."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from fleet.models.catalogue import Parameter


class Method(models.TextChoices):
    MEAN_SLOPE = "mean_slope", _("Mean of the slopes between measurements")
    LEAST_SQUARES = "least_squares", _("Least squares, for unevenly spaced measurements")
    POWER = "power", _("Power law, for wear that speeds up")


class WearRule(models.Model):
    parameter = models.OneToOneField(Parameter, models.CASCADE, related_name="wear_rule")
    method = models.CharField(_("trend"), max_length=20, choices=Method, default=Method.MEAN_SLOPE)
    # The accepted risk of passing the limit unnoticed between two inspections.
    risk = models.FloatField(
        default=0.05, validators=[MinValueValidator(0.001), MaxValueValidator(0.4)]
    )
    # The last share of the allowed wear: a part found within it is noticed.
    warning_zone = models.FloatField(
        default=0.25, validators=[MinValueValidator(0.01), MaxValueValidator(1)]
    )

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="wear_rule_ranges",
                condition=Q(
                    method__in=Method.values,
                    risk__range=(0.001, 0.4),
                    warning_zone__range=(0.01, 1),
                ),
            )
        ]

    def __str__(self) -> str:
        return self.get_method_display()
