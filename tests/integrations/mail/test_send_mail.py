import re
import runpy

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext

from fleet.models.people import User
from integrations.mail.alerts import alert_administrators, send_alerts
from integrations.models.mail import Alert
from maintenance.models.decisions import WeeklyMail
from maintenance.tasks import weekly_mail
from reliability.models.studies import Study
from reliability.tasks import digest
from reliability.warnings import digest as digests

RUSSIAN = re.compile("[а-я]{4}")


def test_an_smtp_address_selects_the_backend_that_keeps_the_journal(monkeypatch):
    monkeypatch.setenv("MEANTIME_EMAIL_URL", "smtp+tls://u:p@mail.test:587")
    found = runpy.run_module("meantime.settings")
    assert found["EMAIL_BACKEND"] == "integrations.mail.backend.EmailBackend"
    assert found["EMAIL_USE_TLS"]


def test_each_reader_gets_their_language_once_though_the_server_refuses_at_first(
    smtp, admin, manager, engineer, monkeypatch
):
    monkeypatch.setattr(digests, "ready_to_stop", lambda: [Study(pk=1, name="Pumps")])
    User.objects.filter(pk=engineer.pk).update(language="ru")
    for user in (manager, engineer):
        User.objects.filter(pk=user.pk).update(digest=True)
        WeeklyMail.objects.create(user=user)
    for task in (digest, weekly_mail):
        smtp.messages, smtp.refusals = [], ["451 4.7.1 Try again later"]
        for arrived in (1, 2, 2):
            task()
            assert len(smtp.messages) == arrived
        for message in smtp.messages:
            texts = (message["Subject"], message.get_content())
            assert {bool(RUSSIAN.search(each)) for each in texts} == {
                message["To"] == engineer.email
            }
    page = admin.get(reverse("mail")).text
    assert "451 4.7.1 Try again later" in page
    assert "took the message" in page


def test_an_alert_is_kept_until_the_server_takes_it(smtp, administrator):
    User.objects.update(language="ru")
    alert_administrators(lambda: (gettext("Integrations"), "…"))
    smtp.refusals = ["450 Mailbox busy"]
    send_alerts()
    send_alerts()
    assert smtp.messages == []
    Alert.objects.update(due_at=timezone.now())
    send_alerts()
    assert [message["Subject"] for message in smtp.messages] == ["Интеграции"]
    assert not Alert.objects.exists()


def test_the_test_message_tells_of_a_refusal_and_hides_the_password(smtp, admin, settings):
    settings.EMAIL_HOST_PASSWORD = "hunter22"
    smtp.refusals = ["550 No relay for hunter22"]
    assert "550 No relay for …" in admin.post(reverse("mail"), follow=True).text
    admin.post(reverse("mail"))
    assert [message["To"] for message in smtp.messages] == ["administrator@example.org"]
