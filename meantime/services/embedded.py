"""The data folder, and the embedded servers that all commands on it share."""

import fcntl
import os
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from meantime.services import system
from meantime.services.postgres import Postgres
from meantime.services.system import ServiceError
from meantime.services.valkey import Valkey

Server = Postgres | Valkey


def data_folder() -> Path:
    if chosen := os.environ.get("MEANTIME_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    shared = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(shared, "meantime").resolve()


def create_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "control.lock").touch()
    except OSError as error:
        raise ServiceError(
            f"Cannot keep data in {folder}: {error.strerror}. "
            "Set MEANTIME_DATA_DIR to a folder that you can write to."
        ) from None


def new_secret_key() -> str:
    return secrets.token_urlsafe(50)


def secret_key(folder: Path) -> str:
    create_folder(folder)
    path = folder / "secret-key"
    with system.locked(folder / "control.lock"):
        if not (path.exists() and path.read_text().strip()):
            path.touch(mode=0o600)
            path.write_text(new_secret_key())
    return path.read_text().strip()


def start(folder: Path, servers: Sequence[Server]) -> None:
    """Start those of the servers that do not run."""
    with system.locked(folder / "control.lock"):
        for server in servers:
            server.start()


@contextmanager
def running(folder: Path, servers: Sequence[Server]) -> Iterator[None]:
    """Keep the servers running. The first command to come starts them; the last stops them."""
    if not servers:
        yield
        return
    create_folder(folder)
    owner = os.getpid()
    with (folder / "users.lock").open("a") as users:
        fcntl.flock(users, fcntl.LOCK_SH)
        try:
            start(folder, servers)
            yield
        finally:
            # A forked web worker leaves through here too, and shares its parent's lock.
            if os.getpid() == owner and folder.exists():
                with system.locked(folder / "control.lock"):
                    fcntl.flock(users, fcntl.LOCK_UN)
                    if system.try_lock(users.fileno()):
                        Valkey(folder / "valkey").stop()
                        Postgres(folder / "postgres").stop()


@contextmanager
def environment(folder: Path) -> Iterator[Sequence[Server]]:
    """Fill in what the settings need and the environment lacks, from the data folder."""
    os.environ["MEANTIME_DATA_DIR"] = str(folder)
    if not os.environ.get("MEANTIME_SECRET_KEY"):
        os.environ["MEANTIME_SECRET_KEY"] = secret_key(folder)
    candidates: dict[str, Server] = {
        "DATABASE_URL": Postgres(folder / "postgres"),
        "REDIS_URL": Valkey(folder / "valkey"),
    }
    needed = {name: server for name, server in candidates.items() if not os.environ.get(name)}
    servers = list(needed.values())
    with running(folder, servers):
        os.environ.update({name: server.url() for name, server in needed.items()})
        yield servers
