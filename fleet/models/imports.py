"""Imports: each file that was loaded or is on its way, and mappings saved for next time."""

from typing import Any, Self

from django.db import models
from django.db.models.functions import Lower, Now
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models.people import User


class State(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("import", "not imported yet")
    DONE = "done", pgettext_lazy("import", "imported")
    UNDONE = "undone", pgettext_lazy("import", "undone")


class Job(models.TextChoices):
    SURVEY = "survey", _("Reading the file")
    PREVIEW = "preview", _("Checking every row")
    LOAD = "load", _("Importing")
    UNDO = "undo", _("Undoing the import")


class ImportQuerySet(models.QuerySet["Import"]):
    def restrict(self, user: User) -> Self:
        """A file can name any depot's vehicles, so those limited to depots see only their own."""
        return self if user.depot_ids is None else self.filter(user=user)


class Import(models.Model):
    """Its id is the `batch` of the records that it stores."""

    # None is the command line.
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    undone_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    language = models.CharField(max_length=10, default="en")
    file_name = models.CharField(max_length=255)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    created_at = models.DateTimeField(db_default=Now())
    finished_at = models.DateTimeField(null=True)

    # A `Plan`; what the file holds; a `Report`; the ids of new catalogue rows, by model.
    plan = models.JSONField()
    survey = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    made = models.JSONField(default=dict)
    undo_report = models.JSONField(default=dict)

    # What a worker is to do, or is doing. A message only wakes it; this row is the queue.
    job = models.CharField(max_length=10, choices=Job, blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    rows_done = models.PositiveIntegerField(default=0)
    rows_total = models.PositiveIntegerField(null=True)
    # Why the last job stopped, or the column that it has to ask about.
    error = models.TextField(blank=True)
    question = models.JSONField(default=dict)

    objects = ImportQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.file_name

    def mark_done(self, report: dict[str, Any], made: dict[str, list[int]]) -> None:
        self.state, self.job, self.finished_at = State.DONE, "", timezone.now()
        self.report, self.made, self.survey = report, made, {}
        self.save(update_fields=["state", "job", "finished_at", "report", "made", "survey"])


class ImportBlock(models.Model):
    """A compressed piece of a file. Web server and worker may share no disk."""

    batch = models.ForeignKey(Import, models.CASCADE, related_name="blocks")
    # "upload", or the extension of the file of refused rows.
    part = models.CharField(max_length=10)
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.batch_id} {self.part}"


class SavedMapping(models.Model):
    name = models.CharField(_("name"), max_length=100)
    plan = models.JSONField()
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("name"), name="saved_mapping_once")]

    def __str__(self) -> str:
        return self.name
