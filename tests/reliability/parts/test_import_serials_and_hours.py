"""Files with serial numbers and two meters, under the headers that exports give them."""

import io

import pytest
from django.core.management import call_command

from fleet.models.records import Failure

pytestmark = pytest.mark.django_db


@pytest.fixture
def load(tmp_path):
    def load(text, *flags):
        (path := tmp_path / "cards.csv").write_text(text, encoding="utf-8")
        call_command("import", "auto", str(path), *flags, stdout=io.StringIO())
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
    rows = "\nA,2024-01-15,PUMP,8000,400,0071,P2\nA,2024-03-15,PUMP,15000,790,P2,P3\n"
    assert load(header + rows, "--set", "unit=km") == [
        (8000, 400, "0071", "P2"),
        (15_000, 790, "P2", "P3"),
    ]


def test_a_lone_column_of_hours_is_the_vehicles_own_meter(load):
    text = "vehicle,date,component,hours\nA,2024-01-15,PUMP,400\nA,2024-03-15,PUMP,790\n"
    assert load(text, "--set", "unit=h") == [(400, None, "", ""), (790, None, "", "")]
