"""Which of a folder's files are tables, and which of those are whole."""

import time
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psutil

TEXTS, ARCHIVES = {".csv", ".tsv", ".txt"}, {".xlsx", ".xlsm", ".xlsb", ".ods"}
TABLES = TEXTS | ARCHIVES | {".xls"}
# For so many seconds a file must not have changed; longer, if its end looks cut off.
SETTLED, SETTLED_IF_CUT = 20, 120

Waiting = dict[str, dict[str, Any]]


def state_of(path: Path) -> list[int]:
    status = path.stat()
    return [status.st_mtime_ns, status.st_size]


def look(folder: Path, before: Waiting) -> dict[Path, dict[str, Any]]:
    """The tables that are there, oldest first. Their own times may be another computer's."""
    found: dict[Path, dict[str, Any]] = {}
    for path in filter(_is_table, folder.iterdir()):
        with suppress(FileNotFoundError):
            new = {"state": state_of(path), "since": time.time(), "attempts": 0}
            old = before.get(_key(path), new)
            found[path] = old if old["state"] == new["state"] else new
    return {path: found[path] for path in sorted(found, key=lambda p: (found[p]["state"][0], p))}


def to_store(found: dict[Path, dict[str, Any]]) -> Waiting:
    return {_key(path): sighting for path, sighting in found.items()}


def is_whole(path: Path, since: float) -> bool:
    still = time.time() - since
    settled = still >= SETTLED_IF_CUT or (still >= SETTLED and not _looks_cut(path))
    return settled and not _is_being_written(path)


def _key(path: Path) -> str:
    """Quoted, so that a name in any encoding can be stored."""
    return quote(bytes(path))


def _is_table(path: Path) -> bool:
    named = path.suffix.lower() in TABLES and not path.name.startswith((".", "~"))
    return named and path.is_file() and not path.is_symlink()


def _looks_cut(path: Path) -> bool:
    if path.suffix.lower() in ARCHIVES:
        return not zipfile.is_zipfile(path)
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 2, 0))
        return path.suffix.lower() in TEXTS and not set(file.read()) & set(b"\r\n")


def _is_being_written(path: Path) -> bool:
    """By a program of this computer that we may look at. Only Linux tells how a file is open."""
    real = str(path.resolve())
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if any(f.path == real and getattr(f, "mode", "w") != "r" for f in process.open_files()):
                return True
    return False
