"""The fixed vocabularies of records."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Precision(models.TextChoices):
    TIME = "time", "time"
    DAY = "day", "day"
    MONTH = "month", "month"


class MeterStatus(models.TextChoices):
    """A person's verdict on a doubtful value. With none, the rules for doubt decide."""

    CONFIRMED = "confirmed", _("confirmed")
    REJECTED = "rejected", _("set aside")


class ComponentStatus(models.TextChoices):
    """How a card's text settled its component. With none, the component is as it was entered."""

    INFERRED = "inferred", pgettext_lazy("component of a card", "inferred")
    CONFIRMED = "confirmed", pgettext_lazy("component of a card", "confirmed")
    NO_COMPONENT = "no_component", pgettext_lazy("component of a card", "no component")


class FailureKind(models.TextChoices):
    FAILURE = "failure", pgettext_lazy("kind of card", "failure")
    BREAKAGE = "breakage", pgettext_lazy("kind of card", "breakage")
    DEFECT = "defect", pgettext_lazy("kind of card", "defect")
    DAMAGE = "damage", pgettext_lazy("kind of card", "damage")


COUNTED_KINDS = ("failure", "breakage")


class Cause(models.TextChoices):
    DESIGN = "design", pgettext_lazy("cause class", "design")
    MANUFACTURING = "manufacturing", pgettext_lazy("cause class", "manufacturing")
    OPERATION = "operation", pgettext_lazy("cause class", "operation")


class Remedy(models.TextChoices):
    REPLACED = "replaced", pgettext_lazy("remedy", "replaced")
    REPAIRED = "repaired", pgettext_lazy("remedy", "repaired")
    PATCHED = "patched", pgettext_lazy("remedy", "patched")
    NONE = "none", pgettext_lazy("remedy", "none")


class ActionType(models.TextChoices):
    SERVICE = "service", pgettext_lazy("action", "service")
    INSPECTION = "inspection", pgettext_lazy("action", "inspection")
    REPLACEMENT = "replacement", pgettext_lazy("action", "replacement")
    OVERHAUL = "overhaul", pgettext_lazy("action", "overhaul")
    MODIFICATION = "modification", pgettext_lazy("action", "modification")
