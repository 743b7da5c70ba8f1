"""Stores a depot's stock, its workshop's hours and its seasons of remote work."""

from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.kinds.base import Row
from fleet.models.people import Actor
from fleet.writes.base import Outcome, RowWriter, Status, refuse
from maintenance.models.plan import Season
from maintenance.models.supply import Stock, Workshop


class StockWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        depot, component = self.find.depot(row["depot"]), self.find.component(row["component"])
        found = Stock.objects.filter(depot=depot, component=component).first()
        return self.upsert(found, row, depot=depot, component=component)


class WorkshopWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        depot = self.find.depot(row["depot"])
        return self.upsert(Workshop.objects.filter(depot=depot).first(), row, depot=depot)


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


def clear_workshop(*, depot: str, actor: Actor) -> None:
    Workshop.objects.restrict(actor).filter(depot__key=key_of(depot)).delete()
