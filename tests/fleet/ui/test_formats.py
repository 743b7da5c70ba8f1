import datetime as dt

import pytest
from django.utils import translation

from fleet.ui import formats


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.parametrize(
    ("value", "english", "russian"),
    [
        (141_234.5, "141,000", "141 000"),
        (0.024178, "0.0242", "0,0242"),
        (999.6, "1,000", "1 000"),
        (-1.5, "−1.5", "−1,5"),
        (-0.0, "0", "0"),
        (1.5e-9, "1.5e-9", "1,5e-9"),
        (None, "—", "—"),
        (float("nan"), "—", "—"),
        (float("inf"), "—", "—"),
    ],
)
def test_numbers_keep_three_digits_in_either_language(value, english, russian):
    assert formats.number(value) == english
    with translation.override("ru"):
        assert plain(formats.number(value)) == russian


@pytest.mark.parametrize(
    ("share", "digits", "text"),
    [(0.18, 0, "18%"), (0.9996, 1, ">99.9%"), (1, 1, "100.0%"), (0.002, 0, "<1%"), (0, 0, "0%")],
)
def test_a_share_is_never_rounded_to_all_or_nothing(share, digits, text):
    assert formats.percent(share, digits) == text


def test_an_estimate_shows_its_unit_and_whichever_bounds_it_has():
    both = {"value": 100_000, "lower": 54_376, "upper": 208_534}
    assert plain(formats.estimate(both, "km")) == "100,000 km (54,400 to 209,000)"
    unsure = {"value": 1_480, "lower": -18.9, "upper": 3_320}
    assert plain(formats.bounds(unsure)) == "\N{MINUS SIGN}19 to 3,320"
    no_failures = {"value": None, "lower": 271_085, "upper": None}
    assert plain(formats.estimate(no_failures, "km")) == "at least 271,000 km"
    assert formats.estimate(None, "km") == "—"


def test_a_meter_value_is_not_rounded():
    assert plain(formats.meter(1_234_567.5, "mi")) == "1,234,567.5 mi"


def test_times_are_on_the_depots_clock():
    moment = dt.datetime(2026, 12, 20, 22, 30, tzinfo=dt.UTC)
    assert formats.depot_time(moment, "Asia/Yakutsk") == "21 Dec 2026 07:30"
    with translation.override("ru"):
        assert formats.depot_time(moment.isoformat(), "Asia/Yakutsk") == "21.12.2026 07:30"
