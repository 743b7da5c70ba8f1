import threading
from datetime import date, timedelta

import pytest
from django.db import connection
from django.template import Context as Variables
from django.template import Template
from django.urls import reverse
from django.utils import timezone

from fleet.changes import mark_changed
from fleet.models.changes import Change
from reliability import tasks
from reliability.engine import (
    bring_up_to_date,
    context,
    job,
    read,
    read_keys,
    registry,
    report_keys,
)
from reliability.engine.runner import locked
from reliability.models.results import Run

CARD = {"vehicle": "V2", "date": date(2024, 12, 1), "meter": 78_000.0, "component": "PUMP"}


@pytest.fixture(autouse=True)
def only_the_report(monkeypatch):
    monkeypatch.setattr(registry, "_jobs", {"report": registry.all_jobs()["report"]})
    monkeypatch.setattr(registry, "_report_keys", [])


def in_another_connection(work):
    def work_and_close():
        try:
            work()
        finally:
            connection.close()

    thread = threading.Thread(target=work_and_close)
    thread.start()
    thread.join()


def test_results_are_stale_from_a_change_until_they_include_it(worked_fleet, add):
    assert (read(worked_fleet.pk, "report").data, read(worked_fleet.pk, "report").stale) == (
        None,
        True,
    )
    tasks.wake()
    add("failures", CARD)
    before = read(worked_fleet.pk, "report")
    tasks.wake()
    after = read(worked_fleet.pk, "report")
    assert (before.stale, before.data["failures"]) == (True, 6)
    assert (after.stale, after.data["failures"]) == (False, 7)


def test_a_burst_of_changes_costs_one_run(worked_fleet):
    for _ in range(5):
        mark_changed([worked_fleet.pk])
    for _ in range(5):
        tasks.wake([worked_fleet.pk])
    assert read(worked_fleet.pk, "report").revision == 1


def test_slow_jobs_follow_the_report_and_may_be_rerun_alone(worked_fleet):
    job("count")(lambda context: {"": {"cards": len(context.history.cards), "x": float("nan")}})
    tasks.wake()
    assert (read(worked_fleet.pk, "report").stale, read(worked_fleet.pk, "count").stale) == (
        False,
        True,
    )
    tasks.analyse()
    assert read(worked_fleet.pk, "count").data == {"cards": 8, "x": None}
    mark_changed([worked_fleet.pk], job="count")
    bring_up_to_date()
    assert [read(worked_fleet.pk, name).revision for name in ("report", "count")] == [1, 2]


def test_a_card_committed_during_a_run_stays_pending(transactional_db, worked_fleet, add):
    @report_keys
    def interrupt(context):
        if context.history.failures == 6:
            in_another_connection(lambda: add("failures", CARD))
        return lambda component_id: {}

    bring_up_to_date()
    stored = read(worked_fleet.pk, "report")
    assert (stored.stale, stored.data["failures"]) == (True, 6)
    with locked("fresh", worked_fleet.pk, wait=True):
        in_another_connection(tasks.wake)
        assert read(worked_fleet.pk, "report").stale
    tasks.wake()
    assert read(worked_fleet.pk, "report").data["failures"] == 7


def test_only_lives_that_changed_are_fitted_again(worked_fleet, add, monkeypatch):
    bring_up_to_date()
    fitted, analyse = [], context.analyse_lives

    def counting(lives, **options):
        fitted.append(lives.failures)
        return analyse(lives, **options)

    monkeypatch.setattr(context, "analyse_lives", counting)
    add("failures", CARD)
    bring_up_to_date()
    # The pump's all, first and later lives; the brakes are as they were.
    assert sorted(fitted) == [1, 4, 5]


def test_a_component_whose_analysis_raises_is_shown_as_failed(worked_fleet):
    def divide(context):
        return lambda pk: {"ratio": 1 / (context.history.components[pk].code != "PUMP")}

    report_keys(divide)
    job("ratios")(lambda context: context.each_component(divide(context)))
    bring_up_to_date(strict=False)
    brake, pump = read(worked_fleet.pk, "report").data["components"]
    assert (brake["failed"], brake["ratio"], pump["failed"]) == (False, 1, True)
    ratios = read_keys(worked_fleet.pk, "ratios").data
    assert (ratios[str(brake["id"])], ratios[str(pump["id"])]["failed"]) == ({"ratio": 1}, True)


def test_a_job_that_raises_is_failed_and_holds_up_no_other(worked_fleet):
    job("broken")(lambda context: connection.cursor().execute("SELECT 1 / 0"))
    job("sound")(lambda context: {"": context.history.failures})
    bring_up_to_date(strict=False)
    broken = read(worked_fleet.pk, "broken")
    assert (broken.failed, broken.stale, broken.data) == (True, False, None)
    assert read(worked_fleet.pk, "sound").data == 6


def test_the_sweep_queues_new_jobs_new_versions_and_yesterdays_daily_ones(worked_fleet):
    for name in ("steady", "upgraded"):
        job(name)(lambda context: {})
    bring_up_to_date()
    tasks.sweep()
    assert not Change.objects.exists()
    job("new")(lambda context: {})
    job("upgraded", version=2)(lambda context: {})
    Run.objects.update(computed_at=timezone.now() - timedelta(days=1))
    tasks.sweep()
    tasks.sweep()
    assert sorted(Change.objects.values_list("job", flat=True)) == ["new", "report", "upgraded"]


def test_a_page_learns_that_newer_results_are_stored(worked_fleet, add, client, clerk):
    bring_up_to_date()
    client.force_login(clerk)
    add("failures", CARD)
    read(worked_fleet.pk, "report")
    address = f"{reverse('freshness')}?model={worked_fleet.pk}"
    assert client.get(address).json() == {"revision": 1, "stale": True}
    bring_up_to_date()
    tag = Template("{% load freshness %}{% freshness model %}")
    assert 'data-revision="1"' in tag.render(Variables({"model": worked_fleet}))
    assert client.get(address).json() == {"revision": 2, "stale": False}
    assert client.get(f"{address}x").status_code == 400


def test_rest_serves_the_stored_report(worked_fleet, api):
    waiting = api.get("/api/v1/models/T1/report/").json()
    assert (waiting["stale"], waiting["mtbf"]["value"], waiting["components"]) == (True, None, [])
    bring_up_to_date()
    ready = api.get("/api/v1/models/T1/report/").json()
    assert (ready["stale"], ready["failures"]) == (False, 6)
    assert ready["components"][1]["lives"]["all"]["survival"]
    assert api.get("/api/v1/models/T9/report/").status_code == 404
