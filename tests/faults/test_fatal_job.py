import os
from pathlib import Path

from fleet.changes import wake
from fleet.models.catalogue import VehicleModel
from meantime.services.system import wait_until
from reliability.engine import read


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
