"""Observation studies, and the vehicles enrolled in them."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from fleet.models.base import ScopedQuerySet, Versioned
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.vehicles import Vehicle
from reliability.stats.observation import MOST_FAILURES, Sizing, size_study

USAGE = [MinValueValidator(0.001), MaxValueValidator(1_000_000_000)]
COUNT = [MinValueValidator(1), MaxValueValidator(MOST_FAILURES)]


class Plan(models.TextChoices):
    NMT = "NMT", _("NMT: repair, and stop at a set usage")
    NMR = "NMr", _("NMr: repair, and stop at a number of failures")
    NRT = "NRT", _("NRT: replace, and stop at a set usage")
    NRR = "NRr", _("NRr: replace, and stop at a number of failures")
    NUT = "NUT", _("NUT: first failures only, and stop at a set usage")
    NUR = "NUr", _("NUr: first failures only, and stop at a number of them")
    NUZ = "NUz", _("NUz: first failures only, each vehicle to its own usage")
    NUN = "NUN", _("NUN: until every vehicle has failed once")


class Study(Versioned):
    name = models.CharField(_("name"), max_length=200)
    model = models.ForeignKey(
        VehicleModel, models.PROTECT, related_name="studies", verbose_name=_("model")
    )
    # None: the whole vehicle.
    components = models.ManyToManyField(
        Component, blank=True, related_name="studies", verbose_name=_("components")
    )
    plan = models.CharField(_("observation plan"), max_length=3, choices=Plan, default=Plan.NMT)
    error = models.FloatField(
        _("allowed error"),
        default=0.1,
        validators=[MinValueValidator(0.01), MaxValueValidator(0.5)],
    )
    confidence = models.FloatField(
        _("confidence"), default=0.9, validators=[MinValueValidator(0.6), MaxValueValidator(0.999)]
    )
    usage_per_failure = models.FloatField(_("expected usage per failure"), validators=USAGE)
    usage_per_year = models.FloatField(_("usage of one vehicle in a year"), validators=USAGE)
    # The planner's own N and r, in place of the computed ones.
    vehicles = models.PositiveIntegerField(
        _("number of vehicles"), null=True, blank=True, validators=COUNT
    )
    failures = models.PositiveIntegerField(
        _("number of failures"), null=True, blank=True, validators=COUNT
    )
    started_on = models.DateField(_("starts on"))
    stopped_on = models.DateField(_("stopped on"), null=True, blank=True)

    class Meta(Versioned.Meta):
        ordering = ["-started_on", "-pk"]
        verbose_name = _("observation study")
        constraints = [
            models.CheckConstraint(
                name="study_stops_later", condition=Q(stopped_on__gte=F("started_on"))
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def sizing(self) -> Sizing:
        return size_study(
            self.plan,
            error=self.error,
            confidence=self.confidence,
            usage_per_failure=self.usage_per_failure,
            usage_per_year=self.usage_per_year,
            vehicles=self.vehicles,
            failures=self.failures,
        )


class Enrolment(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="enrolments")
    vehicle = models.ForeignKey(Vehicle, models.CASCADE, related_name="+")
    enrolled_on = models.DateField(_("observed from"))
    # In the model's unit; only plan NUz gives each vehicle its own.
    usage_limit = models.FloatField(_("usage to observe"), null=True, blank=True, validators=USAGE)

    depot_paths = ("vehicle__depot",)
    objects = ScopedQuerySet["Enrolment"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(name="enrolled_once", fields=["study", "vehicle"])]

    def __str__(self) -> str:
        return f"{self.vehicle} · {self.study}"
