import pytest

from fleet.guessing.profiles import profiles_of, spread, words_of
from fleet.guessing.roles import Role, assign


@pytest.mark.parametrize("header", ["BscStartDate", "BSC_START_DATE", "Bsc. start date"])
def test_a_header_is_the_same_words_however_it_is_joined(header):
    assert words_of(header) == "bsc start date"


def test_a_sample_reaches_the_end_of_a_long_table():
    sample = spread(range(100_000), 100)
    assert 100 <= len(sample) < 200
    assert sample[-1] > 99_000


def test_values_overrule_a_header():
    columns = profiles_of(["Life stage", "Life, h"], [["early", "120"], ["late", "340"]])
    age = Role("age", ["life"], fits=lambda column: column.is_number)
    assert assign(columns, [age])["age"].header == "Life, h"
    assert assign(columns, [age], {"age": None}) == {}
