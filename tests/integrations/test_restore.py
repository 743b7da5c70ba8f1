import zipfile

from django.urls import reverse

from integrations.models.folders import Folder
from integrations.webhooks.writes import emit
from maintenance.models.decisions import WeeklyMail
from maintenance.tasks import weekly_mail
from meantime.operation.backup import write_backup
from meantime.operation.restore import restore_backup


def test_a_backup_holds_no_secret_and_sends_nothing_until_it_is_resumed(
    smtp, receiver, heard, administrator, client, tmp_path
):
    WeeklyMail.objects.create(user=administrator)
    Folder.objects.create(path=str(tmp_path), mapping="Workshop")
    emit("failure.created", lambda: [{}])
    write_backup(backup := tmp_path / "backup")
    with zipfile.ZipFile(backup) as archive:
        content = b"".join(map(archive.read, archive.namelist())).decode()
    assert receiver.secret[6:] not in content
    assert "private-path" not in content

    restore_backup(backup, replace=True)
    weekly_mail()
    assert (heard(), smtp.messages, Folder.objects.get().paused) == ([], [], "restored")

    client.force_login(administrator)
    for url in (reverse("mail"), reverse("webhook", args=[receiver.webhook.pk])):
        client.post(url, {"action": "resume"})
    weekly_mail()
    assert (len(heard()), len(smtp.messages)) == (1, 1)
