import io
import time
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.urls import reverse
from django.utils import timezone

from fleet.imports.binding import layout_of
from fleet.imports.plan import AUTO, Plan
from fleet.imports.running import run_now
from fleet.models.people import Integration, Token
from fleet.models.records import Failure
from fleet.writes.imports import save_mapping, upload
from integrations import tasks
from integrations.folders import arrivals, filing, watching
from integrations.models.folders import Folder
from maintenance.decisions.reading import decisions
from maintenance.decisions.storing import refresh

HEADER = "Unit,Opened,Order\n"
FIRST, SECOND = "V1,2021-05-01,W1\n", "V2,2021-05-02,W2\n"


def save_layout(*header):
    fields = dict(zip(("vehicle", "date", "external_id"), header, strict=True))
    columns = {name: [heading] for name, heading in fields.items()}
    plan = Plan("failures", columns=columns, layouts={layout_of(header): fields})
    save_mapping(name="Workshop", plan=plan)


@pytest.fixture
def inbox(worked_fleet, admin, tmp_path):
    save_layout("Unit", "Opened", "Order")
    form = {"path": str(tmp_path), "mapping": "Workshop", "silent_days": 3, "language": "en"}
    assert admin.post(reverse("folder-new"), form).status_code == 302
    return tmp_path


@pytest.fixture
def rounds(monkeypatch):
    """Run a round after each of these waits, in seconds."""
    clock = SimpleNamespace(now=time.time(), time=lambda: clock.now)
    monkeypatch.setattr(arrivals, "time", clock)

    def rounds(*waits):
        for seconds in waits or (0, 30):
            clock.now += seconds
            tasks.folders()
        return sorted(cards().values_list("external_id", flat=True))

    return rounds


def cards():
    return Failure.objects.filter(external_id__startswith="W")


def titles():
    refresh(strict=True)
    return [each.title for each in decisions(None, kind="records", model=None)]


def test_a_file_is_imported_and_filed_with_its_report(inbox, rounds, admin):
    for rows in (FIRST, FIRST + SECOND):
        (inbox / "orders.csv").write_text(HEADER + rows)
        found = rounds()
    assert found == ["W1", "W2"]
    assert len(list((inbox / "done").iterdir())) == 4
    counts = "created: 1, updated: 0, unchanged: 1"
    assert counts in (inbox / "done" / "orders-2.csv.report.txt").read_text()
    assert counts in admin.get(reverse("folders")).text
    assert titles() == []


def test_a_mapping_from_the_browser_settles_what_a_small_file_leaves_open(
    inbox, rounds, admin, administrator
):
    header = "WONUM;ASSETNUM;REPORTDATE;WORKTYPE;COST\n"
    rows = "".join(f"A{n};V1;{n}/04/2021;{'CM' if n % 3 else 'PM'};1{n},5\n" for n in range(9, 29))
    file = io.BytesIO((header + rows).encode())
    run_now(batch := upload(user=administrator, name="a.csv", file=file, plan=Plan(AUTO)), "survey")
    admin.post(reverse("import-start", args=[batch.pk]), {"mapping": "Workshop"})
    (inbox / "b.csv").write_text(header + "W1;V2;03/05/2021;CM;1,250\nW2;V2;04/05/2021;PM;7\n")
    assert rounds() == ["W1"], [each.read_text() for each in inbox.glob("*/*.txt")]
    assert cards().values_list("date__month", "cost").get() == (5, 1.25)


def test_a_night_without_work_is_no_failure(inbox, rounds):
    (inbox / "orders.csv").write_text(HEADER)
    rounds()
    assert (inbox / "done" / "orders.csv").exists()


def test_a_file_waits_until_it_is_whole(inbox, rounds):
    (inbox / "other.csv.part").write_text(HEADER + "V3,2021-05-03,W3\n")
    (inbox / "link.csv").symlink_to(inbox / "other.csv.part")
    (inbox / "orders.csv").write_text(HEADER + FIRST[:-2])
    assert rounds(0, 10, 60) == []
    with (inbox / "orders.csv").open("a", buffering=1) as file:
        file.write("1\n")
        assert rounds(100, 1000) == []
        file.write(SECOND)
    assert rounds(10, 10) == []
    assert rounds(10) == ["W1", "W2"]


def test_a_file_that_grows_during_its_import_is_taken_again(inbox, rounds, monkeypatch):
    def interrupted(path, *args, **options):
        report = real(path, *args, **options)
        path.write_text(HEADER + FIRST + SECOND)
        return report

    real = watching.import_file
    (inbox / "orders.csv").write_text(HEADER + FIRST)
    monkeypatch.setattr(watching, "import_file", interrupted)
    assert rounds() == []
    monkeypatch.setattr(watching, "import_file", real)
    assert rounds() == ["W1", "W2"]


def test_a_worker_that_dies_before_filing_stores_nothing_twice(inbox, rounds, monkeypatch):
    def die(*args):
        raise SystemExit

    (inbox / "orders.csv").write_text(HEADER + FIRST)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):  # noqa: PT012 - one round
        patch.setattr(filing, "file_away", die)
        rounds()
    assert rounds() == ["W1"]
    assert (inbox / "done" / "orders.csv").exists()


def test_a_bad_row_fails_its_file_and_is_a_decision_until_that_is_cleared(inbox, rounds):
    (inbox / "a.csv").write_text(HEADER + FIRST + "V1,2021-02-31,W9\n")
    (inbox / "b.csv").write_text(HEADER + SECOND)
    assert rounds() == ["W2"]
    assert "3" in (inbox / "failed" / "a.csv.report.txt").read_text()
    assert "W9" in (inbox / "failed" / "a.csv.refused.csv").read_text()
    assert "Files: 1" in titles()[0]
    (inbox / "failed" / "a.csv").unlink()
    rounds()
    assert titles() == []


def test_a_changed_layout_stops_the_folder_and_tells(
    inbox, rounds, admin, heard, settings, mailoutbox
):
    settings.EMAIL_ENABLED = True
    (inbox / "a.csv").write_text("Unit,Closed,Order\n" + FIRST)
    (inbox / "b.csv").write_text("Unit,Closed,Order\n" + SECOND)
    assert rounds(0, 30, 30) == []
    assert (inbox / "failed" / "a.csv").exists()
    [message] = mailoutbox
    assert "missing: opened" in message.body.lower()
    assert heard("import.failed")[0]["data"]["stopped"]
    assert "columns have changed" in titles()[0]
    save_layout("Unit", "Closed", "Order")
    admin.post(reverse("folder", args=[Folder.objects.get().pk]), {"action": "resume"})
    assert rounds() == ["W2"]


def test_a_folder_that_is_not_there_is_reported(inbox, rounds, admin):
    inbox.rmdir()
    rounds()
    assert "cannot read this folder" in admin.get(reverse("folders")).text


def test_silence_is_a_decision_until_a_file_comes(inbox, rounds):
    Folder.objects.update(imported_at=timezone.now() - timedelta(2.9))
    assert titles() == []
    Folder.objects.update(imported_at=timezone.now() - timedelta(4.1))
    assert "Days without a file: 4" in titles()[0]
    (inbox / "orders.csv").write_text(HEADER + FIRST)
    rounds()
    assert titles() == []


def test_an_administrator_of_one_depot_is_not_sent_to_the_folders(inbox, admin, make_user, north):
    Folder.objects.update(imported_at=timezone.now() - timedelta(5))
    [title], button = titles(), f'href="{reverse("folders")}?'
    assert button in admin.get(reverse("decisions")).text
    admin.force_login(make_user("local", "administrator", north))
    page = admin.get(reverse("decisions"))
    assert [each.title for each in page.context["table"].rows] == [title]
    assert button not in page.text


def test_a_system_that_stops_posting_is_a_decision_until_it_is_revoked(api):
    now = timezone.now()
    Token.objects.update(last_used_at=now - timedelta(9))
    assert titles() == []
    Integration.objects.update(created_at=now - timedelta(100))
    assert "“workshop” no longer sends records" in titles()[0]
    Token.objects.update(revoked_at=now)
    assert titles() == []
