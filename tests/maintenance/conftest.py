from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from django.utils import timezone

from fleet.models.catalogue import Component, VehicleModel
from reliability.engine import bring_up_to_date


@pytest.fixture
def ago():
    now = timezone.now().astimezone(UTC).replace(microsecond=0) - timedelta(minutes=1)
    return lambda days: now - timedelta(days=float(days))


@pytest.fixture
def ahead():
    return lambda days: datetime.now(UTC).date() + timedelta(days=days)


@pytest.fixture
def compute():
    return lambda *jobs: bring_up_to_date(jobs=jobs)


@pytest.fixture
def trucks(add, ago):
    """Model M, at 100 km a day from new: A (North) has run 36,000 km, and B (South) 52,000."""
    add("depots", *({"depot": code, "time_zone": "UTC"} for code in ("North", "South")))
    for vehicle, depot, days in (("TRUCK-A", "North", 360), ("TRUCK-B", "South", 520)):
        new = {"observed_from": 0, "in_service_on": ago(days).date()}
        add("vehicles", {"vehicle": vehicle, "model": "M", "depot": depot, **new})
        readings = [(days, 0), (0, 100 * days)]
        add("readings", *({"vehicle": vehicle, "date": ago(d), "meter": m} for d, m in readings))
    add("components", {"component": "BELT", "name": "Belt", "models": ["M"]})
    belt = {"model": "M", "component": "BELT", "strategy": "scheduled", "interval": 50_000}
    add("strategies", belt)
    return VehicleModel.objects.get(code="M")


@pytest.fixture
def simulate(add, ago):
    """Add vehicles that run 100 km a day from new, whose PUMP has Weibull lives."""

    def simulate(model, vehicles, days, *, shape=3.0, scale=40_000, card=None, seed=3):
        rng, codes = np.random.default_rng(seed), [f"{model}-{i}" for i in range(vehicles)]
        new = {"model": model, "observed_from": 0, "in_service_on": ago(days).date()}
        depots = ["North", "South"] * vehicles
        add("vehicles", *({"vehicle": v, "depot": depots[i], **new} for i, v in enumerate(codes)))
        add("components", {"component": "PUMP", "name": "Pump", "models": [model]})
        ends = [(d, 100 * (days - d)) for d in (days, *range(0, days, 90))]
        add(
            "readings",
            *({"vehicle": v, "date": ago(d), "meter": m} for v in codes for d, m in ends),
        )
        cards = [
            {
                "vehicle": vehicle,
                "date": ago(days - meter / 100),
                "meter": meter,
                "component": "PUMP",
            }
            for vehicle in codes
            for meter in np.cumsum(scale * rng.weibull(shape, 30)).round().tolist()
            if meter < 100 * days
        ]
        add("failures", *({**row, **(card or {})} for row in cards))
        return VehicleModel.objects.get(code=model)

    return simulate


@pytest.fixture
def pumps(simulate, add):
    """Model P: 40 vehicles over 1,100 days. C_p is typed; the cards give C_f = 300 + 200."""
    model = simulate("P", 40, 1100, card={"cost": 300, "damage_cost": 200, "labour_hours": 4})
    add("components", {"component": "PUMP", "models": ["P"], "preventive_cost": 100})
    return model


@pytest.fixture
def pump(pumps):
    return Component.objects.get(code="PUMP")
