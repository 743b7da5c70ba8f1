"""Vehicle models and the component tree. All depots share them."""

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from fleet.models.base import NOT_NEGATIVE, Coded, Versioned, with_history

POSITIVE = [MinValueValidator(0.001)]
SHARE = [*NOT_NEGATIVE, MaxValueValidator(1)]


class Unit(models.TextChoices):
    KM = "km", _("km")
    MILES = "mi", _("miles")
    HOURS = "h", _("hours")
    DAYS = "d", _("days")


def convertible(one: str, other: str) -> bool:
    """Distance, hours and days are never pooled; km and miles are converted."""
    return one == other or {one, other} == {Unit.KM, Unit.MILES}


@with_history
class VehicleModel(Coded):
    name = models.CharField(_("name"), max_length=200, blank=True)
    unit = models.CharField(_("unit"), max_length=2, choices=Unit, default=Unit.KM)
    normative_life = models.FloatField(
        _("normative life"), null=True, blank=True, validators=POSITIVE
    )
    mean_speed = models.FloatField(_("mean speed"), null=True, blank=True, validators=POSITIVE)
    hours_per_day = models.FloatField(
        _("working hours a day"),
        null=True,
        blank=True,
        validators=[*POSITIVE, MaxValueValidator(24)],
    )
    warranty_usage = models.FloatField(
        _("warranty usage"), null=True, blank=True, validators=POSITIVE
    )
    warranty_months = models.PositiveIntegerField(
        _("warranty months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1200)],
    )
    all_listed = models.BooleanField(
        _("no vehicle of it is missing"), default=False, db_default=False
    )
    price = models.FloatField(
        _("price of a new one"),
        null=True,
        blank=True,
        validators=[*POSITIVE, MaxValueValidator(1e13)],
    )
    resale_loss = models.FloatField(
        _("share of its value lost each year"), null=True, blank=True, validators=SHARE
    )
    interest_rate = models.FloatField(
        _("interest a year, as a share"), null=True, blank=True, validators=SHARE
    )
    downtime_cost = models.FloatField(
        _("cost of an hour out of service"),
        null=True,
        blank=True,
        validators=[*NOT_NEGATIVE, MaxValueValidator(1e13)],
    )

    class Meta(Coded.Meta):
        ordering = ["key"]
        verbose_name = _("model")
        constraints = [models.CheckConstraint(name="model_unit", condition=Q(unit__in=Unit.values))]


class Fitting(models.Model):
    """How a component sits on a vehicle. No positions means that there is one of it."""

    positions = ArrayField(
        models.CharField(max_length=50), verbose_name=_("positions"), default=list, blank=True
    )
    preventive_cost = models.FloatField(
        _("cost of a preventive replacement"), null=True, blank=True, validators=NOT_NEGATIVE
    )
    failure_cost = models.FloatField(
        _("cost of a failure"), null=True, blank=True, validators=NOT_NEGATIVE
    )
    safety_critical = models.BooleanField(_("safety-critical"), default=False)

    class Meta:
        abstract = True


@with_history
class Component(Coded, Fitting):
    """A node of the tree. Its own `Fitting` values only seed new fitments."""

    name = models.CharField(_("name"), max_length=200, blank=True)
    parent = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="children",
        verbose_name=_("part of"),
    )
    # Other names that find it, among them the codes of components merged into it.
    aliases = ArrayField(
        models.CharField(max_length=200), verbose_name=_("other names"), default=list, blank=True
    )
    # Listed with no models: it is fitted to each model whose records name it.
    any_model = models.BooleanField(default=False)
    # What its life is counted in. Blank: whatever the vehicle's own meter counts.
    unit = models.CharField(
        _("life counted in"),
        max_length=2,
        choices=[(unit.value, unit.label) for unit in (Unit.HOURS, Unit.DAYS)],
        blank=True,
    )

    class Meta(Coded.Meta):
        ordering = ["key"]
        verbose_name = _("component")
        constraints = [
            models.CheckConstraint(name="component_not_own_parent", condition=~Q(parent=F("pk")))
        ]

    def unit_on(self, model: VehicleModel) -> str:
        """The unit of its lives and intervals on that model."""
        return self.unit or model.unit


@with_history
class Fitment(Versioned, Fitting):
    """One component on one model."""

    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="fitments")
    component = models.ForeignKey(Component, models.CASCADE, related_name="fitments")

    class Meta(Versioned.Meta):
        constraints = [models.UniqueConstraint(name="fitment_once", fields=["model", "component"])]

    def __str__(self) -> str:
        return f"{self.component} · {self.model}"


class FailureMode(models.Model):
    """A way in which a component fails. Cards hold the name, spelt as it is here."""

    component = models.ForeignKey(Component, models.CASCADE, related_name="modes")
    name = models.CharField(_("failure mode"), max_length=200)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint("component", Lower("name"), name="mode_once")]

    def __str__(self) -> str:
        return self.name


@with_history
class Parameter(Versioned):
    """A measured quantity of a component, which drifts from `initial` to `limit`."""

    component = models.ForeignKey(
        Component, models.CASCADE, related_name="parameters", verbose_name=_("component")
    )
    code = models.CharField(_("code"), max_length=100)
    name = models.CharField(_("name"), max_length=200, blank=True)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    initial = models.FloatField(_("value when new"), null=True, blank=True)
    limit = models.FloatField(_("limit"), null=True, blank=True)

    class Meta(Versioned.Meta):
        ordering = ["code"]
        verbose_name = _("parameter")
        constraints = [models.UniqueConstraint("component", Lower("code"), name="parameter_once")]

    def __str__(self) -> str:
        return self.name or self.code
