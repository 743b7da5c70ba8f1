from dataclasses import dataclass
from datetime import date

from fleet.models.catalogue import VehicleModel
from fleet.models.depots import Depot

EARLIEST, LATEST = date(1900, 1, 1), date(2200, 1, 1)


@dataclass(frozen=True)
class Scope:
    """Periods are whole months. With neither date, it is the last `months` that have records."""

    model: VehicleModel | None = None
    depot: Depot | None = None
    date_from: date | None = None
    date_to: date | None = None
    # None for all the records.
    months: int | None = 12
