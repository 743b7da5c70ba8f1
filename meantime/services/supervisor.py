"""Runs the web server and the workers as child processes, and restarts any that die."""

import contextlib
import ctypes
import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import psutil

from meantime.services import system
from meantime.services.system import ServiceError

PR_SET_PDEATHSIG = 1
GRACE_SECONDS = 5
RESTART_PAUSE_SECONDS = 2


class Child:
    """One `meantime` command in a process group of its own, so that all it forks can be ended."""

    def __init__(
        self,
        arguments: Sequence[str],
        environment: Mapping[str, str] | None = None,
        log: Path | None = None,
    ) -> None:
        self.arguments = arguments
        self.environment = environment
        self.log = log
        self.start()

    def start(self) -> None:
        self.started = time.monotonic()
        with self.log.open("ab") if self.log else contextlib.nullcontext() as output:
            self.process = subprocess.Popen(
                # -P keeps a `fleet` or `meantime` folder in the working directory off the path.
                [sys.executable, "-P", "-m", "meantime", *self.arguments],
                env=_with_this_package(self.environment or os.environ),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                # Not a new session: Linux would then weigh `nice` only within it.
                process_group=0,
                preexec_fn=_end_with_parent if sys.platform == "linux" else None,
            )

    @property
    def is_alive(self) -> bool:
        return self.process.poll() is None

    def kill(self) -> None:
        _kill_group(self.process.pid)
        self.process.wait()


def stop_children(children: Sequence[Child]) -> None:
    for child in children:
        child.process.terminate()
    # Whatever a worker leaves undone stays recorded in the database, and is taken up again.
    system.wait_until(lambda: not any(child.is_alive for child in children), GRACE_SECONDS)
    for child in children:
        child.kill()


class Supervisor:
    def __init__(self, record: Path) -> None:
        self.record = record
        self.children: list[Child] = []

    def start(self, arguments: Sequence[str]) -> Child:
        self.children.append(Child(arguments))
        self._write_record()
        return self.children[-1]

    def revive(self) -> None:
        for child in self.children:
            if not child.is_alive and time.monotonic() > child.started + RESTART_PAUSE_SECONDS:
                print(f"Restarting `meantime {' '.join(child.arguments)}`.", file=sys.stderr)
                child.kill()
                child.start()
                self._write_record()

    def stop(self) -> None:
        stop_children(self.children)
        self.record.unlink(missing_ok=True)

    def end_leftovers(self) -> None:
        """End the children of a supervisor that was killed: they may still hold the port."""
        try:
            record = json.loads(self.record.read_text())
        except (OSError, ValueError):
            return
        for process in psutil.process_iter():
            with contextlib.suppress(psutil.Error, OSError):
                # Numbers are reused, so the group alone does not show that a process is ours.
                if os.getpgid(process.pid) in record and "meantime" in process.cmdline():
                    folder = process.environ().get("MEANTIME_DATA_DIR")
                    if folder == str(self.record.parent):
                        system.end_process(process, signal.SIGKILL)

    def _write_record(self) -> None:
        self.record.write_text(json.dumps([child.process.pid for child in self.children]))


@contextlib.contextmanager
def supervising(folder: Path) -> Iterator[Supervisor]:
    with (folder / "serve.lock").open("a") as lock:
        if not system.try_lock(lock.fileno()):
            raise ServiceError(f"Meantime is already serving the data in {folder}.")
        supervisor = Supervisor(folder / "children.json")
        supervisor.end_leftovers()
        yield supervisor


def _with_this_package(environment: Mapping[str, str]) -> dict[str, str]:
    """Let a child import this very package, also from a checkout that is not installed."""
    home = str(Path(__file__).parents[2])
    if Path(home).name in ("site-packages", "dist-packages"):
        return dict(environment)
    path = os.pathsep.join(filter(None, [home, environment.get("PYTHONPATH")]))
    return {**environment, "PYTHONPATH": path}


def _end_with_parent() -> None:
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)


def _kill_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)
