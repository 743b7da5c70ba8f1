"""Earlier answers to decisions, from a file."""

from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from fleet.writes.moments import past_moment
from maintenance.models.decisions import Answer, Response


class ResponseWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        about: Row = {
            name: getattr(self.find, name)(row[name]) if row.get(name) else None
            for name in ("model", "component", "vehicle", "depot")
        }
        if row["answer"] == Answer.POSTPONED and not row.get("until"):
            raise refuse("until", _("Say until when it is postponed."))
        moment = past_moment(row["date"], "date")
        same = {"source": row["decision"], "name": row.get("name") or "", "answer": row["answer"]}
        found = Response.objects.filter(**about, **same, created_at=moment).first()
        outcome = self.upsert(found, row, **about, date=moment)
        if outcome.status is not Status.UNCHANGED:
            if not (about["depot"] or about["vehicle"]) and self.find.allowed is not None:
                raise refuse("depot", _("A decision for all depots takes a person of all depots."))
            if about["model"]:
                self.changed.add(about["model"].pk)
        return outcome
