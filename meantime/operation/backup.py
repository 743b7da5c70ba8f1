"""All data in one zip file: a manifest, and each table in PostgreSQL's COPY text format.

The manifest names the migrations that were applied. A restore builds that very schema, loads the
rows and then migrates forward, so any later release opens any backup, on PostgreSQL 15 or later.
"""

import json
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from psycopg import sql

from meantime import __version__

FORMAT = 1
MANIFEST = "meantime-backup.json"
# Log-ins end with a restore, and results are computed afresh by the release that restores.
LOGINS = ("axes_accessattempt", "axes_accessattemptexpiration", "django_session")
RESULTS = ("reliability_attempt", "reliability_result", "reliability_run")
NOT_DATA = {*LOGINS, *RESULTS, "django_migrations"}


class BackupError(Exception):
    pass


def write_backup(target: Path) -> dict[str, int]:
    """Save one consistent moment, while the site goes on working. Returns rows by table."""
    if target.exists() and not _is_replaceable(target):
        raise BackupError(f"{target} exists and is not a Meantime backup. Choose another name.")
    # Written aside and renamed, so that a failure never costs the previous backup.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".meantime-") as folder:
        draft = Path(folder, "backup")
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            manifest = _write(archive)
        draft.replace(target)
    return {name: table["rows"] for name, table in manifest["tables"].items()}


def own_tables() -> list[str]:
    """By prefix and not by model, as the schema may be of an earlier release."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]


def use_portable_text() -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            "SET LOCAL DateStyle = 'ISO'; SET LOCAL IntervalStyle = 'postgres'; "
            "SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = 'hex'; "
            "SET LOCAL statement_timeout = 0"
        )


def copy_statement(table: str, columns: list[str], direction: sql.SQL) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(table), names, direction)


def _is_replaceable(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return path.is_file() and path.stat().st_size == 0
    with zipfile.ZipFile(path) as archive:
        return MANIFEST in archive.namelist()


@transaction.atomic
def _write(archive: zipfile.ZipFile) -> dict[str, Any]:
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
    use_portable_text()
    migrations = sorted(MigrationRecorder(connection).applied_migrations())
    if not migrations:
        raise BackupError("This database has never been used. Is MEANTIME_DATA_DIR right?")
    tables = [name for name in own_tables() if name not in NOT_DATA]
    manifest = {
        "format": FORMAT,
        "version": __version__,
        "created_at": timezone.now().isoformat(timespec="seconds"),
        "migrations": migrations,
        "tables": {name: _write_table(archive, name) for name in tables},
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _write_table(archive: zipfile.ZipFile, table: str) -> dict[str, Any]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT attname FROM pg_attribute WHERE attrelid = quote_ident(%s)::regclass "
            "AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum",
            [table],
        )
        columns = [name for (name,) in cursor.fetchall()]
        statement = copy_statement(table, columns, sql.SQL("TO STDOUT"))
        with archive.open(f"{table}.tsv", "w", force_zip64=True) as member:
            # The server sends a row at a time; compressing each alone is several times slower.
            block = bytearray()
            with cursor.copy(statement) as copy:
                for row in copy:
                    block += row
                    if len(block) > 2**20:
                        member.write(block)
                        block.clear()
            member.write(block)
        return {"columns": columns, "rows": cursor.rowcount}
