"""Files with serial numbers and two meters, under the headers that exports give them."""

import io

import pytest
from django.core.management import call_command

from fleet.models.records import Failure

pytestmark = pytest.mark.django_db

MONTHS = range(1, 9)


@pytest.fixture
def load(tmp_path):
    def load(text, kind, *flags):
        (path := tmp_path / "cards.csv").write_text(text, encoding="utf-8")
        call_command("import", kind, str(path), *flags, stdout=io.StringIO())
        return list(
            Failure.objects.order_by("date").values_list("meter", "hours", "part_off", "part_on")
        )

    return load


@pytest.mark.parametrize(
    "header",
    [
        "vehicle,date,component,meter,hours,part_off,part_on",
        "Truck,Date,Component,Odometer,Engine Hours,Serial removed,Serial installed",
        "Машина,Дата,Узел,Пробег,Моточасы,Номер снятой детали,Номер установленной детали",
    ],
)
def test_both_meters_and_both_numbers_are_recognised(load, header):
    rows = [f"A,2024-0{n}-15,PUMP,{7000 * n},{390 * n},00{n},00{n + 1}" for n in MONTHS]
    assert load("\n".join([header, *rows]), "auto", "--set", "unit=km") == [
        (7000 * n, 390 * n, f"00{n}", f"00{n + 1}") for n in MONTHS
    ]


def test_a_lone_column_of_hours_is_the_vehicles_own_meter(load):
    rows = [f"A,2024-0{n}-15,PUMP,{390 * n}" for n in MONTHS]
    found = load("\n".join(["vehicle,date,component,hours", *rows]), "auto", "--set", "unit=h")
    assert found == [(390 * n, None, "", "") for n in MONTHS]


def test_the_contracts_names_need_no_guessing(load, add):
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "North"})
    text = "vehicle,date,component,meter,hours,part_off,part_on\nA,2024-01-15,PUMP,8000,400,007,P2"
    assert load(text, "failures", "--create-missing") == [(8000, 400, "007", "P2")]
