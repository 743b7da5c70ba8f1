from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.people import Actor
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from fleet.writes.moments import past_moment
from reliability.models.warnings import Acknowledgement
from reliability.warnings.reading import Alarm


def acknowledge(*, alarm: Alarm, note: str, actor: Actor) -> Acknowledgement:
    if not alarm.may_acknowledge(actor):
        raise PermissionDenied
    return Acknowledgement.objects.create(
        model=alarm.model,
        component=alarm.component,
        depot=alarm.depot,
        failures=alarm.failures,
        note=note,
        author=str(actor or ""),
    )


class AcknowledgementWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        about: Row = {
            "model": self.find.model(row["model"]),
            "component": self.find.component(row["component"]) if row.get("component") else None,
            "depot": self.find.depot(row["depot"]) if row.get("depot") else None,
        }
        moment = past_moment(row["date"], "date")
        found = Acknowledgement.objects.filter(**about, created_at=moment).first()
        outcome = self.upsert(found, row, **about, date=moment)
        everywhere = about["depot"] is None
        if everywhere and self.find.allowed is not None and outcome.status is not Status.UNCHANGED:
            raise refuse("depot", _("A warning about all depots takes a person of all depots."))
        return outcome
