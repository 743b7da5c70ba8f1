import numpy as np
import pytest

from reliability.stats.recurrent import Histories, failure_flow, mean_cumulative, trend
from tests.support.public_lives import expected, public_histories


@pytest.mark.parametrize("name", ["valve_seats", "earth_moving_machines"])
def test_the_mean_cumulative_function_and_trends_match_the_references(shared_data, name):
    reference, histories = (
        expected(shared_data, "repairs", name),
        public_histories(shared_data, name),
    )
    found, ages = mean_cumulative(histories), reference["mcf"]["ages"]
    assert found(ages) == pytest.approx(reference["mcf"]["mcf"], abs=1e-9)
    assert found.standard_error(ages) == pytest.approx(reference["mcf"]["robust_se"], abs=1e-9)
    test = trend(histories)
    assert test.z == pytest.approx(reference["laplace"]["z"])
    assert test.power_law.shape == pytest.approx(reference["power_law"]["shape"])
    assert test.power_law.scale == pytest.approx(reference["power_law"]["scale"])


def test_mean_cumulative_cost_matches_the_reference(shared_data):
    reference = expected(shared_data, "repairs", "earth_moving_machines")["mean_cumulative_cost"]
    found = mean_cumulative(public_histories(shared_data, "earth_moving_machines"), cost=True)
    assert found(reference["ages"]) == pytest.approx(reference["cost"])
    assert found.standard_error(reference["ages"]) == pytest.approx(reference["robust_se"])


def test_a_vehicle_counts_only_while_it_is_watched():
    histories = Histories([0, 10, 7], [20, 30, 7], [0, 0, 1, 2], [5, 15, 25, 7])
    assert mean_cumulative(histories)([5, 15, 25]).tolist() == [1, 1.5, 2.5]
    flow = failure_flow(histories, [0, 10, 20, 30])
    assert [band["rate"]["value"] for band in flow] == [1 / 10, 1 / 20, 1 / 10]


def test_the_power_law_is_recovered_from_vehicles_first_seen_used():
    rng = np.random.default_rng(0)
    start = rng.uniform(0, 200, 300)
    low, high = (start / 60) ** 1.7, ((start + 150) / 60) ** 1.7
    unit = np.repeat(np.arange(300), rng.poisson(high - low))
    ages = 60 * rng.uniform(low[unit], high[unit]) ** (1 / 1.7)
    found = trend(Histories(start, start + 150, unit, ages))
    assert found.direction == "rising"
    assert found.power_law.shape_bounds[0] < 1.7 < found.power_law.shape_bounds[1]


def test_no_vehicles_give_empty_results():
    histories = Histories([], [], [], [])
    assert mean_cumulative(histories).curve() == failure_flow(histories) == []
    assert "at least 5" in trend(histories).reason
