import re

import pytest
from django.template import engines
from django.template.loader import render_to_string
from django.urls import reverse

from fleet.models.catalogue import VehicleModel
from fleet.ui import menu

PAGE = """{% extends "base.html" %}{% load ui %}{% block title %}A <em>{{ name }}</em>{% endblock %}
{% block content %}{% tile "MTBF" figure unit="km" %}{% endblock %}"""


def render(rf, user, **context):
    request = rf.get("/")
    request.user = user
    return engines["django"].from_string(PAGE).render(context, request)


def test_the_heading_is_also_the_title(rf, clerk):
    page = render(rf, clerk, name="<pump>")
    assert "<title>A &lt;pump&gt; · Meantime</title>" in page
    assert "<h1>A <em>&lt;pump&gt;</em></h1>" in page


def test_a_tile_gives_the_reason_for_a_withheld_figure(rf, clerk):
    page = render(rf, clerk, figure={"value": None, "lower": 27_108, "reason": "None has failed."})
    assert "None has failed." in page
    assert "at least 27,100" in page


def test_the_menu_offers_a_page_to_its_role_and_those_above(rf, monkeypatch, clerk, engineer):
    monkeypatch.setattr(menu, "_items", {})
    menu.add_item(menu.DATA, "For managers", "api-docs", roles=["manager"])
    assert "For managers" not in render(rf, clerk)
    assert "For managers" in render(rf, engineer)


def entries(page):
    """The menu's top level, and which of it is unfolded."""
    found = re.findall(r'<li>(<details[^>]*>)?\s*<\w+ class="group"[^>]*>([^<]+)', page)
    return [name for _, name in found], [name for fold, name in found if "open" in fold]


@pytest.mark.parametrize("role", ["manager", "engineer", "administrator"])
def test_the_menu_has_seven_entries_and_unfolds_only_the_open_one(
    request, client, worked_fleet, role
):
    client.force_login(request.getfixturevalue(role))
    seven = ["What to do", "Vehicles", "Reliability", "Maintenance", "Depot", "Data", "Settings"]
    assert entries(client.get(reverse("decisions")).text) == (seven, [])
    assert entries(client.get(reverse("models")).text) == (seven, ["Data"])
    norms = client.get(reverse("norms", args=[worked_fleet.pk])).text
    assert 'aria-current="page">Models and components<' in norms


def test_a_clerks_menu_begins_with_the_depots_work(client, worked_fleet, clerk):
    client.force_login(clerk)
    names, unfolded = entries(client.get(reverse("vehicles")).text)
    assert (names[:2], unfolded) == (["Depot", "Vehicles"], ["Depot"])


def test_a_model_has_one_row_of_tabs_with_the_rest_one_level_down(client, worked_fleet, engineer):
    client.force_login(engineer)
    page = client.get(reverse("backtest", args=[worked_fleet.pk])).text
    (tabs,) = re.findall(r'(?s)<nav class="tabs.*?</nav>', page)
    row, more = tabs.split("<details")
    assert 'aria-current="page">Back-test<' in row
    assert "Keep or replace" in row
    assert "Norms" in more
    assert "Norms" not in row


def test_the_menu_opens_the_model_last_seen_or_else_the_most_numerous(client, worked_fleet, clerk):
    unused = VehicleModel.objects.create(code="A0")
    client.force_login(clerk)
    assert reverse("intervals", args=[worked_fleet.pk]) in client.get(reverse("home")).text
    client.get(reverse("model-tree", args=[unused.pk]))
    assert reverse("intervals", args=[unused.pk]) in client.get(reverse("home")).text


@pytest.mark.parametrize("name", ["400", "403", "403_csrf", "404", "500"])
def test_an_error_page_needs_neither_a_request_nor_the_database(name):
    assert "Go to the start page" in render_to_string(f"{name}.html")
