"""Parts with serial numbers. Where they are and how old they are is derived from the records."""

from typing import Any, Self

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.base import NOT_NEGATIVE, ScopedQuerySet, Versioned, with_history
from fleet.models.catalogue import Component, Unit, VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle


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


class PartState(models.TextChoices):
    FITTED = "fitted", pgettext_lazy("of a part", "fitted")
    SHELF = "shelf", pgettext_lazy("of a part", "on the shelf")
    REPAIR = "repair", pgettext_lazy("of a part", "in repair")
    # Nothing is known of it since.
    FAULTY = "faulty", pgettext_lazy("of a part", "taken off as faulty")
    SCRAPPED = "scrapped", pgettext_lazy("of a part", "scrapped")


class TrackedParts(ScopedQuerySet["TrackedPart"]):
    def once(self) -> Self:
        """Each model that could take a part lists it until it is fitted. Keep the fullest row."""
        same = TrackedPart.objects.filter(component=OuterRef("component"), key=OuterRef("key"))
        fuller = Q(stay_count__gt=OuterRef("stay_count"))
        earlier = Q(stay_count=OuterRef("stay_count"), model__lt=OuterRef("model"))
        return self.filter(~Exists(same.filter(fuller | earlier)))


# The worker writes derived rows from a snapshot, in which their targets may have gone since.
LOOSE: dict[str, Any] = {"related_name": "+", "db_constraint": False}


class TrackedPart(models.Model):
    """Where a numbered part is and has been. It is derived, by the model that last carried it."""

    model = models.ForeignKey(VehicleModel, models.CASCADE, **LOOSE)
    component = models.ForeignKey(Component, models.CASCADE, **LOOSE)
    serial = models.CharField(max_length=100)
    key = models.TextField()
    state = models.CharField(max_length=8, choices=PartState)
    since = models.DateField(null=True)
    # It is either on a vehicle or at a depot.
    vehicle = models.ForeignKey(Vehicle, models.CASCADE, null=True, **LOOSE)
    position = models.CharField(max_length=50, blank=True)
    depot = models.ForeignKey(Depot, models.CASCADE, null=True, **LOOSE)
    # Since new or since its last overhaul. Null: unknown.
    age = models.FloatField(null=True)
    unit = models.CharField(max_length=2, choices=Unit)
    overhauls = models.PositiveIntegerField()
    supplier = models.CharField(max_length=200, blank=True)
    # The supplier that last overhauled it.
    overhauler = models.CharField(max_length=200, blank=True)
    lot = models.CharField(max_length=100, blank=True)
    stay_count = models.PositiveIntegerField()
    stays = models.JSONField()
    # Of all the above, so that only the rows that have changed are written again.
    digest = models.CharField(max_length=16)

    depot_paths = ("vehicle__depot", "depot")
    objects = TrackedParts.as_manager()

    class Meta:
        indexes = [models.Index(name="tracked_part_key", fields=["key", "component"])]

    def __str__(self) -> str:
        return self.serial


class SharedParts(models.Model):
    """Parts of `model` have also run on `other`, so a change to either outdates both. Derived."""

    model = models.ForeignKey(VehicleModel, models.CASCADE, **LOOSE)
    other = models.ForeignKey(VehicleModel, models.CASCADE, **LOOSE)

    def __str__(self) -> str:
        return f"{self.model_id} and {self.other_id}"
