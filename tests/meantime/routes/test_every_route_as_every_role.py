import html
import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import get_resolver, reverse

from fleet.kinds.base import KINDS
from fleet.models.catalogue import VehicleModel
from fleet.models.people import Role
from fleet.writes.tokens import create_token
from tests.meantime.routes.table import ROLES

pytestmark = pytest.mark.django_db

TOP = get_resolver().url_patterns
PAGES = {route.name: route for route in TOP if getattr(route, "name", None)}
REST = {route.name: route for inner in TOP for route in getattr(inner, "url_patterns", [])}
RECORD_IDS = {"failures": "card_id"} | {
    f"{name}s": f"{name}_id" for name in ("action", "reading", "transfer", "measurement")
}


def address(route, values):
    return reverse(route.name, kwargs={name: values[name] for name in route.pattern.converters})


def ask(client, method, url, **more):
    """Make a request, undo whatever it wrote, and return its status and text."""
    with transaction.atomic():
        answer = client.generic(method, url, **more)
        body = answer.getvalue().decode(errors="replace") + answer.get("Location", "")
        transaction.set_rollback(True)
    return answer.status_code, body


def test_every_page_is_in_the_table():
    assert set(PAGES) == set(ROLES)


@pytest.mark.parametrize("name", sorted(set(PAGES) - {"logout"}))
def test_a_page_lets_in_its_roles_and_shows_nothing_of_other_depots(demo_fleet, name):
    route = PAGES[name]
    url = address(route, demo_fleet.own)
    for method, least in zip(("GET", "POST"), ROLES[name], strict=True):
        status, body = ask(Client(), method, url)
        assert body.startswith("/login/?next=") == (least != "anyone"), (method, status)
        assert not demo_fleet.leaks(body)
        if least == "anyone":
            continue
        rank = Role.values.index(least)
        for role in Role.values if method == "GET" else Role.values[: rank + 1]:
            status, body = ask(demo_fleet.clients[role], method, url)
            assert (status == 403) == (Role.values.index(role) < rank), (method, role, status)
            assert not demo_fleet.leaks(body), (method, role)
            if (method, role) == ("GET", "administrator"):
                for link in re.findall(r'href="(\?[^"]*export=csv)"', body):
                    export = ask(demo_fleet.clients[role], method, url + html.unescape(link))
                    assert not demo_fleet.leaks(export[1]), link


@pytest.mark.parametrize("name", sorted(n for n in PAGES if "anyone" not in ROLES.get(n, "")))
def test_another_depots_id_or_filter_opens_nothing(demo_fleet, name):
    route, foreign, client = PAGES[name], demo_fleet.foreign, demo_fleet.clients["administrator"]
    if foreign.keys() & route.pattern.converters:
        url = address(route, demo_fleet.own | foreign)
        assert {ask(client, method, url)[0] for method in ("GET", "POST")} - {405} == {404}
        return
    url = address(route, demo_fleet.own)
    query = f"?vehicle={foreign['vehicle_id']}&depot={foreign['depot_id']}&q=T20"
    urls = [url + query]
    if "model_id" in route.pattern.converters:
        # No vehicle of this model is at the user's depot.
        trucks = VehicleModel.objects.get(code="DT-30")
        parts = {"model_id": trucks.pk, "component_id": trucks.fitments.latest("pk").component_id}
        urls.append(address(route, demo_fleet.own | parts))
    for each in urls:
        assert not demo_fleet.leaks(ask(client, "GET", each)[1]), each


@pytest.mark.parametrize("name", sorted(REST))
def test_rest_needs_a_token_and_shows_nothing_of_other_depots(demo_fleet, name):
    route, kind = REST[name], name.removeprefix("api-").rsplit("-", 1)[0]
    limits = {"name": "local", "depots": [demo_fleet.home]}
    writer, reader = (
        Client(headers={"Authorization": f"Bearer {create_token(**limits, can_write=may)}"})
        for may in (True, False)
    )
    json = {"data": "{}", "content_type": "application/json"}
    pk = KINDS[kind].model.objects.values_list("pk", flat=True).first() if kind in KINDS else None
    pk = demo_fleet.own.get(RECORD_IDS.get(kind), pk or demo_fleet.own["study_id"])
    url = address(route, demo_fleet.own | {"pk": pk})
    assert ask(demo_fleet.clients["administrator"], "GET", url)[0] == 401
    assert not demo_fleet.leaks(ask(reader, "GET", url)[1])
    assert {ask(reader, verb, url, **json)[0] for verb in ("POST", "PATCH", "DELETE")} == {403}
    bound = {"vehicle", "depot", *(["pk"] if kind in RECORD_IDS else [])}
    if bound & set(route.pattern.converters):
        pk = demo_fleet.foreign.get(RECORD_IDS.get(kind), pk)
        url = address(route, demo_fleet.own | demo_fleet.foreign | {"pk": pk})
        verbs = ("GET", "POST", "PUT", "PATCH", "DELETE")
        assert {ask(writer, verb, url, **json)[0] for verb in verbs} - {405} == {404}


def test_the_check_for_leaks_can_fail(demo_fleet, client, django_user_model):
    client.force_login(django_user_model.objects.get(username="manager"))
    assert demo_fleet.leaks(ask(client, "GET", reverse("cards"))[1])
