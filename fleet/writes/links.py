"""Links a secondary failure's card to the card of its cause."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.kinds.base import Kind, Row
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin, Outcome, RowWriter, Status, refuse
from fleet.writes.whereabouts import Whereabouts, aware

PRIMARY = "primary_"


class LinkWriter(RowWriter):
    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        # Two cards may be alike, and then each has a row.
        self.matched: set[int] = set()

    def store_row(self, row: Row) -> Outcome:
        vehicle = self.find.vehicle(row["vehicle"])
        cards = self._cards(vehicle, row, "").filter(secondary=True)
        causes = self._cards(vehicle, row, PRIMARY)
        linked = set(cards.filter(primary__in=causes).values_list("pk", flat=True))
        card = cards.filter(primary=None).order_by("pk").first()
        if linked - self.matched or (linked and card is None):
            pk = min(linked - self.matched or linked)
            self.matched.add(pk)
            return Outcome(Status.UNCHANGED, pk)
        if card is None:
            message = _("No such card is marked as caused by another failure and still unlinked.")
            raise refuse("date", message)
        card.primary = causes.exclude(pk=card.pk).order_by("secondary", "pk").first()
        if card.primary is None:
            message = _("The primary failure must be another card of this vehicle.")
            raise refuse("primary_date", message)
        card.save(update_fields=["primary"])
        self.matched.add(card.pk)
        return Outcome(Status.UPDATED, card.pk)

    def _cards(self, vehicle: Vehicle, row: Row, prefix: str) -> QuerySet[Failure]:
        moment, code = row[f"{prefix}date"].value, row.get(f"{prefix}component")
        cards = Failure.objects.restrict(self.origin.actor).live()
        return cards.filter(
            vehicle=vehicle,
            date=aware(moment, Whereabouts(self.find).depot_at(vehicle, moment)),
            component=self.find.component(code, f"{prefix}component") if code else None,
            position__iexact=row.get(f"{prefix}position") or "",
        )
