"""REST as the web server runs it: with less middleware, and with prepared statements."""

import json

import pytest
from django.core.signals import request_started
from django.db import close_old_connections, connection
from django.test import RequestFactory
from django.test.utils import CaptureQueriesContext

from fleet.kinds.origin import Origin
from fleet.models.vehicles import Vehicle
from fleet.writes.store import store
from fleet.writes.tokens import create_token
from meantime.wsgi import application

CARD = {"vehicle": "b7", "date": "2024-05-06T07:08", "component": "pump", "cost": 12.5}
CARD |= {"symptom": "50% \\ 'off'\t{x}", "parts": [{"name": "Seal"}], "warranty": True}


@pytest.fixture
def post(db):
    vehicles = [{"vehicle": "B7", "model": "Bus", "depot": "East"}]
    store(kind="vehicles", rows=vehicles, origin=Origin())
    store(kind="components", rows=[{"component": "PUMP"}], origin=Origin())
    bearer = {"Authorization": f"Bearer {create_token(name='shop')}"}

    def post(body, route="failures/", **headers):
        request = RequestFactory().post(
            f"/api/v1/{route}", body, "application/json", headers=bearer | headers
        )
        started = []
        content = b"".join(application(request.environ, lambda *head: started.extend(head)))
        is_json = "json" in dict(started[1])["Content-Type"]
        return int(started[0][:3]), json.loads(content) if is_json else content

    request_started.disconnect(close_old_connections)
    yield post
    request_started.connect(close_old_connections)


def content_of(card):
    own = ("id", "external_id", "created_at", "updated_at")
    return {name: value for name, value in card.items() if name not in own}


def test_a_card_is_stored_the_same_singly_in_a_batch_and_unprepared(post):
    status, single = post(CARD | {"external_id": "1"})
    batch = post([CARD | {"external_id": name} for name in "23"])[1]
    with CaptureQueriesContext(connection):
        watched = post(CARD | {"external_id": "4"})[1]
    assert status == 201
    assert content_of(single) == content_of(batch[0]) == content_of(watched)
    assert [single[name] for name in ("vehicle", "depot", "component")] == ["B7", "East", "PUMP"]
    assert (single["symptom"], single["parts"]) == (CARD["symptom"], CARD["parts"])
    assert post(CARD | {"external_id": "2"}) == (200, batch[0])


def test_what_a_card_names_is_looked_up_anew_each_time(post):
    assert post(CARD)[0] == 201
    store(kind="depots", rows=[{"depot": "West"}], origin=Origin())
    post({"vehicle": "B7", "date": "2024-01-01", "depot": "West"}, "transfers/")
    assert post(CARD)[1]["depot"] == "West"
    Vehicle.objects.update(code="B8", key="b8")
    assert post(CARD)[1]["errors"][0]["field"] == "vehicle"


def test_rest_keeps_its_language_and_its_guards(post):
    assert post({}, **{"Accept-Language": "ru"})[1]["detail"].startswith("В запросе")
    assert post(CARD, Authorization="Bearer wrong")[0] == 401
    assert post(CARD, Host="elsewhere.invalid")[0] == 400
    assert post(CARD, "nothing/")[0] == 404
