from datetime import date, timedelta

import pytest

from fleet.models.catalogue import Component, VehicleModel
from reliability.history import load_history

START = date(2020, 1, 1)


@pytest.fixture
def at():
    """A record of a vehicle that runs 100 km a day."""

    def at(vehicle, km, **fields):
        return {"vehicle": vehicle, "date": START + timedelta(km // 100), "meter": km, **fields}

    return at


@pytest.fixture
def swap(at):
    def swap(vehicle, km, off=None, on=None, position="L", **fields):
        tyre = {"component": "TYRE", "position": position, "part_off": off, "part_on": on}
        return at(vehicle, km, **({"type": "replacement"} | tyre | fields))

    return swap


@pytest.fixture
def burst(at):
    def burst(vehicle, km, off=None, on=None, position="L", **fields):
        tyre = {"component": "TYRE", "position": position, "part_off": off, "part_on": on}
        return at(vehicle, km, **(tyre | fields))

    return burst


@pytest.fixture
def shop(add):
    def shop(serial, km, event, **fields):
        row = {"serial": serial, "component": "TYRE", "event": event, "depot": "North"}
        return add("part-events", row | {"date": START + timedelta(km // 100)} | fields)

    return shop


@pytest.fixture
def trucks(add, at):
    """A (North) and B (South) of model M, and C of model N in miles, each run to 100,000."""
    new = {"observed_from": 0, "in_service_on": START}
    add(
        "vehicles",
        {"vehicle": "A", "model": "M", "depot": "North", **new},
        {"vehicle": "B", "model": "M", "depot": "South", **new},
        {"vehicle": "C", "model": "N", "depot": "South", "unit": "mi", **new},
    )
    add("components", {"component": "TYRE", "models": ["M", "N"], "positions": ["L", "R"]})
    add("readings", *(at(vehicle, 100_000) for vehicle in "ABC"))
    return VehicleModel.objects.get(code="M")


@pytest.fixture
def lives(db):
    def lives(vehicle, position="L", *columns, model="M", component="TYRE"):
        pk = Component.objects.get(code=component).pk
        history = load_history(VehicleModel.objects.get(code=model).pk).of(pk)
        frame = history.lives_of(pk).round(6)
        here = frame["vehicle"].map(history.vehicles["code"]) == vehicle
        frame = frame[here & (frame["position"] == position)]
        wanted = list(columns or ("entry", "age", "failed"))
        return list(frame[wanted].itertuples(index=False, name=None))

    return lives
