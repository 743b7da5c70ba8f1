"""The long-running processes: `meantime web`, `meantime worker` and `meantime scheduler`."""

import argparse
import ctypes
import gc
import os
import platform
import warnings
from collections.abc import Sequence
from typing import Any

from celery.exceptions import SecurityWarning
from django.db import connections
from gunicorn.app.base import BaseApplication

from meantime.cli import project
from meantime.cli.address import Address, add_address_options
from meantime.operation.pulse import QUEUES
from meantime.services import embedded

# The schedule is a few short periods, so it needs no file to remember its last runs.
SCHEDULER = "--scheduler=celery.beat:Scheduler"
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3


class WebServer(BaseApplication):
    def __init__(self, **options: Any) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from meantime.wsgi import application

        settle_memory()
        return application


def web(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("meantime web", description="Serve the pages and REST.")
    add_address_options(parser)
    parser.add_argument("--processes", type=_count, default=2, help="default: 2")
    options = parser.parse_args(argv)
    address = Address(options.host, options.port)
    address.check_free()
    address.allow_own_names()
    with project.opened(embedded.data_folder()):
        project.migrate_if_needed()
        connections.close_all()
        WebServer(
            bind=str(address),
            workers=options.processes,
            worker_class="gthread",
            threads=4,
            preload_app=True,
            timeout=120,
            # Longer than clients and proxies keep an idle connection, so none is cut as it is used.
            keepalive=75,
            graceful_timeout=3,
            loglevel="warning",
            control_socket_disable=True,
        ).run()
    return 0


def worker(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("meantime worker", description="Compute results and import.")
    parser.add_argument(
        "--queues", type=_queues, default=QUEUES, help=f"default: {','.join(QUEUES)}"
    )
    parser.add_argument("--processes", type=_count, default=2, help="default: 2")
    parser.add_argument("--scheduler", action="store_true", help="also run the scheduler")
    options = parser.parse_args(argv)
    return _celery(
        "worker",
        f"--queues={','.join(options.queues)}",
        f"--concurrency={options.processes}",
        f"--hostname={'-'.join(options.queues)}-{os.getpid()}@%h",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
        niceness=min(project.NICENESS[queue] for queue in options.queues),
        with_schedule=options.scheduler,
    )


def scheduler(argv: Sequence[str]) -> int:
    description = "Start the periodic sweep for work whose wake-up was lost."
    argparse.ArgumentParser("meantime scheduler", description=description).parse_args(argv)
    return _celery("beat", SCHEDULER)


def _celery(*arguments: str, niceness: int = 0, with_schedule: bool = False) -> int:
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # they would import every view
    with project.opened(embedded.data_folder()):
        from meantime.celery import WorkerSchedule, app
        from reliability.engine.registry import all_jobs

        project.migrate_if_needed()
        connections.close_all()
        # Imported before forking, the tasks and jobs are shared by a worker's processes.
        app.loader.import_default_modules()
        if arguments[0] == "worker":
            all_jobs()
        if with_schedule:
            app.steps["consumer"].add(WorkerSchedule)
        settle_memory()
        os.nice(niceness)
        # Celery's warning about root concerns pickled messages; ours are JSON only.
        warnings.simplefilter("ignore", SecurityWarning)
        return app.start(["--quiet", *arguments]) or 0


def settle_memory() -> None:
    """Hide what is imported from the collector: walking it stalls a request by 0.1 s or more."""
    gc.collect()
    gc.freeze()
    # A refresh makes 100,000 objects that live to its end, and would sift them again and again.
    gc.set_threshold(50_000)
    # glibc would give each large array back to the system, and pay for its pages again.
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(M_MMAP_THRESHOLD, 32 << 20)
        libc.mallopt(M_TRIM_THRESHOLD, 128 << 20)


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def _queues(text: str) -> list[str]:
    names = text.split(",")
    if not set(names) <= set(QUEUES):
        raise argparse.ArgumentTypeError(f"the queues are {', '.join(QUEUES)}")
    return names
