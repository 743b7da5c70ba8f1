"""Recording planned work as done, seasons of remote work, and the secret of a calendar link."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.choices import ActionType
from fleet.models.people import User
from fleet.models.records import Action
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin, Outcome, RowWriter, Status, refuse
from fleet.writes.store import store
from maintenance.models.plan import CalendarLink, PlannedWork, Season
from maintenance.models.strategies import ServiceLevel

UUID_LENGTH = 36


@transaction.atomic
def record_done(
    *,
    jobs: Sequence[PlannedWork],
    when: date,
    meter: float | None,
    hours: float | None = None,
    notes: str = "",
    submission: str,
    user: User,
) -> None:
    """Store an action for each job. `submission` is the form's UUID."""
    if not jobs:
        raise refuse("jobs", _("Tick the jobs that were done."))
    shared = {"date": when, "meter": meter, "hours": hours, "notes": notes}
    rows = [
        {**_action(job), **shared, "external_id": f"{submission}:{job.key}"[:200]} for job in jobs
    ]
    store(kind="actions", rows=rows, origin=Origin.form(user))
    # The worker will plan their successors; until then they must not read as still to do.
    PlannedWork.objects.filter(pk__in=[job.pk for job in jobs]).delete()


def was_recorded(vehicle: Vehicle, submission: str) -> bool:
    """Whether this form came before. The plan has moved since, so its jobs would not be found."""
    if len(submission) != UUID_LENGTH or "\x00" in submission:
        return False
    return Action.objects.filter(vehicle=vehicle, external_id__startswith=f"{submission}:").exists()


def _action(job: PlannedWork) -> Row:
    row: Row = {"vehicle": job.vehicle.code}
    if job.component is not None:
        part = {"component": job.component.code, "position": job.position}
        return {**row, **part, "type": ActionType.REPLACEMENT.value}
    levels = ServiceLevel.objects.filter(model=job.model_id, code=job.level, overhaul=True)
    kind = ActionType.OVERHAUL if levels.exists() else ActionType.SERVICE
    return {**row, "type": kind.value, "level": job.level}


def renew_calendar_link(*, user: User) -> str:
    """Return a new secret for this person's calendar; the old one stops working."""
    secret = secrets.token_urlsafe(24)
    CalendarLink.objects.update_or_create(user=user, defaults={"sha256": _digest(secret)})
    return secret


def calendar_owner(secret: str) -> User | None:
    links = CalendarLink.objects.filter(sha256=_digest(secret), user__is_active=True)
    link = links.select_related("user").first()
    return link.user if link else None


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class SeasonWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        if row["ends_on"] < row["starts_on"]:
            raise refuse("ends_on", _("A season cannot end before it begins."))
        depot = self.find.depot(row["depot"])
        found = Season.objects.filter(depot=depot, name__iexact=row["name"]).first()
        model = {"model": self.find.model(row["model"])} if row.get("model") else {}
        depots = {depot, (self.target or Season(depot=depot)).depot}
        outcome = self.upsert(found, row, depot=depot, **model)
        if outcome.status is not Status.UNCHANGED:
            for each in depots:
                self.changed.update(each.vehicles.values_list("model", flat=True))
        return outcome
