"""What happened to vehicles. Records are voided, never deleted, and keep their history."""

from typing import ClassVar, Self

import pgtrigger
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.base import NOT_NEGATIVE, M, ScopedQuerySet, Versioned, with_history
from fleet.models.catalogue import Component, Parameter
from fleet.models.choices import (
    COUNTED_KINDS,
    ActionType,
    Cause,
    ComponentStatus,
    FailureKind,
    MeterStatus,
    Precision,
    Remedy,
)
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle

METER = [*NOT_NEGATIVE, MaxValueValidator(1_000_000_000)]
HOURS = [*NOT_NEGATIVE, MaxValueValidator(100_000)]
COUNTED = Q(kind__in=COUNTED_KINDS, secondary=False)


class RecordQuerySet(ScopedQuerySet[M]):
    def live(self) -> Self:
        return self.filter(voided_at=None)


class Record(Versioned):
    vehicle = models.ForeignKey(Vehicle, models.PROTECT, db_index=False, verbose_name=_("vehicle"))
    # The depot that held the vehicle at `date`; transfers keep it right.
    depot = models.ForeignKey(
        Depot, models.PROTECT, db_index=False, related_name="+", verbose_name=_("depot")
    )
    # A day or a month is stored as its first instant, in the depot's zone.
    date = models.DateTimeField(_("date"))
    precision = models.CharField(max_length=5, choices=Precision, default=Precision.TIME)
    # Given without a zone, so it follows a correction of the depot's zone.
    local_time = models.BooleanField(default=True)
    notes = models.TextField(_("notes"), max_length=10_000, blank=True)

    # Whose `external_id` it is: an integration's name, "form", or "" for files.
    source = models.CharField(_("source"), max_length=100, blank=True)
    external_id = models.CharField(_("external id"), max_length=200, blank=True)
    # Hashes of the content as it is and, once corrected, as it came: a row seen again is known.
    fingerprint = models.BigIntegerField(null=True, editable=False)
    received = models.BigIntegerField(null=True, editable=False)
    batch = models.BigIntegerField(null=True, editable=False)
    author = models.CharField(_("entered by"), max_length=150, blank=True)

    # Someone has looked at what the review queue says of it, and lets it stand.
    reviewed = models.BooleanField(_("reviewed"), default=False)
    voided_at = models.DateTimeField(_("voided"), null=True, blank=True)
    void_reason = models.CharField(_("reason for voiding"), max_length=500, blank=True)

    depot_paths: ClassVar[tuple[str, ...]] = ("depot",)
    objects = RecordQuerySet.as_manager()

    class Meta(Versioned.Meta):
        abstract = True
        triggers = [
            *Versioned.Meta.triggers,
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
        ]
        indexes = [
            # A worker tells from this index alone whose records have changed.
            models.Index(
                name="%(class)s_vehicle", fields=["vehicle", "date"], include=["updated_at"]
            ),
            models.Index(name="%(class)s_date", fields=["date", "id"]),
            models.Index(name="%(class)s_updated", fields=["updated_at"]),
            models.Index(name="%(class)s_fingerprint", fields=["fingerprint"]),
            models.Index(
                name="%(class)s_received", fields=["received"], condition=Q(received__isnull=False)
            ),
        ]
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.UniqueConstraint(
                name="%(class)s_external_id",
                fields=["external_id", "source"],
                condition=~Q(external_id=""),
            )
        ]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"


class MeteredRecord(Record):
    # As the vehicle's meter showed it. Usage is derived from these values, never stored.
    meter = models.FloatField(_("meter"), null=True, blank=True, validators=METER)
    meter_status = models.CharField(
        _("verdict on the meter value"), max_length=9, choices=MeterStatus, blank=True
    )

    class Meta(Record.Meta):
        abstract = True
        constraints = [
            *Record.Meta.constraints,
            models.CheckConstraint(name="%(class)s_meter", condition=Q(meter__gte=0)),
        ]


class TwoMeterRecord(MeteredRecord):
    # The second meter, of a vehicle whose own `meter` does not count hours.
    hours = models.FloatField(_("hour meter"), null=True, blank=True, validators=METER)
    hours_status = models.CharField(
        _("verdict on the hour meter value"), max_length=9, choices=MeterStatus, blank=True
    )

    class Meta(MeteredRecord.Meta):
        abstract = True
        indexes = [
            *MeteredRecord.Meta.indexes,
            models.Index(
                name="%(class)s_hours", fields=["vehicle"], condition=Q(hours__isnull=False)
            ),
        ]


class Work(TwoMeterRecord):
    """What failure cards and maintenance actions share."""

    component = models.ForeignKey(
        Component,
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        verbose_name=_("component"),
    )
    position = models.CharField(_("position"), max_length=50, blank=True)
    restored_at = models.DateTimeField(_("back in service"), null=True, blank=True)
    labour_hours = models.FloatField(_("labour, hours"), null=True, blank=True, validators=HOURS)
    extra_labour_hours = models.FloatField(
        _("additional labour, hours"), null=True, blank=True, validators=HOURS
    )
    # The whole cost of the work, parts included. A credit note makes it negative.
    cost = models.FloatField(_("cost"), null=True, blank=True)
    # Who supplied the part that was fitted.
    supplier = models.CharField(_("supplier"), max_length=200, blank=True)
    # [{"name", "number", "supplier", "quantity", "cost"}]; each needs a name or a number.
    parts = models.JSONField(_("parts"), default=list, blank=True)
    part_off = models.CharField(_("serial number taken off"), max_length=100, blank=True)
    part_on = models.CharField(_("serial number fitted"), max_length=100, blank=True)

    class Meta(TwoMeterRecord.Meta):
        abstract = True
        indexes = [
            *TwoMeterRecord.Meta.indexes,
            models.Index(Upper("part_off"), name="%(class)s_part_off", condition=~Q(part_off="")),
            models.Index(Upper("part_on"), name="%(class)s_part_on", condition=~Q(part_on="")),
            # Every figure of a component links to its cards in one model, a set of vehicles.
            models.Index(name="%(class)s_component", fields=["component", "vehicle"]),
        ]
        constraints = [
            *MeteredRecord.Meta.constraints,
            models.CheckConstraint(
                name="%(class)s_restored_later", condition=Q(restored_at__gte=F("date"))
            ),
        ]


@with_history
class Transfer(Record):
    """A vehicle's move. `depot` is where it goes."""

    from_depot = models.ForeignKey(Depot, models.PROTECT, related_name="+", editable=False)

    depot_paths = ("depot", "from_depot")

    class Meta(Record.Meta):
        verbose_name = _("transfer")


@with_history
class Reading(TwoMeterRecord):
    # What a replacement meter shows; `meter` is then the old one's last value.
    new_meter = models.FloatField(_("new meter"), null=True, blank=True, validators=METER)
    new_hours = models.FloatField(_("new hour meter"), null=True, blank=True, validators=METER)

    class Meta(TwoMeterRecord.Meta):
        verbose_name = _("reading")
        constraints = [
            *MeteredRecord.Meta.constraints,
            models.CheckConstraint(
                name="reading_has_meter", condition=Q(meter__isnull=False, new_meter__gte=0)
            ),
        ]


@with_history
class Failure(Work):
    """A failure card."""

    # Cards of one vehicle that share it are one stop.
    stop = models.CharField(_("stop"), max_length=200, blank=True)
    mode = models.CharField(_("failure mode"), max_length=200, blank=True)
    symptom = models.CharField(_("symptom"), max_length=1000, blank=True)
    kind = models.CharField(
        pgettext_lazy("of a card", "kind"),
        max_length=8,
        choices=FailureKind,
        default=FailureKind.FAILURE,
    )
    cause = models.CharField(_("cause class"), max_length=13, choices=Cause, blank=True)
    secondary = models.BooleanField(_("caused by another failure"), default=False)
    primary = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        related_name="caused",
        verbose_name=_("primary failure"),
    )
    remedy = models.CharField(_("remedy"), max_length=8, choices=Remedy, default=Remedy.REPLACED)
    # Without it `remedy` is only the default, and the card's text may tell better.
    remedy_given = models.BooleanField(default=False, editable=False)
    component_status = models.CharField(
        _("component from the text"), max_length=12, choices=ComponentStatus, blank=True
    )
    # A card with no `restored_at` is not thereby open: most histories never record one.
    open = models.BooleanField(_("still in repair"), default=False)
    find_hours = models.FloatField(
        _("time to find, hours"), null=True, blank=True, validators=HOURS
    )
    fix_hours = models.FloatField(_("time to fix, hours"), null=True, blank=True, validators=HOURS)
    # Towing, lost hours and the like; not part of `cost`.
    damage_cost = models.FloatField(_("cost of damage"), null=True, blank=True)
    warranty = models.BooleanField(_("warranty claim"), default=False)
    temperature = models.FloatField(
        _("temperature, °C"),
        null=True,
        blank=True,
        validators=[MinValueValidator(-90), MaxValueValidator(70)],
    )
    # Load over rated load: above 1 is overload.
    load = models.FloatField(
        _("load factor"), null=True, blank=True, validators=[*NOT_NEGATIVE, MaxValueValidator(10)]
    )

    class Meta(Work.Meta):
        verbose_name = _("failure card")
        indexes = [
            *Work.Meta.indexes,
            models.Index(name="failure_depot", fields=["depot", "date"]),
            models.Index(
                name="failure_inferred",
                fields=["vehicle"],
                condition=Q(component_status=ComponentStatus.INFERRED),
            ),
            models.Index(name="failure_open", fields=["date"], condition=Q(open=True)),
            models.Index(
                name="failure_primary", fields=["primary"], condition=Q(primary__isnull=False)
            ),
        ]
        constraints = [
            *Work.Meta.constraints,
            models.CheckConstraint(
                name="failure_choices",
                condition=Q(kind__in=FailureKind.values, remedy__in=Remedy.values),
            ),
            models.CheckConstraint(
                name="failure_open_or_restored", condition=Q(open=False) | Q(restored_at=None)
            ),
        ]

    @property
    def counted(self) -> bool:
        return self.kind in COUNTED_KINDS and not self.secondary


@with_history
class Action(Work):
    """Planned work: a service, an inspection, a replacement, an overhaul or a modification."""

    type = models.CharField(_("type"), max_length=12, choices=ActionType)
    level = models.CharField(_("service level"), max_length=100, blank=True)
    prevented = models.BooleanField(_("caught a failure coming"), default=False)

    class Meta(Work.Meta):
        verbose_name = _("maintenance action")
        constraints = [
            *Work.Meta.constraints,
            models.CheckConstraint(name="action_type", condition=Q(type__in=ActionType.values)),
        ]


@with_history
class Measurement(MeteredRecord):
    component = models.ForeignKey(Component, models.PROTECT, verbose_name=_("component"))
    position = models.CharField(_("position"), max_length=50, blank=True)
    parameter = models.ForeignKey(Parameter, models.PROTECT, verbose_name=_("parameter"))
    value = models.FloatField(_("value"))

    class Meta(MeteredRecord.Meta):
        verbose_name = _("measurement")


RECORD_MODELS: tuple[type[Record], ...] = (Transfer, Reading, Failure, Action, Measurement)
