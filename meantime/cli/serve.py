"""`meantime serve` and `meantime demo`: everything that a site needs, under one command."""

import argparse
import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from django.conf import settings
from django.db import connections

from meantime.cli import project
from meantime.cli.address import Address, add_address_options
from meantime.services import embedded, system
from meantime.services.supervisor import Supervisor, supervising
from meantime.services.system import ServiceError

# A worker to each queue: neither a card's refresh nor an upload's preview waits for other work.
WORKERS = (
    ("worker", "--queues=fresh"),
    ("worker", "--queues=slow", "--processes=1"),
    ("worker", "--queues=imports"),
)


def serve(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("meantime serve", description="Serve your own data.")
    add_address_options(parser)
    options = parser.parse_args(argv)

    def prepare(url: str) -> list[str]:
        from fleet.writes.people import setup_path

        path, url = setup_path(), settings.SITE_URL or url
        invitation = ["", "Create the first administrator with this one-time link:"]
        return [
            f"Meantime is running at {url}/",
            *([*invitation, f"  {url}{path}"] if path else []),
        ]

    return _run(embedded.data_folder(), Address(options.host, options.port), prepare)


def demo(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("meantime demo", description="Serve a simulated fleet.")
    add_address_options(parser)
    parser.add_argument(
        "--language", choices=["en", "ru"], default="en", help="of the fleet's names; default: en"
    )
    options = parser.parse_args(argv)
    # The demo's passwords are public, so it never touches a real database or secret key.
    for name in ("DATABASE_URL", "REDIS_URL", "MEANTIME_SECRET_KEY"):
        if os.environ.pop(name, None):
            print(f"The demo keeps apart from real data, and ignores {name}.", file=sys.stderr)
    os.environ["MEANTIME_DEMO"] = "1"
    embedded.create_folder(embedded.data_folder())
    folder = embedded.data_folder() / ("demo" if options.language == "en" else "demo-ru")

    def prepare(url: str) -> list[str]:
        from meantime.demo.load import ensure_demo

        print("Preparing the simulated fleet…", flush=True)
        logins = [("Role", "User name", "Password"), *ensure_demo(options.language)]
        return [
            f"The Meantime demo is running at {url}/",
            "",
            *(f"  {role!s:<16}{name:<16}{password}" for role, name, password in logins),
            "",
            f"For other commands on this fleet, set MEANTIME_DATA_DIR={folder}",
        ]

    return _run(folder, Address(options.host, options.port), prepare)


def _run(folder: Path, address: Address, prepare: Callable[[str], list[str]]) -> int:
    embedded.create_folder(folder)
    with supervising(folder) as supervisor:
        address.check_free()
        with project.opened(folder) as servers:
            try:
                project.migrate_if_needed()
                greeting = prepare(f"http://{address.local}")
                connections.close_all()
                _start(supervisor, address)
                print("", *greeting, "Press Ctrl-C to stop.", sep="\n", flush=True)
                while True:
                    time.sleep(1)
                    _revive(folder, servers)
                    supervisor.revive()
            except KeyboardInterrupt:
                return 0
            finally:
                # An impatient second Ctrl-C must not leave the database running.
                for number in (signal.SIGINT, signal.SIGTERM):
                    signal.signal(number, signal.SIG_IGN)
                supervisor.stop()


def _start(supervisor: Supervisor, address: Address) -> None:
    web = supervisor.start(("web", f"--host={address.host}", f"--port={address.port}"))
    for arguments in (*WORKERS, ("scheduler",)):
        supervisor.start(arguments)
    system.wait_until(lambda: address.answers() or not web.is_alive, 300)
    if not (web.is_alive and address.answers()):
        raise ServiceError("The web server did not start. Its own message is above.")


def _revive(folder: Path, servers: Sequence[embedded.Server]) -> None:
    if dead := [server for server in servers if not server.is_well()]:
        try:
            embedded.start(folder, dead)
        except ServiceError as error:  # a full disk, say: keep trying
            print(error, file=sys.stderr)
