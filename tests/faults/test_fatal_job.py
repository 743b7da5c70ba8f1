import os
from datetime import timedelta
from pathlib import Path

from django.utils import timezone

from fleet.changes import wake
from fleet.models.catalogue import VehicleModel
from meantime.services.system import wait_until
from reliability.engine import read
from reliability.engine.registry import FRESH
from reliability.engine.runner import mark_outdated, pending, run
from reliability.models.results import Run


def test_a_job_that_kills_its_process_is_given_up_and_other_models_go_on(
    transactional_db, worked_fleet, add, monkeypatch, request
):
    add("vehicles", {"vehicle": "X", "model": "T2", "depot": "North"})
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).with_name("fatal_job")), os.pathsep)
    request.getfixturevalue("worker")

    def given_up():
        wake("reliability.wake", queue="fresh")  # sooner than the sweep would
        return read(worked_fleet.pk, "report").failed

    assert wait_until(given_up, 120)
    fatal, other = (read(model.pk, "report") for model in VehicleModel.objects.order_by("code"))
    assert (fatal.stale, other.stale, other.failed) == (False, False, False)
    assert other.computed_at < fatal.computed_at


def test_a_job_that_was_given_up_is_tried_again_after_ever_longer_pauses(worked_fleet, settings):
    # At midnight every failed job is tried again.
    settings.TIME_ZONE = "Etc/GMT+6" if timezone.now().hour in (0, 23) else "UTC"

    def is_tried_again_after(seconds):
        Run.objects.update(computed_at=timezone.now() - timedelta(seconds=seconds))
        mark_outdated([worked_fleet.pk])
        return pending(FRESH).exists()

    run(FRESH, worked_fleet.pk, give_up=True)
    assert [is_tried_again_after(seconds) for seconds in (5, 31)] == [False, True]
    run(FRESH, worked_fleet.pk, give_up=True)
    assert [is_tried_again_after(seconds) for seconds in (31, 121)] == [False, True]
    run(FRESH, worked_fleet.pk)
    assert not is_tried_again_after(121)
