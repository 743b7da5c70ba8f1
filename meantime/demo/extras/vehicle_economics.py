"""Prices, and vans old enough to show an economic life. One model is left to ask for its price."""

from datetime import timedelta

import numpy as np
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.kinds.base import Row
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin
from fleet.writes.store import correct, store
from maintenance.models.decisions import Answer, Response
from meantime.demo.load import SEED, Demo

PRICES = {
    "ST-20": 60_000,
    "ST-24": 70_000,
    "DT-30": 180_000,
    "EX-45": 450_000,
    "CB-9": 190_000,
    "CB-12": 240_000,
}
VANS, OLDEST, RECORDED = 24, 11, 5
DAILY_KM, BILL = 70, 700
# Repairs in a year of a van's age t cost FIRST_YEAR + RISE · (t − 1). At this price, and a fifth of
# its value lost a year, it is cheapest to keep for eight years.
PRICE, FIRST_YEAR, RISE = 40_000, 900, 650
# This van's bills were three times the usual for a year, until it was looked into so many days ago.
CURED, CURED_DAYS = "V-008", 400


def load(demo: Demo) -> None:
    for code, price in PRICES.items():
        changes = {"price": price, "resale_loss": 0.2}
        correct(kind="models", pk=demo.models[code].pk, changes=changes, actor=None)
    model = {"model": "DV-3", "name": _("Delivery van DV-3"), "unit": "km"}
    rows: dict[str, list[Row]] = {"models": [model | {"price": PRICE, "resale_loss": 0.2}]}
    for number in range(1, VANS + 1):
        for kind, own in _van(demo, number).items():
            rows.setdefault(kind, []).extend(own)
    for kind, each in rows.items():
        store(kind=kind, rows=each, origin=Origin(from_file=True))
    van = Vehicle.objects.get(code=CURED)
    Response.objects.create(
        source="vehicle",
        **{"model": van.model, "vehicle": van, "depot": van.depot},
        worth=4000,
        answer=Answer.ADOPTED,
        author="manager",
        created_at=timezone.now() - timedelta(CURED_DAYS),
    )


def _van(demo: Demo, number: int) -> dict[str, list[Row]]:
    """Its last years, as a ledger of bills has them: dates, meters and costs."""
    rng, code = np.random.default_rng([SEED, VANS, number]), f"V-{number:03}"
    age = round(365 * OLDEST * number / VANS)
    days = np.arange(max(age - 365 * RECORDED, 0), age)
    yearly = FIRST_YEAR + RISE * (days // 365)
    if code == CURED:
        yearly[(age - CURED_DAYS - days) // 365 == 0] *= 3
    failed = days[rng.random(len(days)) < yearly / BILL / 365]

    def on(day: int) -> Row:
        return {"vehicle": code, "date": demo.today - timedelta(age - day), "meter": DAILY_KM * day}

    vehicle = {"vehicle": code, "model": "DV-3", "depot": "JUN", "unit": "km"}
    return {
        "vehicles": [vehicle | {"in_service_on": on(0)["date"]}],
        "readings": [on(day) for day in sorted({*days[::90].tolist(), age - 1})],
        "failures": [on(day) | {"cost": round(rng.gamma(3, BILL / 3))} for day in failed.tolist()],
    }
