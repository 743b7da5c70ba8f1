"""Properties of lives on simulated fleets, against a simulation that keeps its own ledger."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from fleet.models.catalogue import VehicleModel
from fleet.usage.clock import month_edges
from reliability.history import load_history

START = datetime(2020, 1, 1)
SLOTS = [("PUMP", ""), ("HUB", "L"), ("HUB", "R")]


def simulate(seed):
    """Records by kind, and the lives that truly passed."""
    rng = np.random.default_rng(seed)
    records = {kind: [] for kind in ("vehicles", "readings", "failures", "actions", "transfers")}
    truth = []
    for code in map(str, range(12)):
        pace, end = rng.integers(100, 400), int(rng.integers(60_000, 200_000))
        swap = rng.uniform(20_000, 2 * end)

        def record(km, code=code, pace=pace, swap=swap, **fields):
            moment = START + timedelta(seconds=round(km / pace * 86_400))
            meter = km - round(swap) if km > round(swap) else km
            return {"vehicle": code, "date": moment, "meter": float(meter), **fields}

        records["vehicles"].append(
            {"vehicle": code, "depot": "N", "observed_from": 0, "in_service_on": START.date()}
        )
        records["readings"] += [record(km) for km in [*range(9000, end, 9000), end]]
        if swap < end:
            records["readings"].append(record(round(swap), new_meter=0.0))
        move = record(rng.integers(1000, end))["date"]
        records["transfers"].append({"vehicle": code, "date": move, "depot": "S"})
        for component, position in SLOTS:
            fitted = last = 0
            while (km := last + int(rng.integers(1, 60_000))) < end:
                what = rng.choice(["replaced", "patched", "planned"])
                truth.append(
                    (code, component, position, last - fitted, km - fitted, what != "planned")
                )
                event = record(km, component=component, position=position)
                if what == "planned":
                    records["actions"].append(event | {"type": "replacement"})
                else:
                    records["failures"].append(event | {"remedy": str(what)})
                fitted, last = fitted if what == "patched" else km, km
            truth.append((code, component, position, last - fitted, end - fitted, False))
    return records, sorted(truth)


def load(add, records, rng):
    add("depots", {"depot": "N"}, {"depot": "S"})
    for kind, rows in records.items():
        extra = {"model": "M"} if kind == "vehicles" else {}
        add(kind, *(rows[at] | extra for at in rng.permutation(len(rows))))
        if kind == "vehicles":
            hub = {"component": "HUB", "models": ["M"], "positions": ["L", "R"]}
            add("components", {"component": "PUMP", "models": ["M"]}, hub)
    return load_history(VehicleModel.objects.get().pk)


@pytest.mark.parametrize(("fleet", "order"), [(1, 1), (1, 2), (2, 3)])
def test_any_order_of_rows_gives_the_true_lives_and_conserves_usage(add, fleet, order):
    records, truth = simulate(fleet)
    history = load(add, records, np.random.default_rng(order))
    lives = history.lives.assign(
        vehicle=history.lives["vehicle"].map(history.vehicles["code"]),
        component=history.lives["component"].map(lambda pk: history.components[pk].code),
    )
    columns = ["vehicle", "component", "position", "entry", "age", "failed"]
    assert sorted(lives[columns].itertuples(index=False, name=None)) == truth

    run = sum(age - entry for _, component, _, entry, age, _ in truth if component == "PUMP")
    months = history.exposure_by(month_edges(history.vehicles["start_time"].min(), history.now))
    assert history.exposure == run
    assert (history.stays["end"] - history.stays["start"]).sum() == pytest.approx(run)
    assert months["exposure"].sum() == pytest.approx(run)
