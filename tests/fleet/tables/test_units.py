import pytest

from fleet.tables.simple import read_columns
from fleet.tables.units import in_thousands, meter_unit


@pytest.mark.parametrize(
    "header",
    ["Пробег, тыс.км", "Сумма в тысячах", "Cost ($ thousands)", "Km ('000)", "odometer_km_x1000"],
)
def test_a_header_in_thousands(header):
    assert in_thousands(header)


@pytest.mark.parametrize(
    "header",
    ["Пробег, км", "Затраты, руб./тыс. км", "Отказов на тыс. км", "Cost per thousand km", "MX1000"],
)
def test_a_rate_or_a_name_is_not_in_thousands(header):
    assert not in_thousands(header)


def test_a_header_that_names_two_units_settles_none():
    assert [meter_unit(h) for h in ("Наработка, м/ч", "Meter (km or hours)")] == ["h", None]


def test_a_table_with_no_unit_of_its_own_keeps_its_thousands(tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text("age (thousand km)\n22.5\n")
    assert read_columns(path, {"age": "number"})["age"] == [22.5]
