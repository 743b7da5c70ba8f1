"""Each release leaves a backup in backups/, and every later one must open it whole."""

import io
import json
import zipfile

import pytest
from django.contrib.auth import get_user_model
from django.core.management import call_command
from django.db import connection
from PIL import Image

from fleet.models.records import Failure
from fleet.writes.authorship import revisions
from meantime import __version__
from meantime.operation.backup import MANIFEST
from tests.installation import WORKED_FLEET
from tests.release.make_backup import BACKUPS, NOTE, PHOTO_SIZE, TOKEN


def test_this_release_has_left_its_backup():
    assert (BACKUPS / f"{__version__}.zip").exists(), "Run `make snapshot-backup`."


def rows_lost(archive, table, columns):
    """How many saved rows the database lacks, value for value."""
    names = ", ".join(map(connection.ops.quote_name, columns))
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TEMP TABLE saved AS SELECT {names} FROM {table} LIMIT 0")
        with cursor.copy("COPY saved FROM STDIN") as copy:
            copy.write(archive.read(f"{table}.tsv"))
        cursor.execute(f"SELECT * FROM saved EXCEPT ALL SELECT {names} FROM {table}")
        lost = cursor.rowcount
        cursor.execute("DROP TABLE saved")
    return lost


@pytest.mark.parametrize("backup", sorted(BACKUPS.glob("*.zip")), ids=lambda path: path.stem)
def test_a_backup_opens_whole(backup, client, db):
    call_command("restore", backup, stdout=io.StringIO())

    with zipfile.ZipFile(backup) as archive:
        tables = json.loads(archive.read(MANIFEST))["tables"]
        lost = {name: rows_lost(archive, name, table["columns"]) for name, table in tables.items()}
    assert lost == dict.fromkeys(tables, 0)

    lives = io.StringIO()
    call_command("lives", "T1", stdout=lives)
    assert lives.getvalue() == (WORKED_FLEET / "expected-lives.csv").read_text()
    card = Failure.objects.get(external_id="F1")
    assert [change.after for change in revisions(card)[0].changes] == [NOTE]
    assert Image.open(io.BytesIO(card.photos.get().content)).size == PHOTO_SIZE
    assert get_user_model().objects.get(username="engineer").check_password("meantime-demo")
    new = {"vehicle": "V1", "date": "2025-01-10", "meter": 101_000, "component": "PUMP"}
    answer = client.post(
        "/api/v1/failures/", new, "application/json", headers={"Authorization": f"Bearer {TOKEN}"}
    )
    assert answer.status_code == 201
