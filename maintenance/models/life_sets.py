"""Tables of lives that people have pasted or uploaded. They are no part of the fleet."""

from django.conf import settings
from django.db import models
from django.db.models.functions import Now


class LifeSet(models.Model):
    """Kept so that its page has an address; only its owner sees it."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="life_sets")
    name = models.CharField(max_length=200)
    # As `maintenance.analyse.life_tables.read_life_table` gives it.
    table = models.JSONField()
    created_at = models.DateTimeField(db_default=Now())

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name
