from datetime import date, timedelta

import numpy as np
import pytest
from django.urls import reverse

from fleet.models import VehicleModel
from reliability.engine import bring_up_to_date

FIRST_DAY, DAYS = date(2020, 1, 1), 1500


@pytest.fixture
def botched_pumps(add):
    """At S every second pump repair is done again in five days. Returns the pumps' days."""
    rng, codes = np.random.default_rng(1), [f"{depot}{n}" for depot in "NS" for n in range(12)]
    span = {"records_from": FIRST_DAY, "complete_to": FIRST_DAY + timedelta(DAYS - 1)}
    add(
        "vehicles",
        *({"vehicle": c, "model": "M", "depot": c[0], "unit": "d", **span} for c in codes),
    )
    days = {
        (code, part): rng.choice(DAYS - 5, 3 + number % 12, replace=False)
        for number, code in enumerate(codes)
        for part in ("PUMP", "LAMP")
    }
    for code in codes[12:]:
        days[code, "PUMP"] = np.union1d(days[code, "PUMP"], days[code, "PUMP"][::2] + 5)
    add(
        "failures",
        *(
            {"vehicle": code, "component": part, "date": FIRST_DAY + timedelta(int(day))}
            for (code, part), own in days.items()
            for day in own
        ),
    )
    bring_up_to_date(jobs=["repair_quality"])
    return [days[code, "PUMP"] for code in codes[12:]]


def test_repeats_are_counted_and_laid_at_the_right_depot_and_component(
    botched_pumps, api, client, manager
):
    found = api.get("/api/v1/models/M/repair-quality/").json()["repeats"]
    pump, lamp = sorted(found["components"], key=lambda row: row["component"] != "PUMP")
    assert (pump["excessive"], lamp["excessive"]) == (True, False)
    assert {row["depot"]: row["excessive"] for row in pump["depots"]} == {"N": False, "S": True}
    followed = [
        any(0 < other - day <= 30 for other in own)
        for own in botched_pumps
        for day in own
        if day + 30 < DAYS
    ]
    south = pump["depots"][1]
    assert (south["repairs"], south["repeats"]) == (len(followed), sum(followed))
    client.force_login(manager)
    page = client.get(reverse("repair-quality", args=[VehicleModel.objects.get().pk])).text
    assert "Look first at: S, PUMP." in page
