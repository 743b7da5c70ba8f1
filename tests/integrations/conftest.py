import io

import pytest
from django.core.management import call_command

from integrations.models.webhooks import Webhook
from integrations.webhooks.sending import send_due


@pytest.fixture
def subscribe(db, new_receiver, settings):
    settings.WEBHOOK_PRIVATE_HOSTS = ["127.0.0.1"]

    def subscribe():
        receiver, printed = new_receiver(), io.StringIO()
        call_command("webhook", receiver.url, stdout=printed)
        [receiver.secret] = printed.getvalue().split()
        receiver.webhook = Webhook.objects.latest("pk")
        return receiver

    return subscribe


@pytest.fixture
def receiver(subscribe):
    return subscribe()


@pytest.fixture
def heard(receiver):
    """Deliver what is due, and return the verified events whose type starts so."""

    def heard(start=""):
        send_due(receiver.webhook.pk)
        return [event for event in receiver.events if event["type"].startswith(start)]

    return heard


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    return client
