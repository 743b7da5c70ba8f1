"""Folders whose records are not arriving. Missing cards would pass for better reliability."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from integrations.common.decisions import missing, register_gap
from integrations.models.base import Pause
from integrations.models.folders import Folder
from maintenance.models.decisions import Advice


def silent() -> Iterator[Advice]:
    for folder in Folder.objects.exclude(paused=Pause.LAYOUT):
        days = (timezone.now() - (folder.imported_at or folder.created_at)).days
        if days >= folder.silent_days:
            yield missing(folder.pk, folder.mapping, days, "folders")


def stopped() -> Iterator[Advice]:
    for folder in Folder.objects.filter(paused=Pause.LAYOUT):
        yield missing(folder.pk, folder.mapping, 1, "folders")


def failed() -> Iterator[Advice]:
    for folder in Folder.objects.exclude(paused=Pause.LAYOUT).filter(failed_files__gt=0):
        yield missing(folder.pk, folder.mapping, folder.failed_files, "folders")


register_gap(
    "silent_folder",
    silent,
    _("Find out why the export “%(source)s” no longer arrives. Days without a file: %(count)s."),
)
register_gap(
    "stopped_folder",
    stopped,
    _("Save the mapping “%(source)s” again, and resume its folder: the columns have changed."),
)
register_gap(
    "failed_files",
    failed,
    _(
        "Put right the files of the export “%(source)s” that were not imported, and take them out "
        "of the folder “failed”. Files: %(count)s."
    ),
)
