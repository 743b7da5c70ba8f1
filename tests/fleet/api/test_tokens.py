import re
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from fleet.models.people import Token
from fleet.models.records import Failure

pytestmark = pytest.mark.usefixtures("worked_fleet")

URL = "/api/v1/failures/"
CARD = {"vehicle": "V2", "date": "2024-06-01"}


def get(client, secret):
    return client.get(URL, headers={"Authorization": f"Bearer {secret}"})


def test_the_command_prints_only_a_token_that_is_stored_hashed(client, capsys):
    call_command("token", "workshop", "--depot", "north")
    [secret] = capsys.readouterr().out.splitlines()
    assert len(get(client, secret).json()["results"]) == 2
    assert secret not in str(Token.objects.values().get())
    assert Token.objects.get().last_used_at


def test_the_command_lists_the_depots_when_one_is_unknown():
    with pytest.raises(CommandError, match="North, South"):
        call_command("token", "workshop", "--depot", "West")


def test_an_administrator_creates_sees_once_and_revokes_a_token(client, administrator):
    client.force_login(administrator)
    form = {"name": "workshop", "can_read": "on", "all_depots": "on"}
    secret = re.search(r"mt_[\w-]+", client.post(reverse("token-new"), form).text)[0]
    assert get(client, secret).status_code == 200
    assert secret not in client.get(reverse("integrations")).text
    client.post(reverse("token-revoke", args=[Token.objects.get().pk]))
    assert get(client, secret).status_code == 401


def test_an_expired_token_answers_401(make_api):
    assert make_api(expires_at=timezone.now() - timedelta(1)).get(URL).status_code == 401


@pytest.mark.parametrize(
    ("denied", "expected"), [("can_read", [403, 201]), ("can_write", [200, 403])]
)
def test_a_token_may_be_limited_to_reading_or_writing(make_api, denied, expected):
    api = make_api(**{denied: False})
    assert [api.get(URL).status_code, api.post(URL, CARD).status_code] == expected


def test_a_token_that_only_writes_cannot_read_by_correcting(make_api):
    card = f"{URL}{Failure.objects.get(external_id='F1').pk}/"
    assert make_api(can_read=False).patch(card, {}).status_code == 403


def test_a_depots_token_changes_neither_another_depot_nor_what_all_share(make_api, north):
    api = make_api(depots=[north])
    assert api.post(URL, CARD | {"vehicle": "V3"}).status_code == 400
    assert api.patch("/api/v1/vehicles/V1/", {"depot": "South"}).status_code == 400
    assert api.post("/api/v1/depots/", {"depot": "West"}).status_code == 400
    assert api.patch("/api/v1/models/T1/", {"name": "Mine"}).status_code == 403


def test_past_the_rate_limit_a_token_is_told_when_to_retry(api, settings, monkeypatch):
    settings.API_REQUESTS_PER_MINUTE = 2
    monkeypatch.setattr("fleet.api.limits.time", lambda: 6000 + 45)
    answers = [api.get(URL) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1]["Retry-After"] == "15"
