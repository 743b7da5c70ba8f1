from datetime import timedelta

import psutil
import pytest
from django.conf import settings
from django.utils import timezone

from fleet.models.changes import Change
from meantime.operation import pulse
from meantime.services.system import wait_until
from reliability.engine import bring_up_to_date

AGE = 'meantime_oldest_stale_result_age_seconds{queue="fresh"}'


@pytest.fixture(autouse=True)
def no_pulses(db):
    with pulse.connect(settings.REDIS_URL) as client:
        client.flushall()


def metrics(api):
    lines = api.get("/metrics").text.splitlines()
    return {name: float(value) for name, value in (s.split() for s in lines if s[0] != "#")}


def test_the_health_check_needs_no_login(client):
    assert client.get("/healthz").json() == {"status": "ok", "database": True, "redis": True}


def test_the_health_check_names_what_has_stopped_and_reports_that_are_late(client, worked_fleet):
    pulse.beat(settings.REDIS_URL, "one", ["fresh"])
    pulse.beat(settings.REDIS_URL, "scheduler", ["scheduler"])
    assert client.get("/healthz").json()["status"] == "ok"
    with pulse.connect(settings.REDIS_URL) as redis:
        redis.delete(f"{pulse.PREFIX}scheduler")  # as when it expires
    Change.objects.update(created_at=timezone.now() - timedelta(minutes=2))
    health = client.get("/healthz").json()
    assert (health["status"], health["stopped"], health["late"]) == (
        "degraded",
        ["scheduler"],
        True,
    )


def test_a_worker_keeps_the_schedule_in_its_own_process(worker):
    def duties():
        return {duty for one in pulse.alive(settings.REDIS_URL) for duty in one.duties}

    assert wait_until(lambda: "scheduler" in duties(), 120)
    assert len(psutil.Process(worker.process.pid).children()) == 1  # the one that takes tasks


def test_metrics_need_a_token(client):
    assert client.get("/metrics").status_code == 401


def test_metrics_give_the_age_of_the_oldest_stale_result(api, worked_fleet):
    Change.objects.create(model=worked_fleet, created_at=timezone.now() - timedelta(hours=1))
    assert 3600 <= metrics(api)[AGE] < 3700
    assert metrics(api)['meantime_stale_models{queue="fresh"}'] == 1
    bring_up_to_date(jobs=[])
    assert metrics(api)[AGE] == 0


def test_the_status_page_names_what_is_missing(client, administrator):
    client.force_login(administrator)
    pulse.beat(settings.REDIS_URL, "one", ["fresh", "slow"])
    page = client.get("/status/").text
    assert "queue “imports”" in page
    assert "queue “fresh”" not in page
    assert "scheduler is not running" in page
    pulse.beat(settings.REDIS_URL, "two", ["imports", "scheduler"])
    assert "Everything is working" in client.get("/status/").text


def test_the_status_page_works_without_redis(client, administrator, settings, tmp_path):
    settings.REDIS_URL = f"unix://{tmp_path}/absent"
    client.force_login(administrator)
    assert "Redis does not answer" in client.get("/status/").text


def test_the_status_page_is_for_administrators(client, engineer):
    client.force_login(engineer)
    assert client.get("/status/").status_code == 403
