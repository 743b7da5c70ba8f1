"""The truth is a simulated vehicle, whose real distance is known."""

import json

import numpy as np
import pytest

from integrations.trackers.counters import Counter
from integrations.trackers.offsets import Shown, meters
from integrations.trackers.readings import PACES


def follow(points):
    """The settled totals by time. The state goes through JSON, as it does between requests."""
    state, totals = None, {}
    for at, value, *source in points:
        counter = Counter(PACES["distance"], state)
        totals |= dict(counter.add(at, {str(source): value}))
        state = json.loads(json.dumps(counter.state))
    return dict(sorted(totals.items()))


@pytest.mark.parametrize("seed", range(20))
def test_totals_follow_the_truth_through_repeats_disorder_glitches_and_resets(seed):
    random = np.random.default_rng(seed)
    times, truth = np.arange(480) / 24, 80_000 + np.cumsum(random.uniform(1.5, 40, 480))
    counter = truth.copy()
    for reset in (150, 330):
        counter[reset:] = truth[reset:] - truth[reset - 1]
    counter[random.choice(np.arange(10, 140, 10), 4)] = random.choice([0, 4_294_967])
    sent = np.concatenate([np.arange(480), random.integers(0, 480, 100)])
    arrival = np.argsort(sent + random.uniform(0, 3, len(sent)))
    totals = follow((times[i], counter[i]) for i in sent[arrival].tolist())
    found, right = np.array([*totals.values()]), np.interp([*totals], times, truth)
    assert len(totals) > 450
    assert (np.diff(found) >= 0).all()
    # At each reset, the positions that arrive after it is settled are lost: 3 hours at most.
    assert np.abs(found - right).max() <= 2 * 3 * 40


def test_a_leap_is_not_taken_for_distance():
    points = [(0, 100), (1, 300), (2, 900_000), (3, 900_200)]
    assert list(follow(points).values()) == [100, 300, 300, 500]


def test_a_second_device_counts_only_once_the_first_is_silent():
    points = [(0, 9000, "a"), (0.5, 70, "b"), (0.6, 9100, "a"), (3, 500, "b"), (4, 600, "b")]
    assert follow(points) == {0: 9000, 0.6: 9100, 3: 9100, 4: 9200}


DAYS = np.arange(100.0)
TRUTH = 200_000 + 300 * DAYS


def read(day, error=0):
    return Shown(day, day, 200_000 + 300 * day + error)


@pytest.mark.parametrize(
    "shown",
    [
        [read(0)],
        [read(60)],
        [read(-30), read(40.5)],
        [read(10), read(50, error=2_000_000), read(90)],
        [read(10, error=-180_000), read(50), read(90)],
        [read(-3), read(-2), read(-1, error=900_000), read(20), read(99, error=-9000)],
    ],
    ids=["at once", "later", "after a gap", "a slip", "a slip first", "slips at both ends"],
)
def test_dashboard_values_give_the_offset(shown):
    assert meters(DAYS, TRUTH - 195_000, shown, 1000) == pytest.approx(TRUTH)


def test_a_counter_that_is_the_dashboard_is_left_alone():
    shown = [read(-10), Shown(20, 21, TRUTH[20] + 130)]
    assert meters(DAYS, TRUTH, shown, 1000) == pytest.approx(TRUTH)


def test_drift_is_taken_up_between_dashboard_values():
    found = meters(DAYS, 1.03 * (TRUTH - TRUTH[0]), [read(0), read(50), read(99)], 1000)
    assert found == pytest.approx(TRUTH)


def test_readings_follow_a_replaced_dashboard():
    found = meters(DAYS, TRUTH, [read(0), read(49.5)._replace(new=0)], 1000)
    assert found == pytest.approx(np.where(DAYS < 49.5, TRUTH, 300 * (DAYS - 49.5)))
