"""Which depot held a vehicle at a given time."""

from collections.abc import Iterable
from datetime import UTC, datetime

from fleet.models.depots import Depot
from fleet.models.records import Record, Transfer, Work
from fleet.models.vehicles import Vehicle
from fleet.queries.clocks import same_wall_time
from fleet.queries.prepared import fetch
from fleet.writes.lookup import Lookup


def aware(moment: datetime, depot: Depot) -> datetime:
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=depot.zone)


def rezoned(field: str, old_zone: str, new_zone: str, former: Iterable[str] = ()) -> str:
    """SQL for a time of `record` in another zone: what was written as 08:00 stays 08:00.

    The zones are those of depots, or among the `former` ones.
    """
    zones = [*Depot.objects.values_list("time_zone", flat=True), *former]
    shifted = same_wall_time(f"record.{field}", old_zone, new_zone, zones)
    return f"CASE WHEN record.local_time THEN {shifted} ELSE record.{field} END"


def keep_local_times(
    model: type[Record], old_zone: str, new_zone: str, former: Iterable[str] = ()
) -> str:
    """The assignments of an UPDATE that moves `record` to another zone."""
    fields = ["date", "restored_at"] if issubclass(model, Work) else ["date"]
    return ", ".join(f"{field} = {rezoned(field, old_zone, new_zone, former)}" for field in fields)


class Whereabouts:
    def __init__(self, find: Lookup) -> None:
        self._find = find
        self._moves: dict[int, list[tuple[datetime, int]]] = {}

    def preload(self, vehicle_ids: Iterable[int]) -> None:
        new = {pk for pk in vehicle_ids if pk not in self._moves}
        self._moves.update({pk: [] for pk in new})
        live = [move for move in fetch(Transfer, vehicle=new) if move.voided_at is None]
        for move in sorted(live, key=lambda move: (move.date, move.pk), reverse=True):
            self._moves[move.vehicle_id].append((move.date, move.depot_id))
        self._find.preload_depots(move.depot_id for move in live)

    def add_new(self, vehicle: Vehicle) -> None:
        """A vehicle that has just been created, or never moved, has no transfers to ask about."""
        self._moves[vehicle.pk] = []

    def has_stayed(self, vehicle: Vehicle) -> bool:
        """Of a vehicle that has been preloaded."""
        return not self._moves[vehicle.id]

    def depot_at(self, vehicle: Vehicle, moment: datetime) -> Depot:
        if vehicle.id not in self._moves:
            self.preload([vehicle.id])
        for date, depot_id in self._moves[vehicle.id]:
            depot = self._find.depot_by_id(depot_id)
            if aware(moment, depot) >= date:
                return depot
        return self._find.depot_by_id(vehicle.first_depot_id)
