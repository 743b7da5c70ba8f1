"""Makes this release's backup fixture: `make snapshot-backup`.

It holds the worked fleet, whose results are known, with a corrected card, a photo and a token,
and the demo cut down to one vehicle of each model, so that most tables have rows.
"""

import io
import os
import tempfile
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection, transaction
from PIL import Image

from meantime import __version__
from meantime.cli import project
from tests.installation import SERVICE_SETTINGS, WORKED_FLEET, WORKED_KINDS

BACKUPS = Path(__file__).with_name("backups")
TOKEN = "only-for-the-backup-fixture"
NOTE = "Течь по сальнику\tof the pump\\\nsecond line"
PHOTO_SIZE = (64, 48)


def cut_down():
    """Remove most vehicles, and then whatever refers to a removed row."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute(
            "DELETE FROM fleet_vehicle "
            "WHERE id NOT IN (SELECT min(id) FROM fleet_vehicle GROUP BY model_id)"
        )
        orphans = [
            f'DELETE FROM {table} t WHERE t."{column}" NOT IN (SELECT "{key}" FROM {target})'
            for table in connection.introspection.table_names()
            for column, (key, target) in connection.introspection.get_relations(
                cursor, table
            ).items()
        ]
        while sum(cursor.execute(statement).rowcount for statement in orphans):
            pass


def fill():
    from fleet.models.people import Token
    from fleet.models.records import Failure
    from fleet.writes.photos import add_photos, read_picture
    from fleet.writes.store import correct
    from fleet.writes.tokens import create_token, hash_of
    from meantime.demo.load import ensure_demo
    from reliability.engine import bring_up_to_date

    ensure_demo("ru")
    cut_down()
    for kind in WORKED_KINDS:
        call_command("import", kind, str(WORKED_FLEET / f"{kind}.csv"), stdout=io.StringIO())
    card = Failure.objects.get(external_id="F1")
    correct(kind="failures", pk=card.pk, changes={"notes": NOTE}, actor=None)
    picture = io.BytesIO()
    Image.new("RGB", PHOTO_SIZE, "teal").save(picture, "PNG")
    upload = SimpleUploadedFile("pump.png", picture.getvalue())
    add_photos(card=card, pictures=[read_picture(upload)], actor=None)
    secret = create_token(name="fixture")
    Token.objects.filter(sha256=hash_of(secret)).update(sha256=hash_of(TOKEN))
    bring_up_to_date()


if __name__ == "__main__":
    for name in SERVICE_SETTINGS:
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as folder, project.opened(Path(folder)):
        project.migrate_if_needed()
        fill()
        target = BACKUPS / f"{__version__}.zip"
        call_command("backup", target)
        target.chmod(0o644)
