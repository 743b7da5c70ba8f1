"""External services as an operator has them: on TCP, and not run by Meantime.

They are private instances of the system's own PostgreSQL (the oldest that is supported) and
Redis where those are installed, and of the embedded programs otherwise.
"""

import shutil
import subprocess
from pathlib import Path

import pytest
import redis

from meantime.operation import pulse
from meantime.services.postgres import USER, Postgres
from meantime.services.programs import valkey_server
from meantime.services.system import wait_until
from tests.installation import free_port

PASSWORD = "only-for-tests-Zq81"
INSTALLED = sorted(
    path.parent
    for path in Path("/usr/lib/postgresql").glob("*/bin/initdb")
    if float(path.parts[-3]) >= 15
)


class ExternalPostgres(Postgres):
    def __init__(self, folder):
        self.port = free_port()
        super().__init__(
            folder, {"listen_addresses": "127.0.0.1", "port": str(self.port), "fsync": "off"}
        )
        if INSTALLED:
            self.major_version = INSTALLED[0].parent.name
            del self.settings["io_method"]  # new in 18
            self.initdb_options = ("--auth=trust", "--locale=C.UTF-8")

    def url(self, database="postgres"):
        return f"postgres://{USER}:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def _programs(self, account):
        return INSTALLED[0] if INSTALLED else super()._programs(account)


class ExternalRedis:
    def __init__(self):
        self.port = free_port()

    def url(self):
        return f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"

    def start(self):
        program = shutil.which("redis-server") or valkey_server()
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", PASSWORD]
        self.process = subprocess.Popen(
            [program, *options, "--save", ""], stdout=subprocess.DEVNULL
        )
        assert wait_until(lambda: pulse.answers(self.url()), 30)

    def flush(self):
        with redis.Redis.from_url(self.url()) as client:
            client.flushall()

    def stop(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture(scope="module")
def external_postgres(tmp_path_factory):
    server = ExternalPostgres(tmp_path_factory.mktemp("external") / "postgres")
    server.start()
    yield server
    server.stop()


@pytest.fixture(scope="module")
def external_redis():
    server = ExternalRedis()
    server.start()
    yield server
    server.stop()
