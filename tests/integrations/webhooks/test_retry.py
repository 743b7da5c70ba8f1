import socket
import threading
import time
from contextlib import suppress
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from integrations.models.webhooks import Delivery, Webhook
from integrations.webhooks import posting
from integrations.webhooks.sending import start_senders
from integrations.webhooks.writes import emit
from meantime.services.supervisor import Child
from meantime.services.system import wait_until


def one_event():
    emit("failure.created", lambda: [{}])


def test_retries_keep_their_id_for_a_day_and_then_it_can_be_sent_again(receiver, heard, admin):
    receiver.statuses = [500] * 50
    one_event()
    waits = []
    while heard() and (delivery := Delivery.objects.get()).due_at:
        waits.append(delivery.due_at - delivery.tried_at)
        Delivery.objects.update(due_at=timezone.now())
    assert waits == sorted(waits)
    assert waits[0] < timedelta(seconds=30)
    assert timedelta(hours=24) <= sum(waits, timedelta()) < timedelta(hours=26)
    assert "given up" in admin.get(reverse("webhooks")).text
    receiver.statuses.clear()
    admin.post(reverse("webhooks"))
    assert len(heard()) == len(waits) + 2
    assert Delivery.objects.get().delivered
    assert len(set(receiver.ids)) == 1


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_a_redirect_is_a_failure_and_is_not_followed(receiver, heard, status):
    receiver.statuses = [status]
    one_event()
    assert len(heard()) == 1
    assert Delivery.objects.values_list("answer", "delivered").get() == (str(status), False)


def test_a_receiver_that_is_gone_is_paused_and_its_events_wait(receiver, heard, admin):
    receiver.statuses = [410]
    one_event()
    one_event()
    assert len(heard()) == 1
    admin.post(reverse("webhook", args=[receiver.webhook.pk]), {"action": "resume"})
    assert len(heard()) == 2


def test_under_another_secret_key_nothing_is_sent_and_the_page_says_why(heard, settings):
    settings.SECRET_KEY = "another installation"
    one_event()
    assert heard() == []
    assert "secret key" in Delivery.objects.get().answer


def test_a_receiver_that_hangs_delays_no_other(transactional_db, subscribe):
    dead, alive = subscribe(), subscribe()
    dead.open.clear()
    for _each in range(3):
        one_event()
    threads = start_senders()
    assert wait_until(lambda: len(alive.requests) == 3 and dead.requests, 10)
    assert start_senders() == []
    assert len(dead.requests) == 1
    Webhook.objects.update(paused="by hand")
    dead.open.set()
    for thread in threads:
        thread.join()


def test_an_answer_that_never_ends_is_cut_off(monkeypatch, settings):
    def drip():
        with server.accept()[0] as line, suppress(OSError):
            while True:
                line.send(b"H")
                time.sleep(0.02)

    settings.WEBHOOK_PRIVATE_HOSTS = ["127.0.0.1"]
    monkeypatch.setattr(posting, "ANSWER_SECONDS", 0.3)
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=drip, daemon=True).start()
        url = f"http://127.0.0.1:{server.getsockname()[1]}/"
        assert posting.post(url, "whsec_AAAA", "msg_1", "{}") == "There was no answer."


def test_what_a_killed_worker_was_sending_goes_again_with_its_id(
    transactional_db, receiver, monkeypatch
):
    monkeypatch.setenv("MEANTIME_WEBHOOK_PRIVATE_HOSTS", "127.0.0.1")
    receiver.open.clear()
    one_event()
    worker = Child(["worker", "--queues=fresh", "--processes=1", "--scheduler"])
    try:
        assert wait_until(lambda: receiver.requests, 120)
    finally:
        worker.kill()
    receiver.open.set()
    assert wait_until(lambda: [thread.join() for thread in start_senders()], 30)
    assert len(receiver.events) == 2
    assert receiver.ids[0] == receiver.ids[1]
