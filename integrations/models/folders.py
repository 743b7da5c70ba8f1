from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from integrations.models.base import Pausable


class Folder(Pausable):
    path = models.CharField(_("folder"), max_length=500, unique=True)
    # By name, so that saving the mapping again is all that a new layout needs.
    mapping = models.CharField(_("saved mapping"), max_length=100)
    silent_days = models.PositiveSmallIntegerField(
        _("days without a file before it counts as silent"),
        default=3,
        validators=[MinValueValidator(1), MaxValueValidator(366)],
    )
    created_at = models.DateTimeField(default=timezone.now)
    imported_at = models.DateTimeField(null=True)
    # By name, the files that are waiting: their `state`, `since` when it has held, and `attempts`.
    waiting = models.JSONField(default=dict)
    failed_files = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["path"]
        verbose_name = _("watched folder")

    def __str__(self) -> str:
        return self.path
