import numpy as np
import pytest

from reliability.stats import Lives, LivesError


@pytest.mark.parametrize(
    ("columns", "column", "cause"),
    [
        ({"age": [1, -2, 3]}, "age", "negative"),
        ({"age": [1, np.nan, 3]}, "age", "not a finite"),
        ({"age": [1, np.inf, 3]}, "age", "not a finite"),
        ({"age": [1, 1e200, 3]}, "age", "between"),
        ({"age": [1, 0, 3]}, "age", "after age 0"),
        ({"entry": [0, 2.5, 0]}, "entry", "enters after"),
        ({"entry": [0, np.nan, 0]}, "entry", "not a finite"),
        ({"entry": [0, 2, 0]}, "age", "after the life's entry"),
        ({"count": [1, 1.5, 1]}, "count", "whole number"),
        ({"count": [1, -1, 1]}, "count", "whole number"),
        ({"failed": [1, np.nan, 0]}, "failed", "true or false"),
        ({"age_to": [np.nan, 1, np.nan]}, "age_to", "ends before"),
        ({"age_to": [np.nan, 4, np.nan], "failed": [1, 0, 1]}, "age_to", "Only a failure"),
    ],
)
def test_an_impossible_life_is_refused_by_its_row(columns, column, cause):
    with pytest.raises(LivesError, match=f"row 2, {column}: .*{cause}"):
        Lives(**{"age": [1, 2, 3], **columns})


def test_columns_of_different_lengths_are_refused():
    with pytest.raises(ValueError, match="failed has 2 values, and age has 3"):
        Lives([1, 2, 3], [True, False])


def test_counts_and_exposure_allow_for_entry_bands_and_repeats():
    lives = Lives([10, 20, 30], [1, 0, 1], [4, 0, 0], [1, 3, 2], [np.nan, np.nan, 40])
    assert (lives.failures, lives.suspensions, lives.exposure) == (3, 3, 6 + 60 + 70)


def test_lives_do_not_follow_the_array_they_were_made_from():
    ages = np.array([1.0, 2.0])
    lives = Lives(ages)
    ages[0] = -1
    assert lives.age[0] == 1
