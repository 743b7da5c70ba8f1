"""Two installations in one run: this checkout's, and another's, such as that of release 1.0.0."""

import subprocess
import sys
import tempfile
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from meantime.services import embedded
from tests.installation import ROOT, Site

OURS = "this checkout"


def add_beside_option(parser: ArgumentParser) -> None:
    text = "the `meantime` command of another installation, to measure in the same run"
    parser.add_argument("--beside", type=Path, metavar="PATH", help=text)


def commands(beside: Path | None) -> dict[str, list[str]]:
    found = {OURS: [sys.executable, "-m", "meantime"]}
    if beside:
        version = subprocess.run([beside, "--version"], capture_output=True, text=True, check=True)
        found[version.stdout.strip()] = [str(beside.absolute())]
    return found


class Installation(Site):
    """An empty database, used through the given command."""

    def __init__(self, folder: Path, command: list[str]) -> None:
        super().__init__(folder)
        self.command = command

    def begin(self, *arguments: object, **options: Any) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [*self.command, *map(str, arguments)],
            env=self.environment,
            cwd=ROOT,
            text=True,
            **{"stdout": subprocess.PIPE} | options,
        )

    def printed(self, *arguments: object) -> str:
        with self.begin(*arguments) as process:
            text = process.communicate()[0]
        assert process.returncode == 0, text
        return text


@contextmanager
def installed(command: list[str]) -> Iterator[Installation]:
    """Each is given the same PostgreSQL and Valkey, with the same settings."""
    with tempfile.TemporaryDirectory() as name:
        site = Installation(Path(name), command)
        with embedded.running(site.folder, [site.postgres, site.valkey]):
            site.environment |= {
                "DATABASE_URL": site.postgres.url(),
                "REDIS_URL": site.valkey.url(),
            }
            site.printed("migrate")
            yield site
