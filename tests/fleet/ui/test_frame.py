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


@pytest.mark.parametrize(
    ("role", "unfolded"),
    [("clerk", ["Depot", "Maintenance"]), ("engineer", ["Reliability", "Maintenance"])],
)
def test_the_menu_unfolds_the_daily_work_and_the_open_page(
    request, client, worked_fleet, role, unfolded
):
    client.force_login(request.getfixturevalue(role))
    page = client.get(reverse("models")).text
    assert re.findall(r"<details open>\s*<summary[^>]*>(\w+)", page) == [*unfolded, "Data"]


def test_a_model_shows_the_tabs_of_the_open_topic_only(client, worked_fleet, engineer):
    client.force_login(engineer)
    page = client.get(reverse("backtest", args=[worked_fleet.pk])).text
    topics, tabs = re.findall(r'<nav class="tabs.*?</nav>', page)
    assert 'aria-current="page">Maintenance<' in topics
    assert 'aria-current="page">Back-test<' in tabs
    assert "Norms" not in topics + tabs


def test_the_menu_opens_the_model_last_seen_or_else_the_most_numerous(client, worked_fleet, clerk):
    unused = VehicleModel.objects.create(code="A0")
    client.force_login(clerk)
    assert reverse("intervals", args=[worked_fleet.pk]) in client.get(reverse("home")).text
    client.get(reverse("model-tree", args=[unused.pk]))
    assert reverse("intervals", args=[unused.pk]) in client.get(reverse("home")).text


@pytest.mark.parametrize("name", ["400", "403", "403_csrf", "404", "500"])
def test_an_error_page_needs_neither_a_request_nor_the_database(name):
    assert "Go to the start page" in render_to_string(f"{name}.html")
