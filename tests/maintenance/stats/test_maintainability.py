"""Expected values are worked with fractions in the comments beside them."""

import pytest

from maintenance.stats import maintainability as m
from maintenance.stats.maintainability import Work

SERVICE = [
    Work("grease pins", period=5_000, main=0.1, additional=0.05, count=4),
    Work("adjust brakes", period=20_000, main=1.0, additional=0.6, complexity=1.5),
]


def test_service_labour_weighs_each_operation_by_complexity_and_period():
    labour = m.service_labour(SERVICE, 20)
    assert labour.value == pytest.approx(0.012)  # 50 · (0.6 / 5000 + 2.4 / 20000)
    assert [c.share for c in labour.contributors] == pytest.approx([0.5, 0.5])


def test_repair_labour_is_hours_over_usage_without_complexity():
    repairs = [Work("engine", 100_000, 30, 10, complexity=2), Work("axle", 50_000, 5)]
    labour = m.repair_labour(repairs, 10)
    assert labour.value == pytest.approx(0.05)  # 100 · (40 / 100000 + 5 / 50000)
    assert labour.contributors[0] == m.Contributor("engine", pytest.approx(0.8))


def test_adaptability_counts_each_operation_as_often_as_a_cycle_holds_it():
    # In 20,000 km: 16 greasings and one adjustment. Main 1.6 + 1.5, additional 0.8 + 0.9.
    share = m.adaptability(SERVICE)
    assert share.value == pytest.approx(3.1 / 4.8)
    assert share.contributors[0] == m.Contributor("adjust brakes", pytest.approx(9 / 17))


def test_operations_are_counted_per_thousand_and_per_unit_of_the_main_parameter():
    assert m.operation_count(SERVICE, 20).value == pytest.approx(0.0425)  # 50 · (4/5000 + 1/20000)


def test_a_grade_prescribed_twice_counts_once():
    assert m.fluid_grades(["SAE 10W-40", "sae 10w-40 ", "Литол-24", "ЛИТОЛ-24", "DOT 4"]).value == 3


def test_tool_use_is_tools_over_points_and_names_the_least_used_tool():
    use = m.tool_use([("17 mm", 30), ("puller", 2), ("17 mm", 8)])
    assert use.value == pytest.approx(2 / 40)
    assert use.contributors[0].name == "puller"


def test_repeatability_is_one_less_sizes_over_parts():
    assert m.repeatability([("M8", 60), ("M10", 35), ("M27", 5)]).value == pytest.approx(0.97)


@pytest.mark.parametrize(
    ("new", "base", "higher", "ratio", "verdict"),
    [
        (8, 10, False, 0.8, "better"),
        (12, 10, False, 1.2, "worse"),
        (0.9, 0.75, True, 1.2, "better"),
        (0.6, 0.75, True, 0.8, "worse"),
        (5, 5, True, 1, "same"),
        (0, 0, False, None, "same"),
        (1, 0, False, None, "worse"),
    ],
)
def test_the_comparison_knows_which_way_is_better(new, base, higher, ratio, verdict):
    found = m.against_base(new, base, higher_is_better=higher)
    assert (found.ratio, found.verdict) == (pytest.approx(ratio), verdict)


def test_what_an_empty_sheet_cannot_give_is_withheld_with_a_reason():
    for indicator in (
        m.service_labour([], 10),
        m.service_labour(SERVICE, None),
        m.adaptability([]),
        m.adaptability([Work("look", 100, 0)]),
        m.fluid_grades([]),
        m.tool_use([]),
        m.repeatability([]),
    ):
        assert indicator.value is None
        assert indicator.reason


def test_a_zero_period_is_refused_by_name():
    with pytest.raises(ValueError, match="period of 'wash' must be above zero"):
        Work("wash", 0, 1)
