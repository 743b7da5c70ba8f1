import pytest

NEW = "--create-missing --set model=M --set depot=D"


@pytest.mark.parametrize(("one", "other"), [("A123BC", "а123вс"), ("4403", "4 403")])
def test_a_new_code_that_looks_like_another_is_pointed_out(load, one, other):
    table = f"vehicle;date\n{one};2024-01-01\nZ9;2024-01-01\n"
    assert "look alike" not in load("failures", table, NEW)
    printed = load("failures", f"{table}{other};2024-01-02\n", NEW)
    assert f"“{other}” is a new vehicle, apart from “{one}”" in printed
    assert "look alike" not in load("failures", f"{table}B7;2024-01-02\n", NEW)


@pytest.mark.parametrize(("unit", "warned"), [("km", True), ("mi", False)])
def test_a_meter_in_another_unit_than_its_vehicles_is_pointed_out(load, unit, warned):
    table = "vehicle,date,Odometer (miles)\nA,2024-01-01,5\nB,2024-01-01,7\n"
    printed = load("readings", table, f"{NEW} --set unit={unit}")
    assert ("than its vehicles have: km, for 2 of them" in printed) == warned
    assert ("another unit" in printed) == warned


def test_the_command_says_that_it_multiplies_thousands(load):
    printed = load("readings", "vehicle;date;Пробег, тыс. км\nA;2024-01-01;5\n", NEW)
    assert "Column “Пробег, тыс. км” is in thousands" in printed
