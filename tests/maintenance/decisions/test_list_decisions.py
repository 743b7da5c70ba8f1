import json
from datetime import date, timedelta
from io import StringIO

import numpy as np
import pytest
from django.core.management import call_command
from django.db import connection
from django.db.models import Sum
from django.urls import reverse

from fleet.models.depots import Depot
from fleet.ui import formats
from maintenance.decisions import registry
from maintenance.decisions.storing import refresh
from maintenance.decisions.worth import total_worth
from maintenance.models.decisions import Advice
from maintenance.models.strategies import Policy
from maintenance.stats.recommendation import cost_of_waiting
from reliability.stats import Weibull


def test_an_interval_is_worth_the_same_wherever_it_is_shown(pumps, pump, listed, client, manager):
    [row] = listed("interval")
    # Weibull 3, 40,000 km with costs of 100 and 500: 0.0140 a km by waiting, 0.0076 at 20,000 km.
    assert row["worth"]["lower"] < (0.0140 - 0.0076) * 40 * 36_500 < row["worth"]["upper"]
    stored = Advice.objects.get(source="interval")
    age, worth = formats.usage(stored.facts["age"], "km"), formats.rough_money(stored.worth)
    client.force_login(manager)
    priced = [reverse("intervals", args=[pumps.pk]), row["url"], stored.action_url]
    for url in ("/", *priced):
        assert worth in client.get(url, follow=True).text, url
    of_model = [reverse(name, args=[pumps.pk]) for name in ("strategies", "printed-report")]
    for url in ("/", *priced, *of_model, reverse("component", args=[pumps.pk, pump.pk])):
        assert age in client.get(url, follow=True).text, url
    home, forecast = (client.get(reverse(name)).context for name in ("decisions", "forecast"))
    assert (home["failures"], home["cost"]) == forecast["tiles"][0][1:]
    printed = StringIO()
    call_command("decisions", "--json", stdout=printed)
    assert json.loads(printed.getvalue()) == listed()


@pytest.mark.parametrize("zone", ["UTC", "Asia/Vladivostok", "America/Denver"])
@pytest.mark.parametrize(("last", "days"), [(date(2011, 10, 19), 365), (date(2012, 10, 19), 366)])
def test_the_last_year_is_the_same_at_home_and_in_the_forecast(
    add, listed, client, manager, zone, last, days
):
    add("depots", {"depot": "D", "time_zone": zone})
    add("vehicles", {"vehicle": "V", "model": "M", "depot": "D", "unit": "d"})
    add("failures", *({"vehicle": "V", "date": last - timedelta(ago)} for ago in range(400)))
    listed()
    client.force_login(manager)
    home, forecast = (client.get(reverse(name)) for name in ("decisions", "forecast"))
    assert home.context["tables"][0].rows[0]["failures"] == forecast.context["last_year"] == days
    assert "It takes: the costs of repairs, the price of a new vehicle, the dates" in home.text


def test_a_critical_part_comes_first_and_is_nowhere_left_to_fail(
    simulate, pumps, pump, add, listed, client, manager, api
):
    brakes = simulate("B", 10, 1100, seed=4)
    costs = {"preventive_cost": 100, "failure_cost": 101}
    add("components", {"component": "PUMP", "models": ["B"], "safety_critical": True, **costs})
    first, second, *_rest = listed()
    assert [(r["kind"], r["model"]) for r in (first, second)] == [
        ("safety", "B"),
        ("interval", "P"),
    ]
    assert first["worth"]["value"] < 0
    [reported] = api.get("/api/v1/models/B/report/").json()["components"]
    [advised] = api.get("/api/v1/models/B/intervals/").json()["components"]
    assert reported["replacement"]["age"] == advised["replacement"]["age"]
    assert reported["replacement"]["age"] == pytest.approx(40_000 * 0.10536 ** (1 / 3), rel=0.25)
    client.force_login(manager)
    for name, args in (("intervals", []), ("component", [pump.pk]), ("interval", [pump.pk])):
        page = client.get(reverse(name, args=[brakes.pk, *args])).text
        assert formats.usage(reported["replacement"]["age"], "km") in page
        # The cost chart names running to failure as its baseline.
        assert "Run to failure" not in page.replace('"label": "Run to failure"', "")


def test_a_critical_part_that_fails_at_random_is_inspected(simulate, add, listed, client, manager):
    simulate("R", 10, 1100, shape=0.9)
    add("components", {"component": "PUMP", "models": ["R"], "safety_critical": True})
    [row] = listed("safety")
    assert row["title"].startswith("Inspect “Pump” on R")
    client.force_login(manager)
    client.post(reverse("decision", query={"key": row["key"]}), {"answer": "adopted"})
    assert Policy.objects.get().strategy == "on_condition"
    assert not listed("safety")


def test_vehicles_and_dates_alone_give_rows(add, ago, listed, client, manager, make_user):
    new = {"model": "D", "unit": "d"}
    add("vehicles", *({"vehicle": f"DIG-{i}", "depot": "NS"[i % 2], **new} for i in range(8)))
    days = [(i, d) for i in range(8) for d in range(700 - i, 0, -9 if i == 3 else -60)]
    add("failures", *({"vehicle": f"DIG-{i}", "date": ago(day)} for i, day in days))
    first, *rest = [row for row in listed() if row["vehicle"] or row["kind"] == "records"]
    assert (first["vehicle"], first["depot"], first["worth"]["value"]) == ("DIG-3", "S", None)
    assert first["failures"] == pytest.approx(365 / 9 - (7 * 365 / 60 + 365 / 9) / 8, rel=0.35)
    assert {row["key"].split("-")[0] for row in rest} == {"costs", "components"}
    client.force_login(manager)
    assert "ranked by failures" in client.get(reverse("decisions")).text
    client.force_login(make_user("northerner", "manager", Depot.objects.get(code="N")))
    page = client.get(reverse("decisions")).text
    assert "DIG-2" in page
    assert "DIG-3" not in page


def test_a_vehicle_with_many_small_failures_is_priced_by_its_own_bills(add, ago, listed):
    add("vehicles", *({"vehicle": i, "depot": "N", "model": "D", "unit": "d"} for i in "ABCDEFGH"))
    for code in "ABCDEFGH":
        step, cost = (9, 10.0) if code == "D" else (60, 1000.0)
        cards = ({"date": ago(day), "cost": cost} for day in range(700, 0, -step))
        add("failures", *({"vehicle": code, **card} for card in cards))
    [row] = [row for row in listed("warning") if row["vehicle"] == "D"]
    assert row["worth"]["value"] == pytest.approx(10 * row["failures"])


def test_overdue_jobs_and_orders_are_those_of_their_pages(
    trucks, add, ago, listed, client, manager
):
    add("stock", {"depot": "South", "component": "BELT", "on_hand": 0})
    add("failures", {"vehicle": "TRUCK-A", "date": ago(200), "component": "BELT"})
    client.force_login(manager)
    [late], [order] = listed("overdue"), listed("order")
    assert late["title"] == "Do 1 overdue job at South."
    assert client.get(late["url"]).context["late"] == 1
    assert order["title"].startswith(f"Order {client.get(order['url']).context['parts']} spare")


def test_no_saving_is_counted_twice():
    rows = [
        Advice(source="interval", model_id=1, component_id=1, worth=100),
        Advice(source="warning", model_id=1, component_id=1, depot_id=1, worth=70),
        Advice(source="warning", model_id=1, component_id=1, depot_id=2, worth=50),
        Advice(source="interval", model_id=1, component_id=2, worth=30),
        Advice(source="interval", model_id=1, component_id=3, worth=-20),
        Advice(source="repairs", model_id=1, depot_id=1, worth=90),
        Advice(source="replace_vehicle", model_id=2, vehicle_id=1, worth=7),
        Advice(source="warranty", kind="warranty", depot_id=1, worth=3),
    ]
    assert total_worth(rows) == (70 + 50) + 30 + 7 + 3


def test_another_topic_adds_rows_and_hears_of_changes(db, monkeypatch, api):
    sizes, heard = [100], []

    def listener(event, rows):
        heard.append((event, rows[0].name, len(connection.atomic_blocks) > outside))

    def find():
        return [Advice(name="inbox", size=size, url="/imports/") for size in sizes]

    source = registry.Source("silent", find, lambda row: f"{row.name}!", "Open", per_model=False)
    monkeypatch.setitem(registry.sources(), "silent", source)
    monkeypatch.setattr(registry, "_listeners", [listener])
    outside = len(connection.atomic_blocks)
    refresh(strict=True)
    [row] = api.get("/api/v1/decisions/").json()["results"]
    assert (row["kind"], row["title"]) == ("records", "inbox!")
    for sizes[:] in ([101], [150], []):
        refresh(strict=True)
    assert heard == [(event, "inbox", True) for event in ("created", "changed", "closed")]


def test_a_surge_is_priced_and_taking_it_up_acknowledges_it(
    pumps, add, ago, listed, client, manager, api
):
    surge = [{"vehicle": f"P-{i}", "date": ago(days)} for i in range(0, 40, 2) for days in (9, 30)]
    add("failures", *({**card, "component": "PUMP", "cost": 300} for card in surge))
    [row] = [row for row in listed("warning") if row["component"]]
    [alarm] = [a for a in api.get("/api/v1/warnings/").json()["warnings"] if a["component"]]
    days = (ago(0).date() - date.fromisoformat(alarm["since"])).days
    excess = (alarm["failures"] - alarm["expected"]) * 365 / days
    assert (row["depot"], row["failures"]) == ("North", pytest.approx(excess, rel=0.04))
    assert 300 <= row["worth"]["value"] / row["failures"] <= 500.01
    client.force_login(manager)
    client.post(reverse("decision", query={"key": row["key"]}), {"answer": "adopted"})
    assert row["key"] not in [each["key"] for each in listed()]
    assert any(a["acknowledged"] for a in api.get("/api/v1/warnings/").json()["warnings"])


def test_the_cost_of_waiting_is_that_of_simulated_parts():
    law, rng = Weibull(shape=2.5, scale=1000), np.random.default_rng(0)
    left = (lives := 1000 * rng.weibull(2.5, 400_000))[lives > 700] - 700
    # The cost rate at the best interval, 493, for C_p = 1 and C_f = 5.
    extra = 4 * (left < 300).mean() - 0.003462 * np.minimum(left, 300).mean()
    found = cost_of_waiting(law, 493.0, np.array([700.0]), np.array([300.0]), 1, 5)
    assert found == pytest.approx([extra], rel=0.02)


def test_overdue_replacements_are_priced(pumps, add, listed):
    [advised] = listed("interval")
    age = Advice.objects.get(key=advised["key"]).facts["age"]
    policy = {"model": "P", "component": "PUMP", "strategy": "by_reliability", "interval": age}
    add("strategies", policy)
    rows = listed("overdue")
    jobs = Advice.objects.filter(kind="overdue").aggregate(all=Sum("size"))["all"]
    assert all(0 < r["worth"]["lower"] < r["worth"]["value"] < r["worth"]["upper"] for r in rows)
    # No job can save more than a failure costs beyond a replacement.
    assert 0 < sum(row["worth"]["value"] for row in rows) < jobs * (500 - 100)
