"""What the embedded services need of the operating system: folders, locks and processes."""

import fcntl
import hashlib
import os
import re
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

# A socket's whole path may have 103 bytes on macOS, and its file name takes up to 20 of them.
PLAIN_SHORT_PATH = re.compile(r"[A-Za-z0-9_./-]{1,80}")


class ServiceError(Exception):
    """Something that stops Meantime from starting, worded for the person who started it."""


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait for the exclusive lock on a file. The kernel frees it when its holder dies."""
    with path.open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def try_lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def wait_until(condition: Callable[[], object], seconds: float, pause: float = 0.03) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(pause)
    return True


def scratch_path(folder: Path, purpose: str) -> Path:
    """A short path that stands for `folder`, in a place that only this user can write to."""
    # Not TMPDIR: it may be long or private, and every command must arrive at the same path.
    parent = Path(f"/tmp/meantime-{os.geteuid()}")
    parent.mkdir(mode=0o700, exist_ok=True)
    found = parent.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.geteuid():
        raise ServiceError(f"{parent} belongs to someone else. Have it removed, and start again.")
    parent.chmod(0o711)
    return parent / f"{hashlib.sha256(bytes(folder)).hexdigest()[:16]}-{purpose}"


def socket_folder(folder: Path) -> Path:
    """The folder itself, or a link to it where its path is too long or too odd for a socket."""
    if PLAIN_SHORT_PATH.fullmatch(str(folder)):
        return folder
    link = scratch_path(folder, "sockets")
    if not link.is_symlink():
        link.symlink_to(folder)
    return link


def is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def cpu_of_children(process: psutil.Process) -> dict[int, float]:
    """The seconds that each has used."""
    seconds = {}
    with suppress(psutil.Error):
        for child in process.children():
            with suppress(psutil.Error):
                seconds[child.pid] = sum(child.cpu_times()[:2])
    return seconds


def server_process(pid_file: Path, name: str | tuple[str, ...]) -> psutil.Process | None:
    """The server that wrote this file, unless it is dead or its number now names a stranger."""
    try:
        process = psutil.Process(int(pid_file.read_text().split("\n", 1)[0]))
        if not (is_alive(process) and process.name().startswith(name)):
            return None
        try:
            return process if os.path.samefile(process.cwd(), pid_file.parent) else None
        except psutil.AccessDenied:
            # Root in a container may not look into another user's process; the name must do.
            return process if os.geteuid() == 0 else None
    except (OSError, ValueError, psutil.Error):
        return None


def end_process(process: psutil.Process | None, signal: int, seconds: int = 120) -> None:
    if process is None:
        return
    try:
        process.send_signal(signal)
    except psutil.NoSuchProcess:
        return
    if not wait_until(lambda: not is_alive(process), seconds):
        raise ServiceError(f"Process {process.pid} did not stop within {seconds} seconds.")


def last_lines(log: Path) -> str:
    lines = log.read_text(errors="replace").splitlines()[-8:] if log.exists() else []
    return "\n".join([f"The end of {log}:", *lines])
