"""The worker's round of the watched folders. A file that is imported twice changes nothing."""

import logging
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from fleet.imports.refusals import Refusals
from fleet.imports.running import MAX_ATTEMPTS
from fleet.imports.tally import Report
from fleet.imports.unattended import LayoutChanged, import_file, saved_plan
from fleet.queries.locks import claim
from fleet.tables.errors import TableError
from integrations.common import journal
from integrations.folders import arrivals, filing
from integrations.mail.alerts import alert_administrators
from integrations.models.base import Pause
from integrations.models.folders import Folder
from integrations.webhooks.writes import emit

logger = logging.getLogger(__name__)

IMPORTED = gettext_noop("The file was imported.")
FAILED = gettext_noop("The file was not imported, and nothing was stored.")
STOPPED = gettext_noop("The columns have changed. The folder is stopped until someone resumes it.")
UNUSABLE = gettext_noop("The worker cannot read this folder, or cannot move files in it.")


class StillWritten(Exception):
    pass


def watch_folders() -> None:
    working = Folder.objects.filter(paused="")
    for pk in working.values_list("pk", flat=True):
        with claim(f"folder {pk}") as ours:
            if ours and (folder := working.filter(pk=pk).first()):
                try:
                    with translation.override(folder.language):
                        _watch(folder)
                except OSError as error:
                    journal.note(journal.FOLDERS, folder, UNUSABLE, error.strerror or "", ok=False)


def _watch(folder: Folder) -> None:
    place, row = Path(folder.path), Folder.objects.filter(pk=folder.pk)
    found = arrivals.look(place, folder.waiting)
    filing.prepare(place)
    for path, sighting in list(found.items()):
        if row.filter(paused="").exists() and arrivals.is_whole(path, sighting["since"]):
            sighting["attempts"] += 1
            row.update(waiting=arrivals.to_store(found))
            with suppress(StillWritten):
                _take(folder, path, sighting)
            del found[path]
    now = {"waiting": arrivals.to_store(found), "failed_files": filing.count_failed(place)}
    if any(getattr(folder, name) != value for name, value in now.items()):
        row.update(**now)


def _take(folder: Folder, path: Path, sighting: dict[str, Any]) -> None:
    name = journal.storable(path.name, 255)
    with Refusals() as refusals:
        try:
            report = _import(folder, path, sighting, refusals)
        except TableError as error:
            _check_unchanged(path, sighting)
            text = STOPPED if isinstance(error, LayoutChanged) else FAILED
            _tell_of_failure(folder, name, text, str(error))
            filing.file_away(path, filing.FAILED, [_(text), str(error)], refusals)
            return
        counts = _("Rows created: %(created)s, updated: %(updated)s, unchanged: %(unchanged)s.")
        lines = [counts % report.counts, *report.warnings]
        Folder.objects.filter(pk=folder.pk).update(imported_at=timezone.now())
        journal.note(journal.FOLDERS, name, IMPORTED, " ".join(lines), ok=True)
        filing.file_away(path, filing.DONE, [_(IMPORTED), *lines], refusals)


def _import(folder: Folder, path: Path, sighting: dict[str, Any], refusals: Refusals) -> Report:
    if sighting["attempts"] > MAX_ATTEMPTS:
        raise TableError(_("Its import was interrupted again and again. Split the file."))
    try:
        with transaction.atomic():
            report = import_file(path, saved_plan(folder.mapping), refusals, auto=True)
            _check_unchanged(path, sighting)
    except (TableError, StillWritten, OperationalError, InterfaceError):
        raise
    except OSError as error:
        raise TableError(error.strerror) from error
    except Exception as error:
        logger.exception("The import of a file in %s failed", folder)
        message = _("Something went wrong on our side, and nothing was changed. The log says more.")
        raise TableError(message) from error
    if not report.stored:
        raise TableError("\n".join(report.refusals))
    return report


def _check_unchanged(path: Path, sighting: dict[str, Any]) -> None:
    if not path.exists() or arrivals.state_of(path) != sighting["state"]:
        raise StillWritten


@transaction.atomic
def _tell_of_failure(folder: Folder, name: str, text: str, cause: str) -> None:
    cause = journal.storable(cause, 2000)
    if text == STOPPED:
        Folder.objects.filter(pk=folder.pk).update(paused=Pause.LAYOUT)
    journal.note(journal.FOLDERS, name, text, cause, ok=False)
    url = settings.SITE_URL + reverse("folders")
    facts = {"file": name, "reason": cause, "stopped": text == STOPPED, "url": url}
    emit("import.failed", lambda: [facts])
    alert_administrators(
        lambda: (
            _("Meantime: a file was not imported"),
            "\n\n".join([str(Path(folder.path, name)), _(text), cause, url]),
        )
    )
