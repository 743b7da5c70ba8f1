"""The maintainability sheet of a model, or of a design that has no vehicles yet."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.base import Coded
from fleet.models.catalogue import Unit, VehicleModel

# Far beyond any real labour, period or price, and near enough that no sum of them overflows.
SMALLEST, LARGEST = 1e-6, 1e12


def not_negative(value: float) -> None:
    if value < 0:
        raise ValidationError(_("It cannot be negative."))
    if not value <= LARGEST:
        raise ValidationError(_("This number is too large."))


def above_zero(value: float) -> None:
    if value < SMALLEST:
        raise ValidationError(_("It must be above zero."))
    not_negative(value)


def valid_period(value: float) -> None:
    if value < SMALLEST:
        raise ValidationError(
            _("A period must be above zero: it is the usage from one time to the next.")
        )
    not_negative(value)


def valid_share(value: float) -> None:
    if not 0 <= value <= 1:
        raise ValidationError(_("It must lie between 0 and 1: for 60 in 100 give 0.6."))


class Section(models.TextChoices):
    SERVICE = "service", _("Service operations")
    FLUID = "fluid", _("Fuels, lubricants and fluids")
    TOOL = "tool", _("Tools")
    STANDARD_PART = "standard_part", _("Standard parts")
    REPAIR = "repair", _("Repairs in service")
    PART = "part", _("Parts at overhaul")
    REPAIR_OPERATION = "repair_operation", _("Repair operations")


class WorkClass(models.TextChoices):
    CLEANING = "cleaning", pgettext_lazy("work class", "cleaning")
    LUBRICATION = "lubrication", pgettext_lazy("work class", "lubrication")
    FASTENING = "fastening", pgettext_lazy("work class", "fastening")
    ADJUSTMENT = "adjustment", pgettext_lazy("work class", "adjustment")


def _number(label: Any, *validators: Any) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(label, null=True, blank=True, validators=validators)


class Sheet(Coded):
    name = models.CharField(_("name"), max_length=200, blank=True)
    model = models.OneToOneField(
        VehicleModel,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="sheet",
        verbose_name=_("model"),
    )
    # That of its periods.
    unit = models.CharField(_("unit of usage"), max_length=2, choices=Unit, default=Unit.KM)
    parameter_name = models.CharField(_("main parameter"), max_length=200, blank=True)
    parameter_value = _number(_("value of the main parameter"), above_zero)
    parameter_unit = models.CharField(_("unit of the main parameter"), max_length=20, blank=True)
    mean_speed = _number(_("mean speed"), above_zero)

    class Meta(Coded.Meta):
        ordering = ["key"]
        verbose_name = _("maintainability sheet")
        constraints = [
            models.CheckConstraint(name="sheet_unit", condition=Q(unit__in=Unit.values)),
            models.CheckConstraint(name="sheet_parameter", condition=Q(parameter_value__gt=0)),
        ]


class SheetLine(models.Model):
    """A row of the sheet. `maintenance.sheets.sections` says which fields each section uses."""

    sheet = models.ForeignKey(Sheet, models.CASCADE, related_name="lines")
    section = models.CharField(_("section"), max_length=20, choices=Section)
    name = models.CharField(_("name"), max_length=200, blank=True)
    assembly = models.CharField(_("assembly"), max_length=200, blank=True)
    part = models.CharField(_("part"), max_length=200, blank=True)
    work_class = models.CharField(_("work class"), max_length=20, choices=WorkClass, blank=True)
    level = models.CharField(_("service level"), max_length=100, blank=True)
    period = _number(pgettext_lazy("of an operation", "period"), valid_period)
    count = models.IntegerField(_("count"), null=True, blank=True, validators=[above_zero])
    main_hours = _number(_("main labour"), not_negative)
    additional_hours = _number(_("additional labour"), not_negative)
    complexity = _number(_("complexity"), above_zero)
    restoration_hours = _number(_("restoration time"), not_negative)
    skill = _number(_("skill factor"), above_zero)
    price = _number(_("new price"), above_zero)
    repair_cost = _number(_("repair cost"), not_negative)
    fit_share = _number(_("share found fit"), valid_share)
    repairable_share = _number(_("share found repairable"), valid_share)
    equipment = _number(_("equipment factor"), above_zero, valid_share)
    life_ratio = _number(_("life after repair"), above_zero)
    unobtainable = models.BooleanField(_("no new part to be had"), default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(name="line_section", condition=Q(section__in=Section.values)),
            models.CheckConstraint(name="line_period", condition=Q(period__gt=0)),
            models.CheckConstraint(
                name="line_shares", condition=Q(fit_share__lte=1 + 1e-6 - F("repairable_share"))
            ),
        ]

    def __str__(self) -> str:
        return self.name
