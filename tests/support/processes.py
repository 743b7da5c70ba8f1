"""Real processes: a worker beside the test's database, and whole installations."""

import pytest
import redis

from meantime.services.supervisor import Child
from tests.installation import Site


@pytest.fixture
def new_site(tmp_path_factory):
    """Makes installations that have not been started, and ends all their processes afterwards."""
    sites = []

    def make():
        sites.append(Site(tmp_path_factory.mktemp("site")))
        return sites[-1]

    yield make
    for made in sites:
        made.close()


@pytest.fixture
def site(new_site):
    return new_site()


@pytest.fixture
def worker(transactional_db, broker, tmp_path):
    """A real Celery worker with its scheduler, on the database of the test and of `live_server`."""
    with redis.Redis.from_url(broker.url()) as client:
        client.flushall()  # the wake-ups of earlier tests
    log = tmp_path / "worker.log"
    child = Child(["worker", "--processes=1", "--scheduler"], log=log)
    yield child
    survived = child.is_alive
    child.kill()
    print(log.read_text())
    assert survived, "the worker died"
