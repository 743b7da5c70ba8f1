"""The register of measures taken to make a part last longer."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.base import Versioned, with_history
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot

MONEY = [MinValueValidator(0), MaxValueValidator(1e13)]


class MeasureKind(models.TextChoices):
    MODIFICATION = "modification", pgettext_lazy("kind of measure", "modification")
    SUPPLIER = "supplier", pgettext_lazy("kind of measure", "new supplier")
    REPAIR_METHOD = "repair_method", pgettext_lazy("kind of measure", "new repair method")
    OTHER = "other", pgettext_lazy("kind of measure", "other")


@with_history
class Measure(Versioned):
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(
        pgettext_lazy("of a measure", "kind"),
        max_length=13,
        choices=MeasureKind,
        default=MeasureKind.MODIFICATION,
    )
    model = models.ForeignKey(
        VehicleModel, models.PROTECT, related_name="measures", verbose_name=_("model")
    )
    component = models.ForeignKey(
        Component, models.PROTECT, related_name="measures", verbose_name=_("component")
    )
    started_on = models.DateField(
        _("in force from"), help_text=_("Parts fitted on or after this day count as “after”.")
    )
    depot = models.ForeignKey(
        Depot,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("depot"),
        help_text=_("Leave empty if the measure applies to the whole fleet."),
    )
    only_modified = models.BooleanField(
        _("only on modified vehicles"),
        default=False,
        help_text=_("A vehicle counts as “after” from its recorded modification of this part."),
    )
    supplier = models.CharField(
        _("supplier"),
        max_length=200,
        blank=True,
        help_text=_("If given, only this supplier’s parts count as “after”."),
    )
    cost = models.FloatField(_("cost of the measure"), default=0, validators=MONEY)
    cost_per_failure = models.FloatField(
        _("cost of a failure"),
        null=True,
        blank=True,
        validators=MONEY,
        help_text=_("Leave empty to use the component’s, or else the mean cost on its cards."),
    )
    notes = models.TextField(_("notes"), max_length=10_000, blank=True)

    class Meta(Versioned.Meta):
        ordering = ["-started_on", "-pk"]
        verbose_name = _("measure")
        constraints = [
            models.UniqueConstraint("model", "component", Lower("name"), name="measure_once")
        ]

    def __str__(self) -> str:
        return self.name
