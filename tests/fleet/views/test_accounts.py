import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.urls import reverse

from fleet.models.people import User
from fleet.writes.people import setup_path
from tests.conftest import PASSWORD

pytestmark = pytest.mark.django_db

NEW = "another horse 10"


def log_in(client, name, password):
    return client.post(reverse("login"), {"username": name, "password": password})


def test_the_setup_link_creates_one_administrator_and_then_dies(client):
    link, form = setup_path(), {"username": "boss", "password1": NEW, "password2": NEW}
    assert client.post(reverse("setup", args=["guess"]), form).status_code == 404
    client.post(link, form)
    client.post(link, form | {"username": "second"})
    [user] = User.objects.all()
    assert (user.role, user.all_depots, setup_path()) == ("administrator", True, None)


def test_five_wrong_passwords_lock_one_account_until_it_gets_a_new_one(
    client, clerk, administrator
):
    for _ in range(5):
        log_in(client, "clerk", "wrong")
    assert log_in(client, "clerk", PASSWORD).status_code == 429
    assert log_in(client, "administrator", PASSWORD).status_code == 302
    form = {"username": "clerk", "role": "clerk", "all_depots": "on", "is_active": "on"}
    client.post(reverse("person", args=[clerk.pk]), form | {"new_password": NEW})
    assert log_in(client, "clerk", NEW).status_code == 302


def test_a_try_during_the_lock_out_does_not_prolong_it(client, clerk):
    def wait(minutes):
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))

    for _ in range(5):
        log_in(client, "clerk", "wrong")
    wait(14)
    assert log_in(client, "clerk", PASSWORD).status_code == 429
    wait(2)
    assert log_in(client, "clerk", PASSWORD).status_code == 302


def test_a_password_is_changed_with_the_old_one(client, clerk):
    client.force_login(clerk)
    form = {"old_password": PASSWORD, "new_password1": NEW, "new_password2": NEW}
    client.post(reverse("password-change"), form)
    assert User.objects.get().check_password(NEW)


def test_a_password_is_reset_by_a_mailed_link(client, clerk, settings, mailoutbox):
    assert "Ask an administrator" in client.get(reverse("password-reset")).text
    settings.EMAIL_ENABLED = True
    client.post(reverse("password-reset"), {"email": clerk.email})
    page = client.get(re.search(r"http://\S+", mailoutbox[0].body)[0]).url
    client.post(page, {"new_password1": NEW, "new_password2": NEW})
    assert User.objects.get().check_password(NEW)


def test_the_language_stays_with_the_user(client, clerk):
    client.force_login(clerk)
    client.post(reverse("set-language"), {"language": "ru"})
    del client.cookies["django_language"]
    assert "Ваш профиль" in client.get(reverse("profile")).text


def test_the_last_administrator_cannot_step_down(client, administrator):
    client.force_login(administrator)
    form = {"username": "administrator", "role": "clerk", "all_depots": "on", "is_active": "on"}
    assert "must remain" in client.post(reverse("person", args=[administrator.pk]), form).text
    assert User.objects.get().role == "administrator"


def test_a_depots_administrator_hands_out_no_more_than_they_have(client, make_user, north, clerk):
    client.force_login(make_user("local", "administrator", north))
    form = {"username": "new", "role": "clerk", "new_password": NEW, "all_depots": "on"}
    south = type(north).objects.get(code="South")
    for depots, created in (([], False), ([south.pk], False), ([north.pk], True)):
        client.post(reverse("person-new"), form | {"depots": depots})
        assert User.objects.filter(username="new").exists() is created
    assert User.objects.get(username="new").depot_ids == {north.pk}
    assert client.get(reverse("person", args=[clerk.pk])).status_code == 404
