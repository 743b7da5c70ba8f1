"""Sets Django up on running services and a current schema, and runs its commands."""

import gc
import os
import runpy
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

import django
from django.core.management import execute_from_command_line, find_commands
from django.db import OperationalError, connections

from meantime.services import embedded
from meantime.services.system import ServiceError

# On a shared machine pages and REST go first, then reports, and slow analyses last.
NICENESS = {"fresh": 6, "imports": 12, "slow": 19}
NEED_NO_SERVICES = {"help", "check", "collectstatic", "makemessages", "spectacular"}
LEAVE_SCHEMA_ALONE = {
    "backup",
    "dbshell",
    "makemigrations",
    "migrate",
    "restore",
    "showmigrations",
    "sqlmigrate",
}


def manage(arguments: list[str]) -> int:
    name = arguments[0]
    if name in NEED_NO_SERVICES or {"-h", "--help"} & set(arguments) or not _is_command(name):
        os.environ.setdefault("MEANTIME_SECRET_KEY", embedded.new_secret_key())
        _set_up()
        execute_from_command_line(["meantime", *arguments])
        return 0
    with opened(embedded.data_folder()):
        if name not in LEAVE_SCHEMA_ALONE:
            migrate_if_needed()
        if name == "import":
            os.nice(NICENESS["imports"])
        execute_from_command_line(["meantime", *arguments])
    return 0


@contextmanager
def opened(folder: Path) -> Iterator[Sequence[embedded.Server]]:
    """Django, ready to use, on the services of this data folder or of the environment."""
    with embedded.environment(folder) as servers:
        _set_up()
        try:
            yield servers
        except OperationalError as error:
            raise ServiceError(f"The database cannot be used: {error}") from error
        finally:
            connections.close_all()


def migrate_if_needed() -> None:
    from meantime.operation import schema  # its imports need the settings

    schema.migrate_if_needed()


def _is_command(name: str) -> bool:
    """Asked before Django is set up, so that a slip of the finger creates no database."""
    packages = ["django.core", *runpy.run_module("meantime.settings")["INSTALLED_APPS"]]
    folders = (files(package) / "management" for package in packages)
    return any(name in find_commands(str(folder)) for folder in folders)


def _set_up() -> None:
    # Not setdefault: the variable may be left over from work on another Django project.
    os.environ["DJANGO_SETTINGS_MODULE"] = "meantime.settings"
    # What is imported stays for good. Sifting it for garbage, now and on exit, takes half a second.
    gc.disable()
    try:
        django.setup()
    finally:
        gc.freeze()
        gc.enable()
