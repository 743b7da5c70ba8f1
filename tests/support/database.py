"""PostgreSQL and Valkey for the tests, started by the first test that needs a database.

The cluster lives in pytest's cache and keeps a migrated template, which each run copies. Set
MEANTIME_TEST_DATABASE_URL to test against another server instead.
"""

import hashlib
import os
import shutil
from contextlib import contextmanager
from importlib.metadata import distributions
from pathlib import Path
from urllib.parse import urlsplit

import environ
import psutil
import psycopg
import pytest
from django.conf import settings
from django.db import connection, connections

from meantime.cli import project
from meantime.services import embedded
from meantime.services.postgres import Postgres
from meantime.services.valkey import Valkey

ROOT = Path(__file__).parents[2]
FAST = {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"}
# Emptying a table, as tests do all the time, walks every buffer.
FAST["shared_buffers"] = "128MB"
TEMPLATE_LOCK = 1


class Cluster:
    """Hands out databases that nothing else uses."""

    def __init__(self, url):
        self.admin_url = url
        self.template = f"meantime_template_{schema_digest()}"

    def url(self, name):
        return urlsplit(self.admin_url)._replace(path=f"/{name}").geturl()

    def connect(self):
        return psycopg.connect(self.admin_url, autocommit=True)

    @contextmanager
    def database(self, purpose, *, migrated=True):
        name = f"meantime_test_{os.getpid()}_{purpose}"
        with self.connect() as admin:
            admin.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
            admin.execute(
                f"CREATE DATABASE {name} TEMPLATE {self.template if migrated else 'template0'}"
            )
        try:
            yield self.url(name)
        finally:
            with self.connect() as admin:
                admin.execute(f"DROP DATABASE {name} WITH (FORCE)")

    def prepare_template(self):
        with self.connect() as admin:
            admin.execute("SELECT pg_advisory_lock(%s)", [TEMPLATE_LOCK])
            names = [name for (name,) in admin.execute("SELECT datname FROM pg_database")]
            for name in filter(self._is_left_over, names):
                admin.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
            if self.template not in names:
                admin.execute("CREATE DATABASE meantime_template_draft TEMPLATE template0")
                point_django_at(self.url("meantime_template_draft"))
                project.migrate_if_needed()
                connections.close_all()
                admin.execute(f"ALTER DATABASE meantime_template_draft RENAME TO {self.template}")

    def _is_left_over(self, name):
        if name.startswith("meantime_test_"):
            return not psutil.pid_exists(int(name.split("_")[2]))
        return name.startswith("meantime_template_") and name != self.template


def schema_digest():
    digest = hashlib.sha256(repr(settings.INSTALLED_APPS).encode())
    digest.update(repr(sorted(package.version for package in distributions())).encode())
    for path in sorted(ROOT.glob("*/migrations/*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def point_django_at(url):
    connections.close_all()
    parsed = environ.Env.db_url_config(url)
    options = {**connection.settings_dict["OPTIONS"], "host": None, **parsed.pop("OPTIONS", {})}
    # In place: the connections of all threads share this dictionary.
    connection.settings_dict.update(parsed, OPTIONS=options, CONN_MAX_AGE=0)
    os.environ["DATABASE_URL"] = url


@pytest.fixture(scope="session")
def cluster(request, tmp_path_factory, django_test_environment, django_db_blocker):
    cache = getattr(request.config, "cache", None)
    folder = cache.mkdir("database") if cache else tmp_path_factory.mktemp("database")
    external = os.environ.get("MEANTIME_TEST_DATABASE_URL")
    server = Postgres(folder.resolve() / "postgres", FAST)
    with embedded.running(folder.resolve(), [] if external else [server]):
        cluster = Cluster(external or server.url())
        with django_db_blocker.unblock():
            cluster.prepare_template()
        yield cluster


@pytest.fixture(scope="session")
def broker():
    """The Valkey that this process sends its wake-ups to."""
    folder = Path(settings.RUN_FOLDER)
    server = Valkey(folder / "valkey")
    with embedded.running(folder, [server]):
        yield server
    shutil.rmtree(folder)


@pytest.fixture(scope="session")
def django_db_setup(cluster, broker, django_db_blocker):
    with cluster.database("django") as url:
        with django_db_blocker.unblock():
            point_django_at(url)
        yield
        with django_db_blocker.unblock():
            connections.close_all()
