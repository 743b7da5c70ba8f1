import io
import json
import stat
import zipfile

import pytest
from django.core.management import CommandError, call_command

from fleet.models.photos import Photo
from fleet.models.records import Failure
from fleet.writes.store import correct
from meantime import __version__
from meantime.operation.backup import MANIFEST
from tests.release.make_backup import BACKUPS, NOTE

FIXTURE = BACKUPS / f"{__version__}.zip"


def run(*arguments):
    call_command(*arguments, stdout=io.StringIO())


def tables_in(path):
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name not in (MANIFEST, "fleet_change.tsv")]
        return {name: sorted(archive.read(name).splitlines()) for name in names}


def altered(folder, name, change):
    with zipfile.ZipFile(FIXTURE) as source, zipfile.ZipFile(folder / "altered", "w") as target:
        for member in source.namelist():
            content = source.read(member)
            target.writestr(member, change(content) if member == name else content)
    return folder / "altered"


def test_data_goes_from_the_embedded_database_to_an_external_one_and_back(
    transactional_db, worked_fleet, site, external_postgres, tmp_path
):
    card = Failure.objects.get(external_id="F1")
    correct(kind="failures", pk=card.pk, changes={"notes": NOTE, "cost": 0.1 + 0.2}, actor=None)
    Photo.objects.create(failure=card, content=bytes(range(256)), thumbnail=b"\0")
    run("backup", tmp_path / "first")
    assert stat.S_IMODE((tmp_path / "first").stat().st_mode) == 0o600

    site.environment["DATABASE_URL"] = external_postgres.url()
    assert "never been used" in site.run("backup", tmp_path / "second", check=False).stderr
    site.run("restore", tmp_path / "first")
    site.run("backup", tmp_path / "second")
    assert tables_in(tmp_path / "second") == tables_in(tmp_path / "first")

    correct(kind="failures", pk=card.pk, changes={"notes": "after the backup"}, actor=None)
    run("restore", tmp_path / "second", "--replace")
    card.refresh_from_db()
    assert (card.notes, card.cost, card.version) == (NOTE, 0.1 + 0.2, 2)
    assert card.photos.get().content == bytes(range(256))
    # The history's triggers are back.
    assert correct(kind="failures", pk=card.pk, changes={"notes": ""}, actor=None).version == 3


def test_restore_refuses_to_overwrite_data_unasked(worked_fleet):
    with pytest.raises(CommandError, match=r"already holds data.*--replace"):
        run("restore", FIXTURE)
    assert Failure.objects.count() == 8


def test_a_restore_that_fails_late_leaves_the_old_data(transactional_db, worked_fleet, tmp_path):
    short = altered(tmp_path, "fleet_reading.tsv", lambda rows: rows.split(b"\n", 1)[1])
    with pytest.raises(CommandError, match=r"fleet_reading has \d+ rows of.*Nothing was changed"):
        run("restore", short, "--replace")
    assert Failure.objects.count() == 8


@pytest.mark.parametrize(
    "content",
    [
        lambda whole: b"",
        lambda whole: b"vehicle,date\n",
        lambda whole: whole[: len(whole) // 2],
        lambda whole: whole[: len(whole) // 2] + bytes(200) + whole[len(whole) // 2 + 200 :],
    ],
    ids=["empty", "a table", "cut short", "overwritten"],
)
def test_a_damaged_file_is_refused(db, tmp_path, content):
    (tmp_path / "file").write_bytes(content(FIXTURE.read_bytes()))
    with pytest.raises(CommandError, match="not a Meantime backup, or is damaged"):
        run("restore", tmp_path / "file")


def test_a_backup_of_a_later_release_asks_for_an_upgrade(db, tmp_path):
    def later(text):
        manifest = json.loads(text) | {"version": "99.0"}
        manifest["migrations"].append(["fleet", "9999_later"])
        return json.dumps(manifest)

    with pytest.raises(CommandError, match=r"Meantime 99\.0.*Upgrade"):
        run("restore", altered(tmp_path, MANIFEST, later))


def test_a_backup_does_not_overwrite_another_kind_of_file(tmp_path):
    (tmp_path / "cards.csv").write_text("vehicle,date\n")
    with pytest.raises(CommandError, match="exists and is not a Meantime backup"):
        run("backup", tmp_path / "cards.csv")
    assert (tmp_path / "cards.csv").read_text() == "vehicle,date\n"


@pytest.mark.parametrize("command", ["backup", "restore"])
def test_a_path_that_does_not_exist_is_named(db, tmp_path, command):
    with pytest.raises(CommandError, match=r"Cannot \w+ .*absent/file: No such file"):
        run(command, tmp_path / "absent" / "file")
