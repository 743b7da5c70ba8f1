from functools import cache
from zoneinfo import available_timezones

from django.db import connection
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot
from fleet.models.records import RECORD_MODELS
from fleet.writes.base import Outcome, RowWriter, refuse
from fleet.writes.whereabouts import keep_local_times


@cache
def time_zones() -> dict[str, str]:
    """Zone names by their lower-case form."""
    names = available_timezones() - {"localtime", "Factory"}
    return {name.lower(): name for name in sorted(names)}


class DepotWriter(RowWriter):
    def store_row(self, row: Row) -> Outcome:
        depot = self.find.existing(Depot, row["depot"])
        current = self.target or depot
        if not self.find.may_use(current.pk if current else 0):
            raise refuse("depot", _("There is no depot “%(code)s” among yours."), code=row["depot"])
        if zone := row.get("time_zone"):
            if zone.lower() not in time_zones():
                message = _("“%(zone)s” is no time zone. Give one such as Europe/Moscow.")
                raise refuse("time_zone", message, zone=zone)
            row["time_zone"] = time_zones()[zone.lower()]
        old_zone, old_code = current and current.time_zone, current and current.code
        outcome = self.upsert(depot, row)
        if current is None:
            self.find.remember(Depot.objects.get(pk=outcome.id))
        elif current.time_zone != old_zone:
            self._keep_local_times(current, old_zone)
        if current and current.code != old_code:
            # Results name depots by their codes.
            self.changed.update(VehicleModel.objects.values_list("pk", flat=True))
        return outcome

    def _keep_local_times(self, depot: Depot, old_zone: str) -> None:
        for model in RECORD_MODELS:
            times = keep_local_times(model, "%(old)s", "%(new)s", [old_zone])
            with connection.cursor() as cursor:
                cursor.execute(
                    f"UPDATE {model._meta.db_table} AS record SET {times}"
                    " WHERE depot_id = %(depot)s AND local_time",
                    {"old": old_zone, "new": depot.time_zone, "depot": depot.pk},
                )
            records = model.objects.filter(depot=depot)
            self.changed.update(records.values_list("vehicle__model", flat=True).distinct())
        self.changed.update(depot.vehicles.values_list("model", flat=True))
