"""SystemExit stands for a process's death here: nothing in the engine catches it."""

import sys
from contextlib import suppress

import pytest

from fleet.changes import mark_changed
from reliability import tasks
from reliability.engine import bring_up_to_date, job, read, registry
from reliability.models.results import Attempt


@pytest.fixture
def deaths(monkeypatch, worked_fleet):
    """The job "fatal" dies on the worked fleet once for each item of this list."""
    monkeypatch.setattr(registry, "_jobs", {"report": registry.all_jobs()["report"]})
    left = []
    job("early")(lambda context: {"": 1})
    job("fatal")(
        lambda context: sys.exit(left.pop()) if left and context.model == worked_fleet else {"": 2}
    )
    job("late")(lambda context: {"": 3})
    tasks.wake()
    return left


def work(times):
    for _ in range(times):
        with suppress(SystemExit):
            tasks.analyse()


def test_only_the_fatal_job_is_failed_after_three_attempts(worked_fleet, deaths):
    deaths += [1] * 10
    work(5)
    early, fatal, late = (read(worked_fleet.pk, name) for name in ("early", "fatal", "late"))
    assert (early.data, late.data, len(deaths)) == (1, 3, 7)
    assert (fatal.failed, fatal.stale, Attempt.objects.count()) == (True, False, 0)
    deaths.clear()
    mark_changed([worked_fleet.pk], job="fatal")
    work(1)
    assert read(worked_fleet.pk, "fatal").data == 2


def test_after_one_death_the_other_models_go_first(worked_fleet, add, deaths):
    [other] = add("models", {"model": "T2"})
    mark_changed([other], job="fatal")
    deaths += [1] * 10
    work(2)
    assert (read(other, "fatal").data, read(worked_fleet.pk, "fatal").stale) == (2, True)


@pytest.mark.parametrize("finish", [tasks.analyse, bring_up_to_date])
def test_deaths_are_forgotten_once_the_job_is_done(worked_fleet, deaths, finish):
    for revision in (1, 2):
        mark_changed([worked_fleet.pk], job="fatal")
        deaths += [1, 1]
        work(2)
        finish()
        stored = read(worked_fleet.pk, "fatal")
        assert (stored.data, stored.revision) == (2, revision)
