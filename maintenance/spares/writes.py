"""Stores a depot's stock and its workshop's hours."""

from fleet.codes import key_of
from fleet.kinds.base import Row
from fleet.models.people import Actor
from fleet.writes.base import Outcome, RowWriter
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


def clear_workshop(*, depot: str, actor: Actor) -> None:
    Workshop.objects.restrict(actor).filter(depot__key=key_of(depot)).delete()
