"""The commands of docker-compose.yml, on external PostgreSQL and Redis, through faults."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import requests
import yaml

from meantime.cli.address import Address
from tests.faults.checks import Poster, has_waiter
from tests.installation import ROOT, Site
from tests.support.external import PASSWORD

COMPOSE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE.read_text())["services"]
OURS = {name: service for name, service in SERVICES.items() if "build" in service}
SECRET_KEY = "only-for-tests-" * 4


class Stack(Site):
    def localised(self, words):
        """A test must not take a fixed port, or listen beyond this machine."""
        return [{"8000": self.port, "0.0.0.0": "127.0.0.1"}.get(word, word) for word in words]

    def up(self):
        self.services = {n: self.start(*self.localised(s["command"])) for n, s in OURS.items()}
        self.wait(Address("127.0.0.1", self.port).answers)

    def health(self):
        return requests.get(f"{self.url}/healthz", timeout=60)


@pytest.fixture(scope="module")
def stack(tmp_path_factory, external_postgres, external_redis):
    stack = Stack(tmp_path_factory.mktemp("compose"))
    given = {"DATABASE_URL": external_postgres.url(), "REDIS_URL": external_redis.url()}
    given["MEANTIME_SECRET_KEY"] = SECRET_KEY
    for name, value in OURS["web"]["environment"].items():
        stack.environment[name] = given.get(name) or re.fullmatch(r"\$\{\w+:-(.*)\}", value)[1]
    try:
        stack.up()  # all at once on an empty database, as compose starts them
        yield stack
    finally:
        stack.close()


@pytest.fixture(scope="module")
def poster(stack):
    poster = Poster(stack, stack.load_worked_fleet())
    poster.wait_until_fresh()
    return poster


def test_the_file_meets_the_compose_specification():
    command = ["check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    done = subprocess.run([sys.executable, "-m", *command], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert all("healthcheck" in service for service in SERVICES.values())


def test_every_service_passes_its_health_check_and_keeps_no_files(stack, poster):
    for service in OURS.values():
        check = stack.localised(service["healthcheck"]["test"][2:])
        stack.wait(lambda check=check: stack.run(*check, check=False).returncode == 0)
    headers = {"Authorization": f"Bearer {poster.token}"}
    expected = {f'meantime_workers{{queue="{name}"}} 1' for name in ("fresh", "slow", "imports")}
    url = f"{stack.url}/metrics"
    stack.wait(lambda: expected <= set(requests.get(url, headers=headers).text.splitlines()))
    assert not stack.folder.exists()


def test_a_card_is_reported_while_the_slow_worker_is_stuck(stack, poster):
    slow = stack.services["slow-worker"]
    slow.kill()
    before = poster.wait_until_fresh()["failures"]
    assert poster.post() == 201
    assert poster.wait_until_fresh()["failures"] == before + 1
    assert stack.query("SELECT 1 FROM fleet_change")
    slow.start()
    stack.wait(lambda: not stack.query("SELECT 1 FROM fleet_change"))


def test_a_worker_killed_in_the_middle_of_a_job_loses_nothing(stack, poster):
    before = poster.wait_until_fresh()["failures"]
    with stack.connect() as blocker:
        blocker.execute("LOCK reliability_result IN EXCLUSIVE MODE")
        assert poster.post() == 201
        stack.wait(lambda: has_waiter(stack, "relation"))
        stack.services["worker"].kill()
    assert poster.report()["stale"]
    stack.services["worker"].start()
    assert poster.wait_until_fresh()["failures"] == before + 1
    poster.check_results_equal_a_rebuild()


def test_cards_are_taken_while_redis_is_down_and_after_a_flush(stack, poster, external_redis):
    before = poster.wait_until_fresh()["failures"]
    external_redis.stop()
    assert [poster.post() for _ in range(3)] == [201] * 3
    assert (stack.health().status_code, stack.health().json()["status"]) == (200, "degraded")
    assert stack.run("health", "worker", check=False).returncode == 1
    assert poster.report()["stale"]
    external_redis.start()
    assert poster.wait_until_fresh()["failures"] == before + 3
    external_redis.flush()
    assert poster.post() == 201
    assert poster.wait_until_fresh()["failures"] == before + 4
    poster.check_nothing_is_lost()
    poster.check_results_equal_a_rebuild()


def test_postgres_restarts_during_a_stream_of_cards(stack, poster, external_postgres):
    def restart():
        external_postgres.stop()
        try:
            assert stack.health().status_code == 503
            stack.wait(lambda: poster.unanswered)
        finally:
            external_postgres.start()

    poster.stream_across(restart)
    poster.check_nothing_is_lost()
    poster.check_results_equal_a_rebuild()
    assert all(service.is_alive for service in stack.services.values())
    assert "OperationalError" in stack.output
    assert not [secret for secret in (PASSWORD, SECRET_KEY, poster.token) if secret in stack.output]


def test_a_component_whose_analysis_raises_fails_alone(stack, poster):
    before = {one["component"]: one for one in poster.wait_until_fresh()["components"]}
    stack.services["worker"].kill()
    stack.environment["PYTHONPATH"] = str(Path(__file__).with_name("broken_analysis"))
    stack.services["worker"].start()
    assert poster.post() == 201
    after = {one["component"]: one for one in poster.wait_until_fresh()["components"]}
    broken = after.pop("BRAKE")
    assert broken["failed"]
    assert "failed with an error" in broken["reason"]
    assert after["PUMP"]["failures"] == before["PUMP"]["failures"] + 1
    assert not any(one.get("failed") for one in after.values())
    assert "planted for a test" in stack.output
