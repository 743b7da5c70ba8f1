from datetime import timedelta
from smtplib import SMTPException

import pytest
from django.urls import reverse
from django.utils import timezone

from fleet.changes import mark_changed
from fleet.models.depots import Depot
from maintenance.decisions import mail
from maintenance.models.decisions import Advice, Response, WeeklyMail
from maintenance.models.plan import PlannedWork


@pytest.fixture
def late(trucks, listed):
    return listed("overdue")[0]


def test_a_dismissed_row_returns_only_when_its_evidence_doubles(late, answer, listed):
    assert "reason" in answer(late, "dismissed").text
    assert answer(late, "dismissed", reason="It is for sale").status_code == 201
    assert [row["reason"] for row in listed(state="dismissed")] == ["It is for sale"]
    for size, back in ((1.9, False), (2, True)):
        Advice.objects.update(size=size)
        assert bool(listed("overdue")) == back


def test_a_postponed_row_returns_on_its_day(late, answer, listed, ahead):
    assert answer(late, "postponed", until=ahead(-1)).status_code == 400
    assert answer(late, "postponed", until=ahead(3)).json()["state"] == "postponed"
    assert not listed("overdue")
    Response.objects.update(until=timezone.localdate())
    assert listed("overdue")


def test_an_assigned_row_is_on_the_clerks_home(late, client, manager, make_user):
    south, north = (make_user(c, "clerk", Depot.objects.get(code=c)) for c in ("South", "North"))
    client.force_login(manager)
    url = reverse("decision", query={"key": late["key"]})
    assert client.post(url, {"answer": "assigned", "assignee": north.username}).status_code == 200
    client.post(url, {"answer": "assigned", "assignee": south.username, "reason": "<b>Now"})
    client.force_login(south)
    page = client.get(reverse("home")).text
    assert late["title"] in page
    assert "&lt;b&gt;Now" in page


def test_a_depot_answers_only_for_itself(late, make_api, client, make_user):
    north, body = Depot.objects.get(code="North"), {"answer": "dismissed", "reason": "No"}
    theirs = make_api("north", depots=[north])
    assert (
        theirs.post("/api/v1/decisions/answers/", {"key": late["key"], **body}).status_code == 404
    )
    Advice.objects.update(depot=None)
    client.force_login(make_user("northerner", "manager", north))
    assert client.post(reverse("decision", query={"key": late["key"]}), body).status_code == 403
    assert not Response.objects.exists()


def test_the_weekly_mail_goes_once_a_week_and_is_tried_again(
    late, client, manager, settings, mailoutbox, monkeypatch
):
    def refuse(*args):
        raise SMTPException

    settings.EMAIL_ENABLED = True
    assert mail.send_weekly() == 0
    client.force_login(manager)
    client.post(reverse("decision-mail"))
    with monkeypatch.context() as patch:
        patch.setattr(mail, "send_mail", refuse)
        assert mail.send_weekly() == 0
    assert [mail.send_weekly(), mail.send_weekly()] == [1, 0]
    assert late["title"] in mailoutbox[0].body
    WeeklyMail.objects.update(sent_at=timezone.now() - timedelta(days=7))
    assert mail.send_weekly() == 1


def test_adopting_shows_the_backlog_and_phases_it_in(pumps, add, listed, client, manager):
    add("workshops", *({"depot": depot, "hours_per_month": 30} for depot in ("North", "South")))
    [row] = listed("interval")
    client.force_login(manager)
    url = Advice.objects.get(key=row["key"]).action_url
    preview = client.get(url).context
    assert preview["overdue"] == 0 < preview["jobs"] == preview["overdue_at_once"]
    client.post(url, preview["hidden"])
    assert not listed("interval", "overdue")
    backlog = PlannedWork.objects.filter(age__gte=preview["interval"], vehicle__depot__code="North")
    days = list(backlog.order_by("-age").values_list("due_on", flat=True))
    assert days == sorted(days)
    # Jobs of four hours cannot come faster than thirty hours a month allow.
    assert (days[-1] - timezone.localdate()).days >= 4 * len(days)
    assert days[-1] <= preview["last_day"]
    assert "It takes 30 days" in client.get(reverse("measures")).text


def test_an_adopted_decision_is_followed_up(trucks, add, ago, listed, client, manager):
    bills = [(400, 900), (300, 900), (200, 1850), (50, 200)]
    card = {"vehicle": "TRUCK-B", "component": "BELT"}
    add("failures", *({**card, "date": ago(days), "cost": cost} for days, cost in bills))
    about = {"model": trucks, "depot": Depot.objects.get(code="South"), "worth": 730}
    Response.objects.create(source="repairs", answer="adopted", created_at=ago(100), **about)
    mark_changed([trucks.pk], job="follow_up")
    listed()
    client.force_login(manager)
    # 3,650 in the year before is 1,000 in 100 days, of which 200 was spent.
    for name in ("measures", "decisions"):
        adopted = client.get(reverse(name)).context["adopted"]
        assert (adopted["expected"], adopted["saved"]) == pytest.approx((200, 800), rel=0.01)
