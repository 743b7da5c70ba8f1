"""The list of decisions that the worker derives, and what people have answered to it."""

from typing import Any, Self

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle


class DecisionKind(models.TextChoices):
    SAFETY = "safety", pgettext_lazy("kind of decision", "Safety")
    WARNING = "warning", pgettext_lazy("kind of decision", "Warning")
    INTERVAL = "interval", pgettext_lazy("kind of decision", "Interval")
    REPLACE_VEHICLE = "replace_vehicle", pgettext_lazy("kind of decision", "Vehicle")
    REPAIR_QUALITY = "repair_quality", pgettext_lazy("kind of decision", "Repairs")
    ORDER = "order", pgettext_lazy("kind of decision", "Order")
    OVERDUE = "overdue", pgettext_lazy("kind of decision", "Overdue")
    WARRANTY = "warranty", pgettext_lazy("kind of decision", "Warranty")
    RECORDS = "records", pgettext_lazy("kind of decision", "Records")


class Answer(models.TextChoices):
    ASSIGNED = "assigned", pgettext_lazy("decision", "assigned")
    POSTPONED = "postponed", pgettext_lazy("decision", "postponed")
    DISMISSED = "dismissed", pgettext_lazy("decision", "dismissed")
    ADOPTED = "adopted", pgettext_lazy("decision", "adopted")
    REOPENED = "reopened", pgettext_lazy("decision", "reopened")


class SubjectQuerySet(models.QuerySet[Any]):
    def restrict(self, actor: Any) -> Self:
        """Their depots' rows, and those that name no depot and concern a model that they run."""
        if actor is None or actor.depot_ids is None:
            return self
        theirs = Vehicle.objects.restrict(actor).order_by()
        shared = Q(depot=None) & (Q(model=None) | Q(model__in=theirs.values("model")))
        return self.filter(
            Q(vehicle__in=theirs.values("pk"))
            | (Q(vehicle=None) & (Q(depot__in=actor.depot_ids) | shared))
        )


class Subject(models.Model):
    """What a decision is about. Subclasses add its model, component, vehicle and depot."""

    source = models.CharField(_("decision"), max_length=50)
    # Tells apart the rows of one source that are about the same things.
    name = models.CharField(_("name"), max_length=200, blank=True)
    # Money a year against going on as now.
    worth = models.FloatField(_("worth a year"), null=True, blank=True)
    # How much evidence there is, in the source's own measure.
    size = models.FloatField(_("weight of evidence"), default=1)

    objects = SubjectQuerySet.as_manager()

    class Meta:
        abstract = True

    @property
    def identity(self) -> str:
        """A vehicle's decision stays the same one when the vehicle changes depot."""
        model, component, vehicle, depot = (
            getattr(self, f"{field}_id") or 0
            for field in ("model", "component", "vehicle", "depot")
        )
        place = f"{model}-{component}-{vehicle}-{0 if vehicle else depot}"
        return f"{self.source}-{place}-{self.name}".removesuffix("-")


def _derived_from(table: type[models.Model]) -> Any:
    """The worker writes from stored results, since which the row may have gone."""
    return models.ForeignKey(
        table, models.CASCADE, null=True, related_name="+", db_constraint=False
    )


class Advice(Subject):
    """A row of the list of decisions. It is derived."""

    key = models.CharField(max_length=350, unique=True)
    kind = models.CharField(max_length=15, choices=DecisionKind)
    model = _derived_from(VehicleModel)
    component = _derived_from(Component)
    vehicle = _derived_from(Vehicle)
    depot = _derived_from(Depot)
    lower = models.FloatField(null=True)
    upper = models.FloatField(null=True)
    # Failures a year at stake: they rank the rows that have no worth.
    failures = models.FloatField(null=True)
    # What its sentence is made of.
    facts = models.JSONField(default=dict)
    # The page of its evidence, and the page on which it is done.
    url = models.TextField()
    action_url = models.TextField(blank=True)
    appeared_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = [
            models.Case(models.When(kind="safety", then=0), default=1),
            # A safety measure may cost money, so these go by the failures that they prevent.
            models.Case(models.When(kind="safety", then=None), default=F("worth")).desc(
                nulls_last=True
            ),
            models.Case(models.When(kind="records", then=1), default=0),
            F("failures").desc(nulls_first=True),
            "-size",
            "key",
        ]

    def __str__(self) -> str:
        return self.key

    @property
    def names(self) -> dict[str, Any]:
        """What it is about, for its sentence."""
        return {
            "model": self.model,
            "component": self.component,
            "vehicle": self.vehicle,
            "depot": self.depot or _("all depots"),
        }


def _about(table: type[models.Model], label: Any) -> Any:
    return models.ForeignKey(
        table, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=label
    )


class Response(Subject):
    """What a person answered, with the evidence as it then stood. The latest one holds."""

    model = _about(VehicleModel, _("model"))
    component = _about(Component, _("component"))
    vehicle = _about(Vehicle, _("vehicle"))
    depot = _about(Depot, _("depot"))
    answer = models.CharField(_("answer"), max_length=9, choices=Answer)
    reason = models.CharField(_("reason"), max_length=500, blank=True)
    # A user name.
    assignee = models.CharField(_("assigned to"), max_length=150, blank=True)
    until = models.DateField(_("postponed until"), null=True, blank=True)
    author = models.CharField(_("entered by"), max_length=150, blank=True)
    created_at = models.DateTimeField(_("date"), default=timezone.now)

    class Meta:
        ordering = ["created_at", "pk"]

    def __str__(self) -> str:
        return f"{self.identity}: {self.answer}"


class WeeklyMail(models.Model):
    """A person who has asked for the list by e-mail."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    sent_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"weekly mail of {self.user}"
