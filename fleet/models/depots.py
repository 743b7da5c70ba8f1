from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models.base import Coded, ScopedQuerySet, with_history


def default_time_zone() -> str:
    return settings.TIME_ZONE


@with_history
class Depot(Coded):
    name = models.CharField(_("name"), max_length=200, blank=True)
    time_zone = models.CharField(_("time zone"), max_length=64, default=default_time_zone)

    depot_paths = ("pk",)
    objects = ScopedQuerySet["Depot"].as_manager()

    class Meta(Coded.Meta):
        ordering = ["key"]
        verbose_name = _("depot")

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)
