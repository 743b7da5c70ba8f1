"""Earlier decisions, from a file. They change no present strategy."""

from datetime import date
from itertools import pairwise

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.kinds.base import Kind, Row
from fleet.models.imports import Import
from fleet.writes.base import Origin, Outcome, Status, refuse
from fleet.writes.moments import past_moment
from maintenance.intervals.writes import ModelSettingWriter
from maintenance.models.strategies import BY_AGE, Decision, Policy


class DecisionWriter(ModelSettingWriter):
    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.listed: set[int] = set()

    def store_row(self, row: Row) -> Outcome:
        model, component = self.fitted(row)
        policy = Policy.objects.filter(model=model, component=component).first()
        if policy is None:
            raise refuse("component", _("It has no strategy yet. Import the strategies first."))
        if row.get("strategy") in BY_AGE and row.get("interval") is None:
            raise refuse("interval", _("This strategy needs an interval."))
        moment = past_moment(row["date"], "date")
        found = policy.decisions.filter(decided_at=moment).first()
        values: Row = {
            name: row[name] for name in ("strategy", "interval", "author") if name in row
        }
        outcome = self.upsert(found or Decision(policy=policy), values, date=moment)
        self.listed.add(outcome.id)
        if outcome.status is not Status.UNCHANGED:
            self.changed.add(model.pk)
        return outcome

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        """This import noted each of its strategies as decided just now. It has the true dates."""
        this_import = Import.objects.filter(pk=self.origin.batch or 0)
        began = this_import.values_list("created_at", flat=True).first() or timezone.now()
        for policy in Policy.objects.filter(decisions__in=self.listed).distinct():
            for earlier, later in pairwise(policy.decisions.all()):
                same = (earlier.strategy, earlier.interval) == (later.strategy, later.interval)
                noted = later.pk not in self.listed and later.decided_at >= began
                if same and noted and earlier.pk in self.listed:
                    later.delete()
        super().finish(records_from, complete_to)
