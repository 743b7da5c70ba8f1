from datetime import timedelta

import pytest
from django.core.management import call_command
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from fleet.models.imports import Import
from fleet.models.vehicles import Vehicle
from fleet.writes.undo import undo_import
from integrations.models.webhooks import Delivery, Webhook
from integrations.webhooks.events import work_fell_due
from maintenance.decisions.registry import announce
from maintenance.decisions.storing import refresh
from maintenance.decisions.writes import answer_decision
from maintenance.models.decisions import Advice
from maintenance.models.plan import PlannedWork

CARD = {"vehicle": "V1", "date": "2021-05-01", "external_id": "A-1", "notes": "Течь"}

pytestmark = pytest.mark.usefixtures("worked_fleet")


def plan_service(days):
    day, vehicle = timezone.localdate() + timedelta(days), Vehicle.objects.get(code="V1")
    PlannedWork.objects.all().delete()
    usages = {"usage": 0, "due_usage": 1, "planned_usage": 1, "interval": 1000}
    when = {"due_on": day, "planned_on": day, "overdue": days < 0}
    PlannedWork.objects.create(model=vehicle.model, vehicle=vehicle, level="A", **usages, **when)
    work_fell_due(vehicle.model_id, True)


def test_each_change_of_a_card_is_sent_once_as_rest_shows_it(api, heard):
    created = api.post("/api/v1/failures/", CARD).json()
    url = f"/api/v1/failures/{created['id']}/"
    assert api.post("/api/v1/failures/", CARD).status_code == 200
    changed = api.patch(url, {"cost": 12}).json()
    api.patch(url, {"cost": 12})
    api.delete(url)
    events = heard()
    assert [each["type"] for each in events] == [
        "failure.created",
        "failure.updated",
        "failure.voided",
    ]
    assert [each["data"] for each in events[:2]] == [created, changed]
    assert set(events[0]) == {"type", "timestamp", "data"}


def test_a_change_that_is_rolled_back_sends_nothing(api, heard):
    with transaction.atomic():
        api.post("/api/v1/failures/", CARD)
        assert Delivery.objects.count() == 1
        transaction.set_rollback(True)
    assert heard() == []


def test_an_import_is_one_event_and_so_is_its_undoing(heard, tmp_path):
    path = tmp_path / "cards.csv"
    path.write_text("vehicle,date,notes\n" + "".join(f"V1,2021-05-01,n{n}\n" for n in range(300)))
    call_command("import", "failures", str(path), "--dry-run")
    call_command("import", "failures", str(path))
    undo_import(batch=Import.objects.get(), actor=None)
    finished, undone = heard()
    assert (finished["type"], undone["type"]) == ("import.finished", "import.undone")
    assert (finished["data"]["file"], finished["data"]["created"]) == ("cards.csv", 300)


def test_very_many_cards_at_once_are_one_event(add, heard):
    add("failures", *({"vehicle": "V1", "date": "2021-05-01", "cost": n} for n in range(1001)))
    [event] = heard()
    assert (event["type"], event["data"]["count"]) == ("failure.many_changed", 1001)


def test_work_is_announced_once_as_it_comes_within_a_week(heard):
    for days, announced in ((10, 0), (6, 1), (8, 1), (5, 1), (40, 1), (-2, 2), (7, 3)):
        plan_service(days)
        assert len(heard("work.due")) == announced, days
    data = heard()[0]["data"]
    assert (data["depot"], data["jobs"][0]["vehicle"]) == ("North", "V1")


def test_a_decision_is_sent_when_it_appears_and_when_it_goes(heard):
    for days in (-1, -1, 30):
        plan_service(days)
        refresh(strict=True)
    created, closed = heard("decision")
    assert (created["type"], closed["type"]) == ("decision.created", "decision.closed")
    assert created["data"]["title"] == "Do 1 overdue job at North."


def test_a_receiver_gets_only_its_topics_and_in_its_language(api, worked_fleet, heard):
    Webhook.objects.update(topics=["warning"], language="ru")
    api.post("/api/v1/failures/", CARD)
    facts = {"days": 30, "since": "2021-01-01", "expected": 1.0}
    announce("created", [Advice(source="warning", kind="warning", model=worked_fleet, facts=facts)])
    [event] = heard()
    assert (event["type"], event["data"]["model"]) == ("warning.created", "T1")
    assert "все автобазы" in event["data"]["title"]


def test_a_warning_that_is_taken_up_on_the_list_is_closed(worked_fleet, heard):
    facts = {"key": "0-0-0", "days": 30, "since": "2021-01-01", "expected": 1.0}
    row = Advice.objects.create(source="warning", kind="warning", model=worked_fleet, facts=facts)
    answer_decision(row=row, actor=None, answer="adopted")
    refresh(strict=True)
    types = [event["type"] for event in heard()]
    assert types == ["decision.answered", "decision.closed", "warning.closed"]


def test_the_page_shows_the_secret_once_and_never_the_path(admin, new_receiver, settings, caplog):
    settings.WEBHOOK_PRIVATE_HOSTS = ["127.0.0.1"]
    form = {"url": new_receiver().url, "topics": ["failure"], "language": "en"}
    secret = admin.post(reverse("webhook-new"), form).context["secret"]
    row = Webhook.objects.get()
    admin.post(reverse("webhook-test", args=[row.pk]))
    page = reverse("webhooks")
    urls = [page, f"{page}?export=csv", reverse("webhook", args=[row.pk])]
    shown = "".join(admin.get(url).getvalue().decode() for url in urls)
    assert "webhook.test" in shown
    for text in (shown, str(vars(row)), caplog.text):
        assert secret[6:] not in text
        assert "private-path" not in text


def test_an_administrator_of_one_depot_cannot_subscribe(client, make_user, north):
    client.force_login(make_user("local", "administrator", north))
    assert client.post(reverse("webhook-new")).status_code == 404
    assert reverse("webhooks") not in client.get(reverse("integrations")).text
