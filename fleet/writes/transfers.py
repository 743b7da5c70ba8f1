"""Transfers, and the depots of records that follow from them."""

from collections.abc import Iterable
from datetime import date

from django.db import connection
from django.utils.translation import gettext as _

from fleet.kinds.base import Kind, Row
from fleet.models.depots import Depot
from fleet.models.records import RECORD_MODELS, Transfer
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin, refuse
from fleet.writes.records import RecordWriter

HELD_BY = """coalesce((
    SELECT move.depot_id FROM fleet_transfer AS move
    WHERE move.vehicle_id = vehicle.id AND move.voided_at IS NULL AND {before}
    ORDER BY move.date DESC, move.id DESC LIMIT 1
), vehicle.first_depot_id)"""


def relocate(vehicle_ids: Iterable[int]) -> None:
    """Set anew the depot of these vehicles and of each of their records."""
    ids = list(vehicle_ids)
    if not ids:
        return
    with connection.cursor() as cursor:
        depot = HELD_BY.format(before="true")
        cursor.execute(
            f"UPDATE fleet_vehicle AS vehicle SET depot_id = {depot}"
            f" WHERE id = ANY(%s) AND depot_id <> {depot}",
            [ids],
        )
        for model in RECORD_MODELS:
            column, before = "depot_id", "move.date <= record.date"
            if model is Transfer:
                column, before = "from_depot_id", "(move.date, move.id) < (record.date, record.id)"
            depot = HELD_BY.format(before=before)
            cursor.execute(
                f"UPDATE {model._meta.db_table} AS record SET {column} = {depot}"
                " FROM fleet_vehicle AS vehicle WHERE vehicle.id = record.vehicle_id"
                f" AND vehicle.id = ANY(%s) AND record.{column} <> {depot}",
                [ids],
            )


class TransferWriter(RecordWriter):
    def __init__(self, kind: Kind, origin: Origin) -> None:
        super().__init__(kind, origin)
        self.moved: set[int] = set()

    def depot_of(self, row: Row, vehicle: Vehicle) -> Depot:
        """A depot may send its vehicle to any other, but not from a time when it was elsewhere."""
        if not (self.target and self.target.vehicle_id == vehicle.pk):
            super().depot_of(row, vehicle)
        elif not self.find.may_use(self.target.from_depot_id):
            raise refuse("date", _("Only the depot that sent the vehicle may change its transfer."))
        return self.find.depot(row["depot"], create=self.origin.create_missing, any_depot=True)

    def resolve(self, values: Row, vehicle: Vehicle) -> None:
        values["from_depot_id"] = vehicle.depot_id

    def touched(self, vehicle: Vehicle) -> None:
        super().touched(vehicle)
        self.moved.add(vehicle.pk)

    def finish(self, records_from: date | None = None, complete_to: date | None = None) -> None:
        with self.acting():
            relocate(self.moved)
        super().finish(records_from, complete_to)
