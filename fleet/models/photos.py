from django.db import models
from django.db.models.functions import Now

from fleet.models.base import ScopedQuerySet
from fleet.models.records import Failure


class Photo(models.Model):
    """A card's picture. It lives in PostgreSQL, so one backup holds everything."""

    failure = models.ForeignKey(Failure, models.PROTECT, related_name="photos")
    name = models.CharField(max_length=200, blank=True)
    content_type = models.CharField(max_length=30)
    content = models.BinaryField()
    thumbnail = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    author = models.CharField(max_length=150, blank=True)
    created_at = models.DateTimeField(db_default=Now())
    voided_at = models.DateTimeField(null=True, blank=True)

    depot_paths = ("failure__depot",)
    objects = ScopedQuerySet["Photo"].as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(name="photo_once", fields=["failure", "sha256"])]

    def __str__(self) -> str:
        return self.name
