"""Transfers, and the depots of records that follow from them."""

from collections.abc import Iterable
from datetime import date

from django.db import connection
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.kinds.base import Kind, Row
from fleet.models.depots import Depot
from fleet.models.records import RECORD_MODELS, Transfer
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin, refuse
from fleet.writes.identity import Known
from fleet.writes.records import RecordWriter
from fleet.writes.whereabouts import aware, keep_local_times, rezoned

HELD_BY = """coalesce((
    SELECT move.depot_id FROM fleet_transfer AS move
    JOIN fleet_depot AS destination ON destination.id = move.depot_id
    WHERE move.vehicle_id = vehicle.id AND move.voided_at IS NULL AND {before}
    ORDER BY move.date DESC, move.id DESC LIMIT 1
), vehicle.first_depot_id)"""


def relocate(vehicle_ids: Iterable[int]) -> None:
    """Set anew the depot of these vehicles and of each of their records."""
    ids = list(vehicle_ids)
    if not ids:
        return
    now = HELD_BY.format(before="true")
    sender = HELD_BY.format(before="(move.date, move.id) < (record.date, record.id)")
    moved = rezoned("date", "was.time_zone", "destination.time_zone")
    holder = HELD_BY.format(before=f"move.date <= {moved}")
    of_vehicles = "vehicle.id = record.vehicle_id AND vehicle.id = ANY(%s)"
    statements = [
        f"UPDATE fleet_vehicle AS vehicle SET depot_id = {now}"
        f" WHERE id = ANY(%s) AND depot_id <> {now}",
        f"UPDATE fleet_transfer AS record SET from_depot_id = {sender}"
        f" FROM fleet_vehicle AS vehicle WHERE {of_vehicles} AND from_depot_id <> {sender}",
        *(
            f"UPDATE {model._meta.db_table} AS record SET depot_id = holder.id,"
            f" {keep_local_times(model, 'was.time_zone', 'holder.time_zone')}"
            " FROM fleet_vehicle AS vehicle, fleet_depot AS was, fleet_depot AS holder"
            f" WHERE {of_vehicles} AND was.id = record.depot_id"
            f" AND holder.id = {holder} AND holder.id <> was.id"
            for model in RECORD_MODELS
            if model is not Transfer
        ),
    ]
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement, [ids])


class TransferWriter(RecordWriter):
    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.moved: set[int] = set()

    def depot_of(self, row: Row, vehicle: Vehicle) -> Depot:
        """A depot may send its vehicle to any other, but not from a time when it was elsewhere."""
        if not (self.target and self.target.vehicle_id == vehicle.pk):
            if not self._sent_already(row, vehicle):
                super().depot_of(row, vehicle)
        elif not self.find.may_use(self.target.from_depot_id):
            raise refuse("date", _("Only the depot that sent the vehicle may change its transfer."))
        return self.find.depot(row["depot"], create=self.origin.create_missing, any_depot=True)

    def may_replace(self, known: Known) -> bool:
        return self.find.allowed is None or self._sent().filter(pk=known.id).exists()

    def resolve(self, values: Row, vehicle: Vehicle) -> None:
        values["from_depot_id"] = vehicle.depot_id

    def touched(self, vehicle: Vehicle) -> None:
        super().touched(vehicle)
        self.moved.add(vehicle.pk)

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        with self.acting():
            relocate(self.moved)
        super().finish(records_from, complete_to)

    def _sent(self) -> QuerySet[Transfer]:
        return Transfer.objects.filter(from_depot__in=self.find.allowed or ())

    def _sent_already(self, row: Row, vehicle: Vehicle) -> bool:
        """Whether the row repeats one of the actor's transfers, since which the vehicle is away."""
        if self.find.allowed is None:
            return False
        sent = self._sent().filter(vehicle=vehicle)
        if external_id := row.get("external_id"):
            source = row.get("source") or self.origin.source
            return sent.filter(source=source, external_id=external_id).exists()
        depot = self.find.existing(Depot, row["depot"])
        if depot is None:
            return False
        same = {"date": aware(row["date"].value, depot), "notes": row.get("notes") or ""}
        return sent.filter(depot=depot, voided_at=None, **same).exists()
