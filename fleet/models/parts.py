"""Parts with serial numbers. Where they are and how old they are is derived from the records."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.base import NOT_NEGATIVE, ScopedQuerySet, Versioned, with_history
from fleet.models.catalogue import Component, Unit, VehicleModel
from fleet.models.depots import Depot


class PartEventType(models.TextChoices):
    NEW = "new", pgettext_lazy("part event", "received new")
    USED = "used", pgettext_lazy("part event", "received used")
    SENT = "sent", pgettext_lazy("part event", "sent for repair")
    OVERHAULED = "overhauled", pgettext_lazy("part event", "overhauled or retreaded")
    MENDED = "mended", pgettext_lazy("part event", "mended, keeps its age")
    SCRAPPED = "scrapped", pgettext_lazy("part event", "scrapped")


ARRIVALS = (PartEventType.NEW.value, PartEventType.USED.value)


@with_history
class PartEvent(Versioned):
    """What happened to a part away from any vehicle. Its component and serial number name it."""

    component = models.ForeignKey(
        Component, models.PROTECT, related_name="+", verbose_name=_("component")
    )
    serial = models.CharField(_("serial number"), max_length=100)
    date = models.DateField(_("date"))
    event = models.CharField(
        pgettext_lazy("of a part", "event"), max_length=10, choices=PartEventType
    )
    # The depot that holds the part; with no supplier, it also did the work.
    depot = models.ForeignKey(Depot, models.PROTECT, related_name="+", verbose_name=_("depot"))
    supplier = models.CharField(_("supplier"), max_length=200, blank=True)
    lot = models.CharField(pgettext_lazy("of parts", "batch"), max_length=100, blank=True)
    # Of a used part, since new or since its last overhaul. Blank: unknown.
    age = models.FloatField(
        pgettext_lazy("of a part", "age"),
        null=True,
        blank=True,
        validators=[*NOT_NEGATIVE, MaxValueValidator(1_000_000_000)],
    )
    unit = models.CharField(_("unit"), max_length=2, choices=Unit, blank=True)
    cost = models.FloatField(_("cost"), null=True, blank=True)
    notes = models.TextField(_("notes"), max_length=10_000, blank=True)

    objects = ScopedQuerySet["PartEvent"].as_manager()

    class Meta(Versioned.Meta):
        ordering = ["date", "pk"]
        verbose_name = _("event of a part")
        constraints = [
            models.UniqueConstraint(
                Upper("serial"), "component", "date", "event", name="part_event_once"
            ),
            models.CheckConstraint(
                name="part_event_type", condition=Q(event__in=PartEventType.values)
            ),
        ]

    def __str__(self) -> str:
        return f"{self.serial}: {self.get_event_display()}"


class SharedParts(models.Model):
    """Parts of `model` have also run on `other`, so a change to either outdates both. Derived."""

    # The worker writes these from a snapshot, in which a model may have gone since.
    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="+", db_constraint=False)
    other = models.ForeignKey(VehicleModel, models.CASCADE, related_name="+", db_constraint=False)

    def __str__(self) -> str:
        return f"{self.model_id} and {self.other_id}"
