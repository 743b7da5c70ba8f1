import json
from datetime import date, timedelta

import numpy as np
import pytest
from django.core.management import call_command

from fleet.models.catalogue import VehicleModel


@pytest.fixture
def cards():
    """Simulated cards with only a vehicle and a date. `rate(vehicle, days ago)` is a year's."""

    def cards(model, vehicles, days, rate=lambda vehicle, ago: 12, *, to=None, seed=0):
        rng, to = np.random.default_rng(seed), to or date.today()
        rates = [[rate(v, ago) for ago in range(days, 0, -1)] for v in range(vehicles)]
        failed = np.nonzero(rng.random((vehicles, days)) < np.array(rates) / 365)
        return [
            {"vehicle": f"{model}-{v}", "date": to - timedelta(days=int(days - day))}
            for v, day in zip(*failed, strict=True)
        ]

    return cards


@pytest.fixture
def keep(add):
    """Store such cards for a model counted in days. Even vehicles are at North, odd at South."""

    def keep(model, rows, **roster):
        add("depots", *({"depot": code, "time_zone": "UTC"} for code in ("North", "South")))
        vehicles = [
            {"vehicle": code, "model": model, "unit": "d", **roster}
            | {"depot": ("North", "South")[int(code[-1]) % 2]}
            for code in sorted({row["vehicle"] for row in rows})
        ]
        add("vehicles", *vehicles)
        add("failures", *rows)
        return VehicleModel.objects.get(code=model)

    return keep


@pytest.fixture
def printed(capsys):
    def printed(model, *dates):
        call_command("forecast", model, "--json", *(f"--as-of={each}" for each in dates))
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return printed
