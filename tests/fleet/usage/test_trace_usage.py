"""Usage from one vehicle's meter values. Expected values are worked by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.usage.doubts import SET_ASIDE, Doubt
from fleet.usage.meters import Meter
from fleet.usage.trace import Records, Vehicles, trace_meters

NAN = np.nan
ODOMETER = Meter(2500.0, (1e5, 1e6), stated=False)


def reading(day, meter, new_meter=NAN, *, confirmed=False, slack=1.0):
    return day, slack, meter, new_meter, True, confirmed


def card(day, meter=NAN, *, confirmed=False, slack=1.0):
    return day, slack, meter, NAN, False, confirmed


def trace(*rows, observed_from=NAN, in_service=NAN, meter=ODOMETER):
    time, slack, value, new, plain, confirmed = np.array(rows, dtype=float).reshape(-1, 6).T
    records = Records(np.zeros(len(rows), int), time, slack, value, new, plain > 0, confirmed > 0)
    return trace_meters(
        Vehicles([meter], np.array([observed_from]), np.array([in_service])), records
    )


def monthly(*values):
    return [reading(30 * month, value) for month, value in enumerate(values)]


def set_aside(result):
    return np.flatnonzero(result.doubt >= SET_ASIDE).tolist()


def test_usage_goes_on_across_two_meter_replacements():
    result = trace(
        reading(0, 1000), reading(50, 9000, 0), card(60, 500), reading(90, 4000, 70_000),
        reading(99, 71_000),
    )  # fmt: skip
    assert result.usage.tolist() == [1000, 9000, 9500, 13_000, 14_000]
    assert not result.doubt.any()


def test_on_the_day_of_a_replacement_a_value_goes_to_the_nearer_meter():
    result = trace(reading(0, 1000), card(50, 20), card(50, 8950), reading(50, 9000, 0))
    assert result.usage.tolist() == [1000, 9020, 8950, 9000]


def test_a_meter_that_rolls_over_goes_on_counting():
    result = trace(*monthly(93_000, 96_000, 99_000, 2000, 5000))
    assert result.usage.tolist() == [93_000, 96_000, 99_000, 102_000, 105_000]
    assert result.doubt.tolist() == [0, 0, 0, Doubt.ROLLED_OVER, 0]


def test_a_stated_roll_over_is_not_doubted():
    result = trace(*monthly(70_000, 71_000, 9000), meter=Meter(2500.0, (1e5,), stated=True))
    assert (result.end[0], result.doubt.any()) == (109_000, False)


def test_a_lost_digit_is_not_a_roll_over():
    result = trace(*monthly(93_000, 94_000, 95_000, 9600))
    assert (result.end[0], set_aside(result)) == (95_000, [3])


@pytest.mark.parametrize("wrong", [30, 2900, 9000, 99_900, 300_000])
def test_a_spike_or_dip_between_two_that_agree_is_set_aside(wrong):
    result = trace(*monthly(2000, 4000, wrong, 8000, 8500))
    assert result.usage[2] == 6000
    assert (set_aside(result), result.start[0], result.end[0]) == ([2], 2000, 8500)


def test_cards_outvote_a_wild_reading():
    result = trace(
        reading(0, 10_000), card(30, 13_000), reading(90, 190_000), card(120, 22_000),
        card(150, 25_000),
    )  # fmt: skip
    assert (set_aside(result), result.end[0]) == ([2], 25_000)


@pytest.mark.parametrize(("value", "end"), [(12_500, 12_500), (12_501, 10_000)])
def test_a_day_adds_at_most_the_daily_limit(value, end):
    assert trace(reading(0, 0), reading(10, 10_000), card(10.1, value)).end[0] == end


def test_a_confirmed_leap_is_used():
    result = trace(reading(0, 0), reading(1, 9000, confirmed=True), card(2, 9100))
    assert (result.end[0], result.doubt.any()) == (9100, False)


def test_a_card_set_aside_gets_its_usage_by_interpolation():
    result = trace(reading(0, 0), card(100, 200_000), reading(400, 40_000))
    assert (result.usage[1], result.estimated[1], result.end[0]) == (10_000, True, 40_000)


def test_a_card_within_the_known_usage_is_used_though_its_date_disagrees():
    result = trace(*monthly(0, 3000, 6000, 9000), card(10, 7000), card(200, 100), card(201, 200))
    assert result.usage[4:].tolist() == [7000, 100, 200]
    assert result.doubt.tolist() == [0, 0, 0, 0, *[Doubt.DISAGREES] * 3]
    assert result.end[0] == 9000


def test_a_card_far_below_the_known_usage_does_not_widen_the_window():
    result = trace(*monthly(200_000, 203_000, 206_000), card(45, 20_450))
    assert (result.start[0], result.usage[3]) == (200_000, 204_500)


def test_a_first_reading_far_below_the_rest_is_the_one_set_aside():
    assert set_aside(trace(*monthly(20_000, 203_000, 206_000, 209_000))) == [0]


def test_a_card_dated_by_its_day_may_follow_a_reading_timed_that_day():
    result = trace(reading(0, 0), card(10, 1200), reading(10.3, 1100, slack=0), reading(20, 2000))
    assert not result.doubt.any()


def test_a_new_vehicle_is_at_zero_when_it_enters_service():
    result = trace(card(25), reading(100, 8000), observed_from=0, in_service=0)
    assert (result.usage[0], result.observed[0], result.start_time[0]) == (2000, True, 0)


def test_a_card_with_no_value_before_the_first_reading_is_outside_the_window():
    result = trace(card(0), reading(100, 8000), reading(200, 9000), card(300))
    assert result.observed.tolist() == [False, True, True, True]
    assert (result.usage[3], result.end[0]) == (9000, 9000)


def test_a_vehicle_with_no_records_has_an_empty_window():
    result = trace(observed_from=500)
    assert (result.start[0], result.end[0]) == (500, 500)


VALUES = st.sampled_from([0, 10, 900, 5000, 5001, 20_000, 98_000, 99_990, 400_000])
ROWS = st.tuples(
    st.sampled_from([0, 0.4, 1, 2, 30, 31, 400]),
    st.sampled_from([0, 1, 31]),
    VALUES,
    st.just(NAN),
    st.booleans(),
    st.booleans(),
)


@settings(max_examples=250, derandomize=True, deadline=None)
@given(st.lists(ROWS, min_size=1, max_size=8), st.sampled_from([NAN, 0, 5000]))
def test_any_values_in_any_order_give_one_window_and_a_rising_curve(rows, observed_from):
    forward, backward = (trace(*r, observed_from=observed_from) for r in (rows, rows[::-1]))
    assert (forward.start[0], forward.end[0]) == (backward.start[0], backward.end[0])
    assert sorted(forward.usage) == sorted(backward.usage)
    assert (np.diff(forward.curves.usage) >= 0).all()
    assert (forward.usage[forward.observed] <= forward.end[0]).all()
    assert forward.start_time[0] <= forward.end_time[0]


@pytest.mark.parametrize("record", [reading, card])
@pytest.mark.parametrize(("place", "wrong"), [(0, 0), (0, 9999), (-1, 29_000), (-1, 0)])
@pytest.mark.parametrize("count", [4, 12])
def test_a_wrong_first_or_last_value_is_set_aside(record, place, wrong, count):
    values = [20_000 + 300 * month for month in range(count)]
    values[place] = wrong
    result = trace(*(record(30 * month, value) for month, value in enumerate(values)))
    assert set_aside(result) == [place % count]
    assert result.end[0] - result.start[0] == 300 * (count - 2)


def test_a_value_keyed_again_and_again_does_not_outvote_the_true_ones():
    result = trace(*monthly(0, 50_000, 0, 0, 52_000, 0, 53_000, 0, 54_000, 0))
    assert (result.start[0], result.end[0]) == (50_000, 54_000)


def test_a_vehicle_that_stood_for_years_and_then_ran_keeps_its_values():
    assert set_aside(trace(*monthly(*[7000] * 30, 10_000, 13_000))) == []
    assert set_aside(trace(*monthly(*range(7000, 7300, 10), 10_000, 13_500, 16_000))) == []


def test_a_card_that_copies_an_earlier_value_gets_its_usage_from_its_date():
    rows = card(0, 5000), card(100, 15_000), card(200, 25_000), card(300, 35_000)
    result = trace(*rows, card(250, 15_000))
    assert (result.doubt.tolist(), result.usage[-1]) == ([0, 0, 0, 0, Doubt.COPIED], 30_000)
    assert trace(*rows, card(250, 15_000, confirmed=True)).usage[-1] == 15_000
    assert not trace(*rows, card(110, 15_000)).doubt.any()
