"""Whatever the records lack, each job gives figures or reasons, and the plan stays in order."""

import numpy as np
import pytest

from fleet.models.catalogue import VehicleModel
from maintenance.models.plan import PlannedWork
from reliability.engine import read


@pytest.mark.parametrize("seed", range(3))
def test_a_fleet_with_gaps_of_every_sort_is_planned(seed, add, ago, ahead, compute):
    rng = np.random.default_rng(seed)
    unit, rate = [("km", 200), ("h", 0.002), ("d", 1)][seed % 3]
    lag = int(rng.choice([0, 0, 60, 3000]))
    add("models", {"model": "M", "unit": unit})
    add("components", {"component": "AXLE", "models": ["M"]})
    costs = {"models": ["M"], "preventive_cost": 1, "failure_cost": 9}
    add("components", {"component": "HUB", "parent": "AXLE", "positions": ["L", "R"], **costs})
    add("components", {"component": "PUMP", **costs})
    readings, cards = [], []
    for number in range(rng.integers(1, 9)):
        vehicle = {"vehicle": f"V{number}", "model": "M", "depot": f"D{number % 2}", "unit": unit}
        if rng.random() < 0.6:
            vehicle |= {"observed_from": 0, "in_service_on": ago(lag + 901).date()}
        if rng.random() < 0.2:
            vehicle["retired_on"] = ago(lag).date()
        add("vehicles", vehicle)
        pace = rate * rng.choice([0, 1, 1, 1, 2])

        def record(day, pace=pace, code=vehicle["vehicle"]):
            meter = {} if unit == "d" else {"meter": float(pace * day)}
            return {"vehicle": code, "date": ago(lag + 901 - day), **meter}

        if unit != "d":
            readings += [record(day) for day in rng.integers(1, 900, rng.choice([0, 1, 6]))]
        for day in rng.integers(1, 900, rng.choice([0, 1, 8])):
            card = record(day) | {"kind": str(rng.choice(["failure", "failure", "defect"]))}
            card["remedy"] = str(rng.choice(["replaced", "replaced", "patched"]))
            places = [{}, {"component": "PUMP"}, {"component": "PUMP"}, {"component": "HUB"}]
            cards.append(card | places[rng.integers(4)])
    add("readings", *readings)
    add("failures", *cards)
    if rng.random() < 0.7:
        add("service-levels", {"model": "M", "level": "A", "period": rate * 40})
        add("service-levels", {"model": "M", "level": "B", "period": rate * 130, "overhaul": True})
    for component in ("AXLE", "HUB", "PUMP"):
        policy = {"strategy": "scheduled", "interval": rate * float(rng.choice([1, 100, 5000]))}
        policy = [policy, policy, {"strategy": "on_condition"}, {}][rng.integers(4)]
        add("strategies", {"model": "M", "component": component, **policy})
    add("seasons", {"depot": "D0", "name": "S", "starts_on": ahead(20), "ends_on": ahead(90)})

    compute("intervals", "plan", "backtest")

    model = VehicleModel.objects.get().pk
    for component in read(model, "report").data["components"]:
        spares = component["spares_next_year"]
        assert spares["reason"] or spares["stock"] >= int(spares["mean"]) >= 0
    for row in read(model, "plan").data["components"].values():
        assert row["reason"] or (np.diff([0, *row["demand"]["mean"]]) > -0.02).all()
    for job in PlannedWork.objects.all():
        assert job.overdue or job.planned_on <= job.due_on
        assert job.usage - 1e-6 <= job.planned_usage <= max(job.due_usage, job.usage) + 1e-6
