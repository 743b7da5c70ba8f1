"""Seasons of remote work, the plan that the worker derives, and the links to its calendar."""

from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower, Now
from django.utils.translation import gettext_lazy as _

from fleet.models.base import ScopedQuerySet, Versioned
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from maintenance.models.strategies import Strategy


class Season(Versioned):
    """A time when vehicles work far from the workshop."""

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+", verbose_name=_("depot"))
    name = models.CharField(_("name"), max_length=200)
    # Blank: all of the depot's vehicles.
    model = models.ForeignKey(
        VehicleModel, models.CASCADE, null=True, blank=True, verbose_name=_("model")
    )
    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))
    margin_days = models.PositiveIntegerField(
        _("margin, days"), default=14, validators=[MaxValueValidator(365)]
    )

    depot_paths = ("depot",)
    objects = ScopedQuerySet["Season"].as_manager()

    class Meta(Versioned.Meta):
        ordering = ["starts_on", "pk"]
        verbose_name = _("season of remote work")
        constraints = [
            models.UniqueConstraint("depot", Lower("name"), name="season_once"),
            models.CheckConstraint(name="season_order", condition=Q(ends_on__gte=F("starts_on"))),
        ]

    def __str__(self) -> str:
        return self.name


class PlannedWork(models.Model):
    """The next replacement of a part or, with no component, a service. It is derived.

    The jobs of one vehicle that share `planned_on` are a visit. Usage is in the model's unit.
    """

    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="+")
    # The worker writes these from a snapshot, in which a vehicle or component may have gone since.
    vehicle = models.ForeignKey(Vehicle, models.CASCADE, related_name="+", db_constraint=False)
    component = models.ForeignKey(
        Component, models.CASCADE, null=True, related_name="+", db_constraint=False
    )
    position = models.CharField(max_length=50, blank=True)
    # The service that this is, or that this replacement joins.
    level = models.CharField(max_length=100, blank=True)
    strategy = models.CharField(max_length=14, choices=Strategy, blank=True)
    interval = models.FloatField(null=True)
    # Of `interval` and `age`, where it is not the model's; "mo" for a service due by the months.
    unit = models.CharField(max_length=2, blank=True)
    # The part's present age; where that is unknown, the least that it can be.
    age = models.FloatField(null=True)
    age_known = models.BooleanField(default=True)
    parameter = models.CharField(max_length=200, blank=True)
    season = models.CharField(max_length=200, blank=True)
    usage = models.FloatField()
    due_usage = models.FloatField()
    due_on = models.DateField()
    planned_usage = models.FloatField()
    planned_on = models.DateField()
    overdue = models.BooleanField()
    labour_hours = models.FloatField(null=True)

    depot_paths = ("vehicle__depot",)
    objects = ScopedQuerySet["PlannedWork"].as_manager()

    class Meta:
        ordering = ["-overdue", "planned_on", "vehicle_id", "due_on", "pk"]
        indexes = [models.Index(name="planned_work_order", fields=["-overdue", "planned_on"])]

    def __str__(self) -> str:
        return f"{self.vehicle}: {self.component or self.level}"

    @property
    def key(self) -> str:
        """Names the job within its vehicle's visit. Its id changes each time the plan is made."""
        return f"{self.component_id}/{self.position}" if self.component_id else f"/{self.level}"


class CalendarLink(models.Model):
    """The secret by which a calendar program reads one person's plan; only its hash is kept."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    sha256 = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return f"calendar of {self.user}"
