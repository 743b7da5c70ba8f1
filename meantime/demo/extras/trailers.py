"""A model with two meters, tyres that change with the season, and exchange units."""

from datetime import timedelta

from django.utils.translation import gettext as _

from fleet.kinds.base import Row, kinds_in_order
from fleet.writes.base import Origin
from fleet.writes.settings import put
from fleet.writes.store import store
from meantime.demo.exchange import BATTERY, COOLER, MODEL, TYRE, Exchange, component_rows
from meantime.demo.load import SEED, Demo

DAYS = 1100
TRAILERS = ["CEN"] * 12 + ["HAR"] * 8


def load(demo: Demo) -> None:
    start = demo.today - timedelta(DAYS + 1)
    rows = (
        Exchange(start, SEED, _("Northern Supply"), _("Second Life Works")).run(TRAILERS, DAYS).rows
    )
    name = _("Refrigerated trailer RT-13")
    rows["models"] = [{"model": MODEL, "name": name, "mean_speed": 45, "normative_life": 600_000}]
    names = {TYRE: _("Tyre"), COOLER: _("Cooling unit"), BATTERY: _("Cooling unit’s battery")}
    rows["components"] = [row | {"name": names[row["component"]]} for row in component_rows()]
    for kind in kinds_in_order():
        if rows[kind.name]:
            store(kind=kind.name, rows=rows[kind.name], origin=Origin(from_file=True))

    engineer = demo.users["engineer"]
    periods = {"period": 30_000, "period_hours": 1500, "period_months": 6}
    level: Row = {"model": MODEL, "level": _("Unit service"), "labour_hours": 4, **periods}
    put(kind="service-levels", rows=[level], actor=engineer)
    by_age = {"model": MODEL, "component": BATTERY, "strategy": "scheduled", "interval": 540}
    put(kind="strategies", rows=[by_age], actor=engineer)
