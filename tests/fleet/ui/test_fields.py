import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.ui.fields import DayField, MomentField, NumberField, WholeNumberField


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(
    ("text", "number"),
    [("12 500", 12500), ("1,5", 1.5), ("1.5", 1.5), ("1,234,567", 1234567), ("0,125", 0.125)],
)
def test_a_number_with_one_reading_is_read_in_either_language(language, text, number):
    with translation.override(language):
        assert NumberField().clean(text) == number


@pytest.mark.parametrize(
    ("language", "text", "small"), [("en", "12,500", "12.5"), ("ru", "12.500", "12,5")]
)
def test_a_number_with_two_readings_is_asked_about(language, text, small):
    with translation.override(language), pytest.raises(ValidationError) as refusal:
        NumberField().clean(text)
    assert "12500" in refusal.value.messages[0]
    assert small in refusal.value.messages[0]


@pytest.mark.parametrize("text", ["abc", "12x", "-", "NA", "nan", "inf", "1e999", "1,2,3"])
def test_nothing_unreadable_becomes_zero_or_blank(text):
    with pytest.raises(ValidationError):
        NumberField(required=False).clean(text)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(-(10**10), 10**10), st.sampled_from(["en", "ru"]))
def test_a_number_shown_in_a_field_reads_back_as_itself(thousandths, language):
    field, number = NumberField(), thousandths / 1000
    with translation.override(language):
        assert field.clean(field.prepare_value(number)) == number


def test_a_whole_number_refuses_a_fraction():
    assert WholeNumberField().clean("1 200") == 1200
    with pytest.raises(ValidationError):
        WholeNumberField().clean("1,5")


def test_dates_are_read_day_first_with_or_without_a_time():
    assert DayField().clean("21.12.2026") == dt.date(2026, 12, 21)
    assert MomentField().clean("01.02.2026") == dt.date(2026, 2, 1)
    assert MomentField().clean("2026-02-01 7:05") == dt.datetime(2026, 2, 1, 7, 5)


def test_a_date_field_shows_the_format_of_the_readers_language():
    field = DayField()
    with translation.override("ru"):
        assert "ДД.ММ.ГГГГ" in field.widget.render("day", None)


def test_a_date_that_could_be_either_way_round_is_asked_about():
    with pytest.raises(ValidationError):
        DayField().clean("01/02/2026")
