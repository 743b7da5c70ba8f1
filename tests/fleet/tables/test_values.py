from datetime import UTC, date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.tables.columns import AmbiguousColumn, Evidence
from fleet.tables.errors import TableError
from fleet.tables.values import Moment, parse_code, parse_date, parse_number, parse_yes_no

quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1234", 1234),
        ("1 234,5", 1234.5),
        ("1\u00a0234\u202f567", 1234567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1.234.567", 1234567),
        ("1'234", 1234),
        ("0,125", 0.125),
        ("1 234,567", 1234.567),
        ("−3", -3),
        ("1.234,50-", -1234.5),
        ("($3.50)", -3.5),
        ("1 500 руб.", 1500),
        ("1,5E+03", 1500),
        (" 12 ", 12),
        ("NA", None),
        ("", None),
    ],
)
def test_numbers_are_read_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "cell", ["inf", "1e999", "1_000", "12 34", "1,23,4", "about 1", "10³", True]
)
def test_what_is_not_a_number_is_refused(cell):
    with pytest.raises(TableError, match="not a number"):
        parse_number(cell)


def test_the_decimal_mark_settles_only_what_is_ambiguous():
    assert parse_number("1,234", ",") == 1.234
    assert parse_number("1,234", ".") == parse_number("1.234", ",") == 1234
    assert parse_number("1,5", ".") == parse_number("1.5", ",") == 1.5
    with pytest.raises(TableError, match="decimals or thousands"):
        parse_number("1,234")


@quick
@given(st.integers(-(10**12), 10**12), st.sampled_from([",.", ".,", " ,", " ."]))
def test_a_formatted_amount_reads_back(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(text) == cents / 100


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-15",
        "2024/3/15",
        "15.03.2024",
        "15.03.24",
        "15/03/2024",
        "3/15/24",
        "20240315",
        20240315.0,
        45366,  # Excel's serial number for that day
        "45366",
        "15 Mar 2024",
        "15-Mar-24",
        "Friday, March 15th, 2024",
        "15 марта 2024 г.",
        "15.03.2024г",
        date(2024, 3, 15),
    ],
)
def test_every_spelling_of_a_day_is_that_day(cell):
    assert parse_date(cell) == Moment(datetime(2024, 3, 15), "day")


@pytest.mark.parametrize("cell", ["2024-03", "03.2024", "202403", "Mar-24", "мар.24", "Март 2024"])
def test_a_month_is_known_only_to_the_month(cell):
    assert parse_date(cell) == Moment(datetime(2024, 3, 1), "month")


@pytest.mark.parametrize(
    "cell", ["2024-03-15T18:00", "15.03.2024 18:00:00", "3/15/2024 6:00 PM", 45366.75]
)
def test_a_time_is_kept(cell):
    assert parse_date(cell) == Moment(datetime(2024, 3, 15, 18), "time")


@pytest.mark.parametrize("cell", ["2024-03-15T18:00:00+03:00", "2024-03-15 15:00:00.000Z"])
def test_a_zone_is_kept(cell):
    assert parse_date(cell).value == datetime(2024, 3, 15, 15, tzinfo=UTC)


@pytest.mark.parametrize("cell", ["2023-02-29", "2024", "24-Mar", "13/13/2024", "0001-01-01", "x"])
def test_what_is_not_a_date_is_refused(cell):
    with pytest.raises(TableError, match="not a date"):
        parse_date(cell)


def test_an_ambiguous_date_needs_the_order():
    assert parse_date("01/02/2024", "dmy").value == datetime(2024, 2, 1)
    assert parse_date("01/02/2024", "mdy").value == datetime(2024, 1, 2)
    with pytest.raises(TableError, match="day or the month"):
        parse_date("01/02/2024")


@quick
@given(st.text(max_size=25) | st.text("0123456789.,-/: TZ+", max_size=25))
def test_any_text_gives_a_value_or_a_plain_error(text):
    for parse in (parse_number, parse_date, parse_yes_no):
        try:
            outcome = parse(text)
        except TableError as error:
            outcome = str(error)
        assert outcome is None or isinstance(outcome, float | Moment | bool) or "“" in outcome


@pytest.mark.parametrize(
    ("type_", "cells", "comma_separated", "expected"),
    [
        ("date", ["01/02/2024", "13/02/2024"], False, "dmy"),
        ("date", ["01/02/2024", "02/13/2024"], False, "mdy"),
        ("date", ["01/02/2024", "03/02/2024"], False, "ask"),
        ("date", ["01/02/2024", "13/02/2024", "02/13/2024"], False, "ask"),
        ("number", ["1,234", "2,5"], False, ","),
        ("number", ["1,234", "1,234,567"], False, "."),
        ("number", ["1,234", "7"], True, "ask"),
        ("number", ["1.234"], False, "ask"),
        ("number", ["1.234"], True, "."),
    ],
)
def test_one_telling_value_decides_its_column(type_, cells, comma_separated, expected):
    evidence = Evidence(type_)
    evidence.add(cells)
    try:
        decision = evidence.decide(None, (), comma_separated)
    except AmbiguousColumn:
        decision = "ask"
    assert decision == expected


def test_codes_are_text():
    cells = ["0271", 1042.0, "1042.0", " A  1\u200b", "NA", 10.5]
    assert [parse_code(cell) for cell in cells] == ["0271", "1042", "1042", "A 1", None, "10.5"]


def test_yes_and_no_are_read_in_both_languages():
    assert all(parse_yes_no(cell) is True for cell in ["Да", "YES", 1.0, True])
    assert all(parse_yes_no(cell) is False for cell in ["нет", "No ", "0", False])
    with pytest.raises(TableError, match="neither"):
        parse_yes_no("maybe")
