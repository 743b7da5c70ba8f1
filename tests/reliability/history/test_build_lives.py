"""One rule at a time, on fleets small enough to follow by hand."""

from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from fleet.usage.clock import month_edges, to_days
from fleet.writes.store import void
from reliability.history import load_history, present_ages

START = date(2020, 1, 1)


def at(km, **fields):
    """A record of vehicle A, which runs 100 km a day."""
    return {"vehicle": "A", "date": START + timedelta(km // 100), "meter": km, **fields}


def history(**options):
    return load_history(VehicleModel.objects.get().pk, **options)


def lives(code, *columns):
    frame = history().lives_of(Component.objects.get(code=code).pk)
    return list(frame[list(columns or ("age", "failed"))].itertuples(index=False, name=None))


@pytest.fixture
def truck(add):
    vehicle = {"vehicle": "A", "model": "M", "depot": "N", "observed_from": 0}
    add("vehicles", vehicle | {"in_service_on": START})
    add(
        "components",
        {"component": "AXLE", "models": ["M"], "positions": ["1", "2"]},
        {"component": "HUB", "models": ["M"], "parent": "AXLE", "positions": ["1L", "1R", "2L"]},
        {"component": "ENGINE", "models": ["M"]},
        {"component": "PUMP", "models": ["M"], "parent": "ENGINE"},
        {"component": "SEAL", "models": ["M"], "parent": "PUMP"},
    )
    add("readings", at(10_000))


@pytest.mark.parametrize(
    ("card", "failures", "expected"),
    [
        ({}, 1, [(0, 4000, True), (0, 6000, False)]),
        ({"remedy": "repaired"}, 1, [(0, 4000, True), (0, 6000, False)]),
        ({"remedy": "patched"}, 1, [(0, 4000, True), (4000, 10_000, False)]),
        ({"remedy": "none", "kind": "breakage"}, 1, [(0, 4000, True), (4000, 10_000, False)]),
        ({"secondary": True}, 0, [(0, 4000, False), (0, 6000, False)]),
        ({"kind": "damage", "remedy": "repaired"}, 0, [(0, 4000, False), (0, 6000, False)]),
        ({"kind": "defect", "remedy": "patched"}, 0, [(0, 10_000, False)]),
    ],
)
def test_a_card_ends_a_life_by_its_kind_and_remedy(truck, add, card, failures, expected):
    add("failures", at(4000, component="PUMP", **card))
    assert (history().failures, lives("PUMP", "entry", "age", "failed")) == (failures, expected)


def test_planned_work_renews_a_part_and_all_under_it(truck, add):
    add(
        "actions",
        at(2000, type="service", component="ENGINE"),
        at(3000, type="overhaul", component="ENGINE"),
    )
    assert lives("SEAL", "age", "failed", "first") == [(3000, False, True), (7000, False, False)]


def test_a_failed_parent_renews_its_parts_only_if_it_is_replaced(truck, add):
    add("failures", at(2000, component="ENGINE", remedy="repaired"), at(6000, component="ENGINE"))
    assert lives("PUMP") == [(6000, False), (4000, False)]


def test_a_new_axle_renews_only_its_own_hubs(truck, add):
    add("failures", at(6000, component="AXLE", position="1"))
    assert lives("HUB", "position", "age") == [
        ("1L", 6000), ("1L", 4000), ("1R", 6000), ("1R", 4000), ("2L", 10_000)
    ]  # fmt: skip


def test_a_part_that_fails_as_its_parent_is_replaced_has_failed(truck, add):
    add("actions", at(4000, type="replacement", component="ENGINE"))
    add("failures", at(4000, component="PUMP", date=datetime(2020, 2, 10, 15)))
    assert lives("PUMP") == [(4000, True), (6000, False)]


def test_cards_of_one_stop_are_one_failure_of_the_vehicle_and_of_each_component(truck, add):
    add(
        "failures",
        at(4000, stop="S", component="HUB", position="1L"),
        at(4000, stop="S", component="HUB", position="1R"),
        at(4000, stop="S", component="PUMP"),
        at(5000),
    )
    assert (history().failures, history().cards["component_failure"].sum()) == (2, 2)
    assert sum(failed for _, failed in lives("HUB")) == 2


def test_two_failures_at_one_usage_count_but_give_one_life(truck, add):
    add("failures", at(4000, component="PUMP"), at(4000, component="PUMP", notes="again"))
    assert (history().failures, len(history().ledger.zero_age)) == (2, 1)
    assert lives("PUMP") == [(4000, True), (6000, False)]


def test_a_card_with_no_position_goes_to_the_oldest_part(truck, add):
    add("failures", at(2000, component="AXLE", position="1"), at(5000, component="AXLE"))
    assert lives("AXLE", "position", "age", "estimated") == [
        ("1", 2000, False), ("1", 8000, False), ("2", 5000, True), ("2", 5000, True)
    ]  # fmt: skip
    assert history().unplaced_share(Component.objects.get(code="AXLE").pk) == 0.5


def test_a_removal_for_a_defect_is_marked(truck, add):
    add("failures", at(2000, component="SEAL", kind="defect"))
    add("actions", at(5000, type="replacement", component="SEAL", prevented=True))
    assert lives("SEAL", "removed", "running") == [(True, False), (True, False), (False, True)]


def test_usage_belongs_to_the_depot_of_its_time_and_a_life_to_the_one_that_began_it(truck, add):
    add("depots", {"depot": "S"})
    add("transfers", {"vehicle": "A", "date": START + timedelta(30), "depot": "S"})
    add("failures", at(2000, component="SEAL"), at(7000, component="SEAL"))
    north, south = (Depot.objects.get(code=code).pk for code in "NS")
    stays = history().stays
    assert stays[["depot", "start", "end"]].to_numpy().tolist() == [
        [north, 0, 3000],
        [south, 3000, 10_000],
    ]
    assert lives("SEAL", "depot", "end_depot") == [(north, north), (north, south), (south, south)]
    months = history().exposure_by(month_edges(to_days(START), to_days(date(2020, 12, 1))))
    assert months["exposure"].tolist() == pytest.approx([3000, 100, 2900, 3100, 900])


def test_a_voided_card_is_left_out(truck, add):
    void(kind="failures", pk=add("failures", at(4000, component="PUMP"))[0], actor=None)
    assert lives("PUMP") == [(10_000, False)]


def test_a_past_date_sees_only_the_records_until_then(truck, add):
    add("failures", at(2000, component="PUMP"), at(7000, component="PUMP"))
    add("readings", at(3000))
    past = history(as_of=datetime(2020, 2, 15, tzinfo=UTC))
    assert (past.exposure, past.failures) == (3000, 1)


def test_downtime_is_a_union_and_an_open_repair_runs_until_now(truck, add):
    add(
        "failures",
        at(1000, restored_at=datetime(2020, 1, 13)),
        at(1000, date=datetime(2020, 1, 12), restored_at=datetime(2020, 1, 14)),
        at(2000, kind="defect", restored_at=datetime(2020, 1, 30)),
        at(3000, find_hours=2.0, fix_hours=4.0),
        at(9000, open=True),
    )
    past = history(as_of=datetime(2020, 4, 10, tzinfo=UTC))
    assert (past.downtime["end_time"] - past.downtime["start_time"]).tolist() == [3, 0.25, 10]
    assert (past.service["end_time"] - past.service["start_time"]).tolist() == [100]


def test_miles_are_converted_to_the_models_kilometres(truck, add):
    add("vehicles", {"vehicle": "B", "model": "M", "depot": "N", "unit": "mi", "observed_from": 0})
    add("readings", at(1000, vehicle="B"))
    assert history().exposure == pytest.approx(11_609.344)
    pump = Component.objects.get(code="PUMP").pk
    assert present_ages(Vehicle.objects.get(code="B"), pump) == {"": pytest.approx(1000)}


def test_the_first_and_last_cards_only_mark_the_window_of_a_vehicle_known_by_cards(add):
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "N"})
    add("failures", *(at(km, component="PUMP") for km in (1000, 3000, 6000)))
    assert (history().exposure, history().failures) == (5000, 1)
    assert lives("PUMP") == [(2000, True), (3000, True)]


def test_days_run_on_the_depots_clock_between_the_dates_given(add):
    add("depots", {"depot": "N", "time_zone": "Europe/Berlin"})
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "N", "unit": "d"})
    days = date(2019, 12, 1), date(2020, 3, 1), date(2020, 4, 1), date(2020, 12, 31)
    add("failures", *({"vehicle": "A", "date": day, "component": "PUMP"} for day in days))
    assert (history().exposure, history().failures) == (397, 4)
    Vehicle.objects.update(records_from=START, complete_to=date(2020, 12, 31))
    assert (history().exposure, history().failures) == (366, 3)
    assert lives("PUMP") == [(31, True), (274, True), (1, False)]


def test_a_part_of_unknown_age_has_only_a_least_age(worked_fleet):
    parts = history().parts
    brakes = parts[np.isnan(parts["age"])]
    assert (brakes["position"].tolist(), brakes["min_age"].tolist()) == (["L", "R"], [70_000] * 2)
