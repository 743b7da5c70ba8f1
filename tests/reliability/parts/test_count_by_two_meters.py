"""A tipper that runs 100 km and 10 hours a day, up to today."""

from datetime import timedelta

import pytest
from django.utils import timezone

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.review import Finding
from fleet.writes.base import Refused
from fleet.writes.review import Verdict, settle
from fleet.writes.store import correct
from maintenance.models.plan import PlannedWork
from maintenance.models.strategies import Policy, ServiceLevel
from maintenance.plan.wording import explain_job
from reliability.engine import bring_up_to_date, read
from reliability.history import load_history

DAYS = 200


def day(number):
    return timezone.now().date() - timedelta(DAYS - number)


def on(number, **fields):
    return {
        "vehicle": "A",
        "date": day(number),
        "meter": 100 * number,
        "hours": 10 * number,
    } | fields


@pytest.fixture
def tipper(add):
    new = {"observed_from": 0, "in_service_on": day(0)}
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "North", **new})
    add("components", {"component": "PUMP", "models": ["M"], "unit": "h"})
    add("components", {"component": "BELT", "models": ["M"]})
    add("components", {"component": "SEAL", "models": ["M"], "unit": "d"})
    return VehicleModel.objects.get()


def plan():
    bring_up_to_date(jobs=["plan"])
    return {
        job.key.strip("/") if not job.component else job.component.code: job
        for job in PlannedWork.objects.all()
    }


def test_each_life_is_counted_by_its_own_meter(add, tipper, lives):
    add("failures", *(on(50, component=code) for code in ("PUMP", "BELT", "SEAL")))
    add("readings", on(DAYS))
    for code, pace in (("PUMP", 10), ("BELT", 100), ("SEAL", 1)):
        assert lives("A", "", component=code) == [(0, 50 * pace, True), (0, 150 * pace, False)]


def test_the_meters_are_replaced_independently(add, tipper):
    add("readings", on(50, new_hours=0), on(100, hours=500, new_meter=0))
    add("readings", on(DAYS, meter=10_000, hours=1500))
    history = load_history(tipper.pk)
    assert (history.exposure, history.counted_in("h").exposure) == (20_000, 2000)


def test_a_mistyped_hour_value_is_set_aside_and_the_odometer_kept(add, tipper, engineer):
    add("readings", on(50), on(100, hours=9000), on(150), on(DAYS))
    bring_up_to_date(jobs=["review"])
    [finding] = Finding.objects.all()
    assert finding.kind == "hours_set_aside"
    assert load_history(tipper.pk).counted_in("h").exposure == 2000
    settle(finding=finding, verdict=Verdict.FIX, value=1000, actor=engineer)
    bring_up_to_date(jobs=["review"])
    assert not Finding.objects.exists()


def test_with_no_hours_on_record_a_law_in_hours_is_withheld(add, tipper):
    add("failures", *(on(n, component="PUMP", hours=None) for n in range(20, 200, 20)))
    add("readings", on(DAYS, hours=None))
    bring_up_to_date()
    pump = read(tipper.pk, "report", str(Component.objects.get(code="PUMP").pk)).data
    assert pump["failures"] == 9
    assert "hour meter" in pump["lives"]["all"]["reason"]


def test_an_interval_falls_due_by_the_meter_of_its_component(add, tipper):
    add("readings", on(100), on(DAYS))
    for code, interval in (("PUMP", 2305), ("BELT", 25_050), ("SEAL", 180.5)):
        add(
            "strategies",
            {"model": "M", "component": code, "strategy": "scheduled", "interval": interval},
        )
    jobs = plan()
    assert {code: job.due_on for code, job in jobs.items()} == {
        "PUMP": day(230),
        "BELT": day(250),
        "SEAL": day(180),
    }
    assert [code for code, job in jobs.items() if job.overdue] == ["SEAL"]
    assert "2,305\xa0h" in explain_job(jobs["PUMP"])


def test_the_plan_goes_by_the_age_that_a_used_part_brought(add, tipper):
    used = {"serial": "P1", "component": "PUMP", "event": "used", "depot": "North", "age": 700}
    add("part-events", used | {"date": day(90)})
    add("actions", on(100, type="replacement", component="PUMP", part_on="P1"))
    add("readings", on(DAYS))
    add(
        "strategies", {"model": "M", "component": "PUMP", "strategy": "scheduled", "interval": 2005}
    )
    assert plan()["PUMP"].due_on == day(230)


@pytest.mark.parametrize(
    ("hours", "months", "days", "unit"),
    [(None, None, [150], ""), (905, 12, [90], "h"), (9000, 3, range(89, 93), "mo")],
)
def test_a_service_is_due_at_whichever_comes_first(add, tipper, hours, months, days, unit):
    add("actions", on(150, type="service", level="A"))
    add("readings", on(DAYS))
    periods = {"period": 15_050, "period_hours": hours, "period_months": months}
    add("service-levels", {"model": "M", "level": "A", **periods})
    job = plan()["A"]
    assert (job.due_on - day(150)).days in days
    assert (job.unit, job.planned_on, job.overdue) == (unit, job.due_on, False)


@pytest.mark.parametrize(("months", "overdue"), [(3, True), (12, False)])
def test_the_months_pass_for_a_vehicle_that_stands(add, tipper, months, overdue):
    add("readings", *(on(n, meter=0, hours=None) for n in (0, 100, DAYS)))
    add("actions", on(50, meter=0, hours=None, type="service", level="A"))
    add("service-levels", {"model": "M", "level": "A", "period": 15_000, "period_months": months})
    job = plan()["A"]
    assert (job.due_on.month - day(50).month) % 12 == months % 12
    assert job.overdue == overdue


def test_a_change_to_miles_converts_what_was_typed_in_km(add, tipper, engineer):
    add("models", {"model": "M", "normative_life": 160_934.4})
    add("service-levels", {"model": "M", "level": "A", "period": 16_093.44, "period_hours": 500})
    for code in ("BELT", "PUMP"):
        add(
            "strategies",
            {"model": "M", "component": code, "strategy": "scheduled", "interval": 1609.344},
        )
    model = correct(kind="models", pk=tipper.pk, changes={"unit": "mi"}, actor=engineer)
    level, intervals = (
        ServiceLevel.objects.get(),
        Policy.objects.values_list("component__code", "interval"),
    )
    assert (model.normative_life, level.period, level.period_hours) == pytest.approx(
        (1e5, 1e4, 500)
    )
    assert dict(intervals) == pytest.approx({"BELT": 1000, "PUMP": 1609.344})


def test_an_interval_in_km_is_never_read_as_hours(add, tipper, engineer):
    add(
        "strategies", {"model": "M", "component": "BELT", "strategy": "scheduled", "interval": 9000}
    )
    belt = Component.objects.get(code="BELT")
    with pytest.raises(Refused, match="Clear that first"):
        correct(kind="components", pk=belt.pk, changes={"unit": "h"}, actor=engineer)


def test_a_reading_of_nought_dates_the_first_life_in_days(add, at, lives):
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "North", "observed_from": 0})
    add("components", {"component": "BATTERY", "models": ["M"], "unit": "d"})
    add("readings", at("A", 0), at("A", 50_000))
    add("failures", at("A", 30_000, component="BATTERY"))
    assert lives("A", "", component="BATTERY") == [(0, 300, True), (0, 200, False)]
