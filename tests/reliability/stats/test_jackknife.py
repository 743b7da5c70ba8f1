import numpy as np
import pytest

from reliability.stats.jackknife import ONE_VEHICLE, jackknife_mtbf, limiting_parts


def test_with_one_failure_each_the_jackknife_is_that_of_a_mean():
    exposure = np.array([10.0, 14, 9, 30, 12])
    result = jackknife_mtbf(exposure, np.ones(5))
    assert result.bias == pytest.approx(0, abs=1e-12)
    assert result.standard_error == pytest.approx(exposure.std(ddof=1) / np.sqrt(5))
    assert (result.influential[0].vehicle, result.influential[0].without) == (3, 11.25)


def test_a_case_worked_by_hand():
    # Without each in turn: 200/3, 200/3 and 100, whose mean is 700/9; with all, 75.
    result = jackknife_mtbf(np.full(3, 100.0), np.array([1.0, 1, 2]))
    assert result.bias == pytest.approx(2 * (700 / 9 - 75))
    assert result.corrected == pytest.approx(75 - 50 / 9)
    assert result.standard_error == pytest.approx(200 / 9)


def test_claims_from_one_vehicle_cannot_be_jackknifed():
    assert jackknife_mtbf(np.ones(3), np.array([0.0, 4, 0])).reason == ONE_VEHICLE


def test_a_part_that_leads_only_through_one_vehicle_does_not_survive():
    failures = np.array([[9.0, 0, 3], [0, 1, 3], [0, 1, 3], [0, 0, 3]])
    result = limiting_parts(np.ones((4, 3)), failures, np.ones(3))
    assert (result.parts, result.decisive) == ([2, 0], [0])
    assert result.kept == pytest.approx([0.75, 0.25, 1])


def test_parts_are_ranked_by_how_many_the_vehicle_carries():
    failures = np.array([[2.0, 1]] * 5)
    assert limiting_parts(np.ones((5, 2)), failures, np.array([1.0, 12])).parts == [1]


def test_no_claims_give_no_limiting_parts():
    assert limiting_parts(np.ones((2, 2)), np.zeros((2, 2)), np.ones(2)).parts == []
