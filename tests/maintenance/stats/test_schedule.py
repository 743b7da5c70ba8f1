import numpy as np

from maintenance.stats.schedule import (
    before_season,
    group_visits,
    interval_on_services,
    service_before,
)


def test_work_moves_to_the_last_service_before_it():
    due = np.array([140.0, 135.0, 119.0, np.inf])
    moved = service_before(due, np.full(4, 120.0), 15)
    np.testing.assert_array_equal(moved, [135, 135, np.nan, np.inf])


def test_an_interval_shrinks_to_whole_service_periods():
    assert interval_on_services(140_000, 15_000) == 135_000
    assert interval_on_services(0.3, 0.1) > 0.299
    assert interval_on_services(390, 500) == 390
    assert interval_on_services(390, None) == 390


def test_a_season_pulls_forward_what_falls_due_in_it_or_in_its_margin():
    due = np.array([90.0, 120, 120, 205, 215])
    planned = np.array([80.0, 110, 95, 205, 190])
    day, pulled = before_season(due, planned, start=100, end=200, margin=10)
    assert day.tolist() == [80, 99, 95, 99, 215]
    assert pulled.tolist() == [False, True, False, True, False]


def test_jobs_close_together_share_a_visit_and_services_keep_their_day():
    vehicle = np.array([1, 1, 1, 1, 2])
    day = np.array([10.0, 20, 22, 30, 12])
    fixed = np.array([False, False, True, False, False])
    assert group_visits(vehicle, day, fixed).tolist() == [10, 10, 22, 22, 12]


def test_grouping_never_delays_a_job_nor_brings_it_far_forward():
    rng = np.random.default_rng(1)
    day = rng.integers(0, 365, 500).astype(float)
    visit = group_visits(rng.integers(0, 20, 500), day, rng.random(500) < 0.2)
    assert ((visit <= day) & (visit >= day - 14)).all()
    assert (visit < day).any()
