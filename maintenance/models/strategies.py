"""What people decide about a model: its service levels, and a strategy for each component."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.base import NOT_NEGATIVE, Versioned
from fleet.models.catalogue import POSITIVE, Component, VehicleModel
from maintenance.stats import strategy

USAGE = [*POSITIVE, MaxValueValidator(1_000_000_000)]
MONEY = [*NOT_NEGATIVE, MaxValueValidator(1_000_000_000_000)]


class Strategy(models.TextChoices):
    SCHEDULED = strategy.SCHEDULED, pgettext_lazy("strategy", "scheduled")
    ON_CONDITION = strategy.ON_CONDITION, pgettext_lazy("strategy", "on condition")
    BY_RELIABILITY = strategy.BY_RELIABILITY, pgettext_lazy("strategy", "by reliability")
    RUN_TO_FAILURE = strategy.RUN_TO_FAILURE, pgettext_lazy("strategy", "run to failure")


# The strategies under which a part goes at a set age.
BY_AGE = (strategy.SCHEDULED, strategy.BY_RELIABILITY)


class Criticality(models.TextChoices):
    LOW = "low", pgettext_lazy("criticality", "low")
    MEDIUM = "medium", pgettext_lazy("criticality", "medium")
    HIGH = "high", pgettext_lazy("criticality", "high")


class Rule(models.TextChoices):
    AGE = "age", _("Lowest cost per usage")
    CYCLE = "cycle", _("Lowest cost per overhaul cycle")
    RELIABILITY = "reliability", _("Required reliability")


class ServiceLevel(Versioned):
    """A planned service. A level with a longer period includes those with shorter ones."""

    model = models.ForeignKey(
        VehicleModel, models.CASCADE, related_name="service_levels", verbose_name=_("model")
    )
    code = models.CharField(_("service level"), max_length=100)
    period = models.FloatField(pgettext_lazy("of a service", "period"), validators=USAGE)
    # It is due at whichever of its periods ends first.
    period_hours = models.FloatField(_("or every, hours"), null=True, blank=True, validators=USAGE)
    period_months = models.PositiveIntegerField(
        _("or every, months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1200)],
    )
    labour_hours = models.FloatField(
        _("labour, hours"),
        null=True,
        blank=True,
        validators=[*NOT_NEGATIVE, MaxValueValidator(100_000)],
    )
    overhaul = models.BooleanField(_("this is the overhaul"), default=False)

    class Meta(Versioned.Meta):
        ordering = ["period", "pk"]
        verbose_name = _("service level")
        constraints = [
            models.UniqueConstraint("model", Lower("code"), name="service_level_once"),
            models.CheckConstraint(name="service_level_period", condition=Q(period__gt=0)),
        ]

    def __str__(self) -> str:
        return self.code


class Policy(Versioned):
    """How one component of one model is maintained. With no strategy it runs to failure."""

    model = models.ForeignKey(
        VehicleModel, models.CASCADE, related_name="policies", verbose_name=_("model")
    )
    component = models.ForeignKey(
        Component, models.CASCADE, related_name="policies", verbose_name=_("component")
    )
    strategy = models.CharField(_("strategy"), max_length=14, choices=Strategy, blank=True)
    criticality = models.CharField(_("criticality"), max_length=6, choices=Criticality, blank=True)
    # Only a person sets it. New data propose another, by `rule`, and never move it.
    interval = models.FloatField(_("interval"), null=True, blank=True, validators=USAGE)
    rule = models.CharField(_("rule"), max_length=11, choices=Rule, default=Rule.AGE)
    required_reliability = models.FloatField(
        _("required reliability"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.5), MaxValueValidator(0.9999)],
    )
    # Blank: learnt from the cards.
    damage_cost = models.FloatField(_("cost of damage"), null=True, blank=True, validators=MONEY)
    # The parts that were past `interval` when it was adopted: [vehicle, position, day, adopted].
    backlog = models.JSONField(default=list, db_default=[], blank=True, editable=False)

    class Meta(Versioned.Meta):
        verbose_name = _("strategy")
        constraints = [
            models.UniqueConstraint(name="policy_once", fields=["model", "component"]),
            models.CheckConstraint(name="policy_interval", condition=Q(interval__gt=0)),
            models.CheckConstraint(
                name="policy_by_age_has_interval",
                condition=~Q(strategy__in=BY_AGE) | Q(interval__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.component} · {self.model}"


class Decision(models.Model):
    """A strategy and its interval, from the moment someone chose them."""

    policy = models.ForeignKey(Policy, models.CASCADE, related_name="decisions")
    strategy = models.CharField(max_length=14, choices=Strategy, blank=True)
    interval = models.FloatField(null=True, blank=True)
    decided_at = models.DateTimeField(default=timezone.now)
    author = models.CharField(max_length=150, blank=True)

    class Meta:
        ordering = ["decided_at", "pk"]

    def __str__(self) -> str:
        return f"decision {self.pk}"


class SupplierOffer(Versioned):
    """A supplier's typed figures. What is left blank comes from the fleet's own records."""

    model = models.ForeignKey(
        VehicleModel, models.CASCADE, related_name="offers", verbose_name=_("model")
    )
    component = models.ForeignKey(
        Component, models.CASCADE, related_name="offers", verbose_name=_("component")
    )
    supplier = models.CharField(_("supplier"), max_length=200)
    preventive_cost = models.FloatField(
        _("cost of a preventive replacement"), null=True, blank=True, validators=MONEY
    )
    repair_cost = models.FloatField(
        _("cost of an emergency repair"), null=True, blank=True, validators=MONEY
    )
    mean_life = models.FloatField(_("mean life"), null=True, blank=True, validators=USAGE)
    life_deviation = models.FloatField(
        _("standard deviation of life"), null=True, blank=True, validators=USAGE
    )

    class Meta(Versioned.Meta):
        ordering = ["supplier"]
        verbose_name = _("supplier's offer")
        constraints = [
            models.UniqueConstraint("model", "component", Lower("supplier"), name="offer_once")
        ]

    def __str__(self) -> str:
        return self.supplier
