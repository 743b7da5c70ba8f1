"""Drives a whole installation through the command, for tests and benchmarks."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import psycopg
import requests

from meantime.cli.address import Address
from meantime.services import embedded
from meantime.services.postgres import Postgres
from meantime.services.supervisor import Child
from meantime.services.system import wait_until
from meantime.services.valkey import Valkey

ROOT = Path(__file__).parents[1]
WORKED_FLEET = ROOT / "tests" / "data" / "worked-fleet"
WORKED_KINDS = ("vehicles", "components", "readings", "failures", "actions")
SERVICE_SETTINGS = ("DATABASE_URL", "REDIS_URL", "MEANTIME_SECRET_KEY", "DJANGO_SETTINGS_MODULE")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class Site:
    """An installation in a folder of its own, used as its operator would: by the command."""

    def __init__(self, folder, data="data"):
        self.folder = folder / data
        self.log = folder / "processes.log"
        self.postgres = Postgres(self.folder / "postgres")
        self.valkey = Valkey(self.folder / "valkey")
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.children = []
        inherited = {k: v for k, v in os.environ.items() if k not in SERVICE_SETTINGS}
        inherited.pop("DJANGO_ALLOW_ASYNC_UNSAFE", None)  # only Playwright's thread needs it
        self.environment = {**inherited, "MEANTIME_DATA_DIR": str(self.folder)}

    def run(self, *arguments, check=True):
        """Run `meantime …` to its end."""
        done = subprocess.run(
            [sys.executable, "-m", "meantime", *map(str, arguments)],
            env=self.environment,
            cwd=ROOT,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert not (check and done.returncode), done.stderr
        return done

    def start(self, *arguments):
        """Start `meantime …`; its output goes to `output`."""
        self.children.append(Child([*map(str, arguments)], self.environment, self.log))
        return self.children[-1]

    def serve(self, command="serve", *arguments):
        """Start `serve`, `demo` or `web`, and wait until it answers."""
        child = self.start(command, "--port", self.port, *arguments)
        address = Address("127.0.0.1", self.port)
        self.wait(lambda: address.answers() or not child.is_alive, 900)
        assert child.is_alive, self.output
        return child

    def load_worked_fleet(self):
        """Import model T1, and return a token."""
        calls = [("import", kind, str(WORKED_FLEET / f"{kind}.csv")) for kind in WORKED_KINDS]
        script = (
            "from django.core.management import call_command\n"
            f"for call in {[*calls, ('token', 'tests')]!r}: call_command(*call)"
        )
        return self.run("shell", "--no-imports", "--command", script).stdout.split()[-1]

    def connect(self, **options):
        return psycopg.connect(
            self.environment.get("DATABASE_URL") or self.postgres.url(), **options
        )

    def query(self, statement):
        with self.connect() as connection:
            return connection.execute(statement).fetchall()

    def wait(self, condition, seconds=120):
        assert wait_until(condition, seconds, pause=0.1), self.output

    def api(self, method, path, token, body=None):
        headers = {"Authorization": f"Bearer {token}"}
        url = f"{self.url}/api/v1/{path}"
        return requests.request(method, url, json=body, headers=headers, timeout=120)

    @property
    def output(self):
        return self.log.read_text() if self.log.exists() else ""

    def close(self):
        for child in self.children:
            if child.is_alive and child.arguments[0] in ("serve", "demo"):
                child.process.terminate()
                child.process.wait(60)
            child.kill()
        if self.folder.exists():
            with embedded.running(self.folder, [self.valkey]):
                pass  # the last to leave a data folder stops its servers
