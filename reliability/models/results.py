"""What the jobs have worked out. All of it is derived, and can be rebuilt from the records."""

from django.db import models

from fleet.models.catalogue import VehicleModel


class Run(models.Model):
    """The latest run of one job on one model."""

    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="runs")
    job = models.CharField(max_length=50)
    # The job's own version, and how many times it has stored results for this model.
    version = models.PositiveIntegerField()
    revision = models.PositiveBigIntegerField()
    computed_at = models.DateTimeField()
    seconds = models.FloatField()
    failed = models.BooleanField(default=False)
    # How many times running it was given up, since its process died each time that it ran.
    given_up = models.PositiveSmallIntegerField(db_default=0, default=0)

    class Meta:
        constraints = [models.UniqueConstraint(name="run_once", fields=["model", "job"])]

    def __str__(self) -> str:
        return f"{self.job} of model {self.model_id}"


class Result(models.Model):
    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="results", db_index=False)
    job = models.CharField(max_length=50)
    key = models.CharField(max_length=200, blank=True)
    # Compressed JSON: the database never looks into it, and need not spend time on parsing it.
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(name="result_once", fields=["model", "job", "key"])]

    def __str__(self) -> str:
        return f"{self.job}/{self.key} of model {self.model_id}"


class Attempt(models.Model):
    """Work that a worker has begun and not stored. It outlives a process that dies of it."""

    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="attempts", db_index=False)
    # A slow job, or "" for the work of the fresh queue.
    job = models.CharField(max_length=50, blank=True)
    count = models.PositiveSmallIntegerField()
    began_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(name="attempt_once", fields=["model", "job"])]

    def __str__(self) -> str:
        return f"attempt {self.count} at {self.job or 'the report'} of model {self.model_id}"
