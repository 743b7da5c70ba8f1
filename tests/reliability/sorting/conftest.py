from datetime import date, timedelta

import pytest

from fleet.models.catalogue import VehicleModel


@pytest.fixture
def write(add):
    """Add cards of a digger from their texts, or from rows, and return their ids."""

    def write(*cards, depot="North"):
        same = {"vehicle": f"X-{depot}", "model": "EX", "depot": depot, "unit": "d", "cost": 100}
        rows = [{"symptom": card} if isinstance(card, str) else card for card in cards]
        days = (date(2021, 1, 1) + timedelta(9 * number) for number in range(len(rows)))
        return add(
            "failures", *(same | {"date": day} | row for day, row in zip(days, rows, strict=True))
        )

    return write


@pytest.fixture
def digger(add):
    add("vehicles", {"vehicle": "X-North", "model": "EX", "depot": "North", "unit": "d"})
    fitted = {"models": ["EX"]}
    add(
        "components",
        fitted | {"component": "HYD", "name": "Hydraulics"},
        fitted
        | {"component": "RAM", "name": "Arm cylinder", "parent": "HYD", "positions": ["L", "R"]},
        fitted | {"component": "FAN", "name": "Cooling fan"},
    )
    return VehicleModel.objects.get(code="EX")
