"""What a depot has to meet demand with: spares on the shelf, and hours in the workshop."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models.base import NOT_NEGATIVE, ScopedQuerySet, Versioned
from fleet.models.catalogue import Component
from fleet.models.depots import Depot

PIECES = [MaxValueValidator(1_000_000)]


class Stock(Versioned):
    depot = models.ForeignKey(Depot, models.CASCADE, related_name="+", verbose_name=_("depot"))
    component = models.ForeignKey(
        Component, models.CASCADE, related_name="stocks", verbose_name=_("component")
    )
    on_hand = models.PositiveIntegerField(_("on hand"), default=0, validators=PIECES)
    on_order = models.PositiveIntegerField(_("on order"), default=0, validators=PIECES)
    lead_days = models.PositiveIntegerField(
        _("lead time, days"), null=True, blank=True, validators=[MaxValueValidator(330)]
    )

    depot_paths = ("depot",)
    objects = ScopedQuerySet["Stock"].as_manager()

    class Meta(Versioned.Meta):
        verbose_name = _("stock")
        constraints = [models.UniqueConstraint(name="stock_once", fields=["depot", "component"])]

    def __str__(self) -> str:
        return f"{self.component} · {self.depot}"


class Workshop(Versioned):
    depot = models.OneToOneField(Depot, models.CASCADE, related_name="+", verbose_name=_("depot"))
    hours_per_month = models.FloatField(
        _("labour hours a month"), validators=[*NOT_NEGATIVE, MaxValueValidator(10_000_000)]
    )

    depot_paths = ("depot",)
    objects = ScopedQuerySet["Workshop"].as_manager()

    class Meta(Versioned.Meta):
        verbose_name = _("workshop")

    def __str__(self) -> str:
        return str(self.depot)
