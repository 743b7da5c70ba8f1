"""What a history's numbered parts went through outside it: on other vehicles, and in the shop."""

from collections.abc import Iterator
from math import nan
from typing import TYPE_CHECKING

import numpy as np

from fleet.models.catalogue import VehicleModel
from fleet.models.parts import PartEvent, PartEventType
from fleet.models.vehicles import Vehicle
from fleet.queries.arrays import among
from fleet.queries.parts import carriers
from fleet.usage import units
from fleet.usage.clock import to_datetime, to_days
from reliability.history.events import names_a_part
from reliability.history.stays import ShopEvent

if TYPE_CHECKING:
    from reliability.history.history import History

# The order of a part's events within one day.
IN_TURN = {event: turn for turn, event in enumerate(PartEventType.values)}


def other_carriers(history: "History") -> Iterator["History"]:
    """The histories of the other vehicles that have carried its parts, one for each model."""
    events = history.events
    named = names_a_part(events)
    component, off, on = (events[c].to_numpy()[named] for c in ("component", "part_off", "part_on"))
    serials = {*off.tolist(), *on.tolist()} - {""}
    if not serials or history.load is None:
        return
    own = history.vehicles.index.tolist()
    others = carriers(serials, np.unique(component).tolist(), besides=own)
    for model in VehicleModel.objects.filter(pk__in=others).order_by("pk"):
        yield history.load(model, Vehicle.objects.filter(among("pk", others[model.pk])))


def shop_events(history: "History") -> dict[int, list[ShopEvent]]:
    """By component, in their order, with ages in the history's unit."""
    rows = PartEvent.objects.filter(
        component__in=list(history.components), date__lte=to_datetime(history.now + 1).date()
    ).values_list("component", "serial", "date", "event", "depot", "supplier", "lot", "age", "unit")
    found: dict[int, list[ShopEvent]] = {}
    for component, serial, date, event, depot, supplier, lot, age, unit in sorted(
        rows, key=lambda row: (row[2], IN_TURN[row[3]])
    ):
        known = nan if age is None else age * (units.factor(unit, history.unit) or nan)
        shop = ShopEvent(serial, to_days(date), event, depot, supplier, lot, known)
        found.setdefault(component, []).append(shop)
    return found
