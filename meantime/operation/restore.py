"""Loads a backup: whole, or not at all."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import psycopg
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from psycopg import sql

from fleet.changes import mark_changed
from fleet.models.catalogue import VehicleModel
from integrations.common.pausing import pause_after_restore
from meantime.operation import backup, schema
from meantime.operation.backup import BackupError
from reliability.engine.registry import FRESH, SLOW
from reliability.engine.runner import locked

MADE_BY_MIGRATING = ("auth_permission", "django_content_type")
MANIFEST_LIMIT = 10 * 2**20
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError)


def restore_backup(source: Path, *, replace: bool = False) -> dict[str, int]:
    """Returns rows by table."""
    try:
        with zipfile.ZipFile(source) as archive, _workers_held():
            manifest = _manifest(archive)
            if damaged := archive.testzip():
                raise ValueError(f"{damaged} fails its checksum")
            _load(archive, manifest, replace)
    except DAMAGE as error:
        raise BackupError(
            f"{source} is not a Meantime backup, or is damaged ({error}). Nothing was changed."
        ) from error
    except (DatabaseError, psycopg.Error) as error:
        raise BackupError(f"{source} was not loaded, and nothing was changed: {error}") from error
    schema.migrate_if_needed()
    pause_after_restore()
    with connection.cursor() as cursor:
        cursor.execute(_for_tables("ANALYZE {}", backup.own_tables()))
    mark_changed(VehicleModel.objects.values_list("pk", flat=True))
    return {name: table["rows"] for name, table in manifest["tables"].items()}


@contextmanager
def _workers_held() -> Iterator[None]:
    """Wait for the jobs under way: they must not store results of the data that is replaced."""
    with ExitStack() as stack:
        if VehicleModel._meta.db_table in backup.own_tables():
            for model_id in VehicleModel.objects.order_by("pk").values_list("pk", flat=True):
                for queue in (FRESH, SLOW):
                    stack.enter_context(locked(queue, model_id, wait=True))
        yield


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    with archive.open(backup.MANIFEST) as member:
        manifest: dict[str, Any] = json.loads(member.read(MANIFEST_LIMIT))
    known = MigrationExecutor(connection).loader.graph.nodes
    manifest["migrations"] = [tuple(name) for name in manifest["migrations"]]
    if manifest["format"] > backup.FORMAT or any(m not in known for m in manifest["migrations"]):
        raise BackupError(
            f"This backup was made by Meantime {manifest['version']}, whose tables this release "
            "does not know. Upgrade Meantime, and restore again."
        )
    return manifest


@transaction.atomic
def _load(archive: zipfile.ZipFile, manifest: dict[str, Any], replace: bool) -> None:
    backup.use_portable_text()
    with connection.cursor() as cursor:
        if not replace and _holds_data():
            raise BackupError("This database already holds data. To overwrite it, add --replace.")
        if old := backup.own_tables():
            cursor.execute(_for_tables("DROP TABLE {} CASCADE", old))
        schema.apply_migrations(only=manifest["migrations"])
        connection.check_constraints()  # a table with checks pending cannot be altered
        tables = [name for name in backup.own_tables() if name not in backup.NOT_DATA]
        if set(tables) != set(manifest["tables"]):
            raise ValueError("its tables are not those of its release")
        put_back = _suspend_checks(backup.own_tables())
        cursor.execute(_for_tables("TRUNCATE {}", tables))
        for name, table in manifest["tables"].items():
            statement = backup.copy_statement(name, table["columns"], sql.SQL("FROM STDIN"))
            with archive.open(f"{name}.tsv") as member, cursor.copy(statement) as copy:
                while block := member.read(2**20):
                    copy.write(block)
            if cursor.rowcount != table["rows"]:
                raise ValueError(f"{name} has {cursor.rowcount} rows of {table['rows']}")
        for command in put_back:
            cursor.execute(command)
        _advance_sequences(tables)
    pause_after_restore()  # here too, before a running worker can see the rows


def _holds_data() -> bool:
    with connection.cursor() as cursor:
        for name in backup.own_tables():
            if name not in (*backup.NOT_DATA, *MADE_BY_MIGRATING):
                cursor.execute(_for_tables("SELECT FROM {} LIMIT 1", [name]))
                if cursor.rowcount:
                    return True
    return False


def _suspend_checks(tables: list[str]) -> list[str]:
    """Take off foreign keys and triggers, and return the statements that put them back.

    Checking a key once for a whole table is many times faster than once a row, and the history
    that the triggers write is in the backup already.
    """
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),
                   format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s',
                          conrelid::regclass, conname, pg_get_constraintdef(oid))
            FROM pg_constraint WHERE contype = 'f' AND conrelid::regclass::text = ANY(%(tables)s)
            UNION ALL
            SELECT format('ALTER TABLE %%I DISABLE TRIGGER USER', name),
                   format('ALTER TABLE %%I ENABLE TRIGGER USER', name)
            FROM unnest(%(tables)s::text[]) AS name
            """,
            {"tables": tables},
        )
        pairs = cursor.fetchall()
        for take_off, _put_back in pairs:
            cursor.execute(take_off)
    return [put_back for _take_off, put_back in pairs]


def _advance_sequences(tables: list[str]) -> None:
    with connection.cursor() as cursor:
        for table in tables:
            for sequence in connection.introspection.get_sequences(cursor, table):
                statement = sql.SQL("SELECT setval(quote_ident({}), max({})) FROM {}").format(
                    sequence["name"], sql.Identifier(sequence["column"]), sql.Identifier(table)
                )
                cursor.execute(statement.as_string())


def _for_tables(statement: str, tables: list[str]) -> str:
    return statement.format(", ".join(map(connection.ops.quote_name, tables)))
