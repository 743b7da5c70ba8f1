from django.db import models
from django.utils.translation import gettext_lazy as _


class Pause(models.TextChoices):
    BY_HAND = "by hand", _("paused")
    RESTORED = "restored", _("paused since a backup was restored")
    GONE = "gone", _("paused, as the receiver says that it is gone")
    LAYOUT = "layout", _("stopped, as the columns have changed")


class Pausable(models.Model):
    """Something that acts by itself, unless it has a reason to pause."""

    paused = models.CharField(max_length=10, choices=Pause, blank=True)
    # Of the texts that it writes.
    language = models.CharField(max_length=10, default="en")

    class Meta:
        abstract = True
