import pytest

from fleet.tables.errors import TableError
from maintenance.analyse.life_tables import read_life_table


@pytest.mark.parametrize("header", ["status", "Censored", "F/S", "Состояние"])
def test_an_outcome_that_is_not_read_stops_the_analysis(tmp_path, header):
    path = tmp_path / "lives.csv"
    path.write_text(f"age,{header}\n10,0\n20,1\n", encoding="utf-8")
    with pytest.raises(TableError, match="every life would count as a failure"):
        read_life_table(path)
    path.write_text(f"age,{header},failed,qty\n10,0,yes,3\n20,1,no,5\n", encoding="utf-8")
    table = read_life_table(path)
    assert (table["failed"], table["count"]) == ([True, False], [3, 5])


def test_a_column_that_tells_no_outcomes_apart_is_passed_over(tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text("age,status,event\n" + "".join(f"{n},closed,E{n}\n" for n in range(1, 7)))
    assert read_life_table(path)["failed"] == [True] * 6
