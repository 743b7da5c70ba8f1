"""Cards in the mechanic's own words, to sort. They are defects, so no planted rate changes."""

from datetime import timedelta

from django.utils.translation import gettext as _

from fleet.writes.base import Origin
from fleet.writes.store import store
from meantime.demo.load import Demo


def load(demo: Demo) -> None:
    notes = (
        (_("2 teeth worn on bucket"), 180),
        (_("Bucket tooth loose"), 90),
        (_("L/H boom hose chafing"), 140),
        (_("Hyd pump noisy when hot"), 900),
        (_("Grease line split"), 60),
        (_("Grease line leaking at the stick"), 75),
        (_("Repair grease line"), 55),
        (_("A/C not cold"), 420),
        (_("Regas aircon"), 310),
        (_("R/H bottom roller weeping"), 260),
        (_("Wash before inspection"), 40),
    )
    vehicles = list(demo.models["EX-45"].vehicles.filter(retired_on=None))
    rows = [
        {
            "vehicle": vehicles[number % len(vehicles)].code,
            "date": demo.today - timedelta(days=20 + 6 * number),
            "symptom": symptom,
            "cost": cost,
            "kind": "defect",
            "remedy": "none",
        }
        for number, (symptom, cost) in enumerate(notes)
    ]
    store(kind="failures", rows=rows, origin=Origin(actor=demo.users["engineer"]))
