from datetime import date, timedelta

import pytest

from fleet.models.catalogue import VehicleModel


class Linings:
    """Vehicles that run 1,000 km a day and are at 30,000 km today, with linings of 20 mm to 8."""

    def __init__(self, add):
        self.add = add
        for code, depot in (("N1", "North"), ("S1", "South")):
            vehicle = {"vehicle": code, "model": "M", "depot": depot, "observed_from": 0}
            add("vehicles", vehicle | {"in_service_on": self.day(0)})
            add("readings", {"vehicle": code, "date": self.day(30), "meter": 30_000})
        add("components", {"component": "LINING", "models": ["M"], "positions": ["L", "R"]})
        limits = {"initial": 20, "limit": 8, "unit": "mm"}
        [self.parameter] = add("parameters", {"component": "LINING", "parameter": "depth"} | limits)
        self.model = VehicleModel.objects.get()

    def day(self, thousands):
        return date.today() - timedelta(30 - thousands)

    def at(self, thousands, **fields):
        place = {"vehicle": "N1", "component": "LINING", "position": "L"}
        return place | {"date": self.day(thousands), "meter": 1000 * thousands} | fields

    def measure(self, values, **fields):
        rows = (self.at(at, parameter="depth", value=v) | fields for at, v in values.items())
        return self.add("measurements", *rows)


@pytest.fixture
def linings(add):
    return Linings(add)


@pytest.fixture
def worked(linings):
    linings.measure({0: 20, 10: 18, 20: 15, 30: 13})
    return linings
