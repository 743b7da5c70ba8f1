"""A file of failures does not name the vehicles that never failed, yet their time counts."""

from datetime import date

import pytest

from fleet.models.catalogue import VehicleModel
from fleet.models.vehicles import Vehicle
from reliability.history import load_history

YEAR = "--records-from 2023-01-01 --complete-to 2023-12-31"


@pytest.fixture(autouse=True)
def vehicles(load):
    rows = "A,M,North,d\nB,M,North,d\nC,M,North,d\nAWAY,M,South,d\nOTHER,K,North,d\n"
    load("vehicles", f"vehicle,model,depot,unit\n{rows}")


def complete_to(day):
    return set(Vehicle.objects.filter(complete_to=day).values_list("code", flat=True))


def test_the_dates_reach_vehicles_of_that_model_and_depot_that_never_failed(load):
    load("failures", "vehicle,date\nA,2023-05-01\n", YEAR)
    assert complete_to(date(2023, 12, 31)) == {"A", "B", "C"}
    history = load_history(VehicleModel.objects.get(code="M").pk)
    assert (history.exposure, history.failures) == (3 * 365, 1)


def test_next_years_file_reaches_a_vehicle_that_failed_only_before(load):
    load("failures", "vehicle,date\nA,2023-05-01\n", YEAR)
    load("failures", "vehicle,date\nB,2024-05-01\n", "--complete-to 2024-12-31")
    assert complete_to(date(2024, 12, 31)) == {"A", "B", "C"}


def test_a_vehicle_whose_cards_the_file_lacks_keeps_its_own_dates(load):
    load("failures", "vehicle,date\nB,2023-08-01\n")
    load("failures", "vehicle,date\nA,2023-05-01\n", YEAR)
    assert complete_to(date(2023, 12, 31)) == {"A", "C"}
