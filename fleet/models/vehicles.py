from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from fleet.models.base import NOT_NEGATIVE, Coded, ScopedQuerySet, with_history
from fleet.models.catalogue import POSITIVE, Unit, VehicleModel
from fleet.models.depots import Depot


@with_history
class Vehicle(Coded):
    model = models.ForeignKey(
        VehicleModel, models.PROTECT, related_name="vehicles", verbose_name=_("model")
    )
    # Where it is now: the destination of its latest transfer, or else `first_depot`.
    depot = models.ForeignKey(
        Depot, models.PROTECT, related_name="vehicles", verbose_name=_("depot")
    )
    first_depot = models.ForeignKey(
        Depot, models.PROTECT, related_name="+", verbose_name=_("first depot")
    )
    # What its own meter counts. Its meter values and `observed_from` are in this unit.
    unit = models.CharField(_("unit"), max_length=2, choices=Unit, default=Unit.KM)
    plate = models.CharField(_("plate"), max_length=30, blank=True)
    vin = models.CharField(_("VIN"), max_length=40, blank=True)
    in_service_on = models.DateField(_("in service since"), null=True, blank=True)
    retired_on = models.DateField(_("retired on"), null=True, blank=True)
    observed_from = models.FloatField(
        _("observed from usage"), null=True, blank=True, validators=NOT_NEGATIVE
    )
    original_parts = models.BooleanField(_("parts were the original ones"), default=False)
    records_from = models.DateField(_("records complete from"), null=True, blank=True)
    complete_to = models.DateField(_("records complete to"), null=True, blank=True)
    # While these equal the two above, those were given for a whole file, not for this vehicle.
    file_from = models.DateField(_("its file begins on"), null=True, blank=True)
    file_to = models.DateField(_("its file ends on"), null=True, blank=True)
    still_in_service = models.BooleanField(
        _("in service, however long without a record"), default=False, db_default=False
    )
    meter_rollover = models.FloatField(
        _("meter rolls over at"), null=True, blank=True, validators=POSITIVE
    )
    road_class = models.CharField(_("road class"), max_length=50, blank=True)
    climate = models.CharField(_("climate"), max_length=50, blank=True)
    # Usual load over rated load: above 1 is overload.
    load_factor = models.FloatField(
        _("load factor"), null=True, blank=True, validators=[*NOT_NEGATIVE, MaxValueValidator(10)]
    )
    # The import that created it.
    batch = models.BigIntegerField(null=True, blank=True, editable=False)

    depot_paths = ("depot",)
    objects = ScopedQuerySet["Vehicle"].as_manager()

    class Meta(Coded.Meta):
        ordering = ["key"]
        verbose_name = _("vehicle")
        constraints = [
            models.CheckConstraint(name="vehicle_unit", condition=Q(unit__in=Unit.values)),
            models.CheckConstraint(name="vehicle_observed", condition=Q(observed_from__gte=0)),
            models.CheckConstraint(
                name="vehicle_retired_later", condition=Q(retired_on__gte=F("in_service_on"))
            ),
        ]
