from django.db import models
from django.db.models.functions import Now

from fleet.models.catalogue import VehicleModel


class Change(models.Model):
    """Says that a model's results are out of date, until the job that saw this row removes it.

    Rows are only added and removed, never updated, so a long import holds no lock that a single
    card would wait for.
    """

    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="changes")
    # The job to run; "" stands for all of them.
    job = models.CharField(max_length=50, blank=True)
    # It came with changes to other models, as from an import, and lets single cards go first.
    bulk = models.BooleanField(db_default=False)
    created_at = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return f"change {self.pk}"
