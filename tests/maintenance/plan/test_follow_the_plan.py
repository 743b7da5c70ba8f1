import re
import uuid

import pytest
from django.template import RequestContext, Template
from django.urls import reverse
from icalendar import Calendar

from fleet.models.depots import Depot
from fleet.models.records import Action
from fleet.models.vehicles import Vehicle
from maintenance.intervals.terms import load_terms
from maintenance.models.plan import PlannedWork, Season
from reliability.history import load_history


@pytest.fixture
def plan(trucks, compute):
    def plan(vehicle):
        compute("plan")
        return list(PlannedWork.objects.filter(vehicle__code=f"TRUCK-{vehicle}"))

    return plan


@pytest.fixture
def services(trucks, add):
    levels = [("S1", 15_000, 2), ("S2", 60_000, 8)]
    rows = [{"model": "M", "level": code, "period": p, "labour_hours": h} for code, p, h in levels]
    add("service-levels", *rows)


@pytest.fixture
def south_clerk(trucks, make_user):
    return make_user("south", "clerk", Depot.objects.get(code="South"))


def test_a_part_falls_due_in_usage_and_at_the_vehicles_recent_rate(plan, ahead):
    [belt] = plan("A")
    assert belt.due_usage == pytest.approx(50_000)
    assert abs((belt.due_on - ahead(140)).days) <= 1
    assert (belt.planned_on, belt.overdue) == (belt.due_on, False)


def test_overdue_work_comes_first_with_the_day_it_fell_due(plan, ahead):
    [belt] = plan("B")
    assert (belt.overdue, belt.planned_on) == (True, ahead(0))
    assert abs((belt.due_on - ahead(-20)).days) <= 1
    assert PlannedWork.objects.first().vehicle.code == "TRUCK-B"


def test_work_moves_to_the_service_before_it_and_shares_its_visit(services, plan, add, ago):
    add("actions", {"vehicle": "TRUCK-A", "date": ago(30), "meter": 33_000, "type": "service"})
    jobs = {(job.level, bool(job.component)): job for job in plan("A")}
    assert jobs.keys() == {("S2", False), ("S2", True)}
    # Services now fall at 48,000 and 63,000, so S2 too, due at 60,000, takes the first.
    assert [round(job.planned_usage) for job in jobs.values()] == [48_000, 48_000]
    assert len({job.planned_on for job in jobs.values()}) == 1


def test_a_part_of_unknown_age_is_due_when_it_has_run_the_interval_at_least(trucks, plan, add, ago):
    add("vehicles", {"vehicle": "TRUCK-C", "model": "M", "depot": "North"})
    readings = [(400, 300_000), (0, 340_000)]
    add("readings", *({"vehicle": "TRUCK-C", "date": ago(d), "meter": m} for d, m in readings))
    [belt] = plan("C")
    assert (round(belt.due_usage), belt.age_known) == (350_000, False)


def test_measured_wear_makes_a_part_due_unless_it_runs_to_failure(trucks, plan, add, ago):
    add("components", {"component": "LINING", "models": ["M"]})
    add("parameters", {"component": "LINING", "parameter": "depth", "initial": 20, "limit": 8})
    lining = {"vehicle": "TRUCK-A", "component": "LINING", "parameter": "depth"}
    values = [(0, 20), (10_000, 18), (20_000, 15), (30_000, 13)]
    add(
        "measurements",
        *({**lining, "date": ago(360 - m / 100), "meter": m, "value": v} for m, v in values),
    )
    [job] = [job for job in plan("A") if job.parameter]
    assert job.due_usage == pytest.approx(51_430, abs=5)
    add("strategies", {"model": "M", "component": "LINING", "strategy": "run_to_failure"})
    assert [job.component.code for job in plan("A")] == ["BELT"]


@pytest.mark.parametrize(("margin", "pulled"), [(30, True), (5, False)])
def test_a_season_of_remote_work_pulls_replacements_forward(plan, add, ahead, margin, pulled):
    season = {"name": "Ice road", "starts_on": ahead(60), "ends_on": ahead(120)}
    add("seasons", {**season, "depot": "North", "margin_days": margin})
    [belt] = plan("A")
    assert (belt.season, belt.planned_on) == (
        ("Ice road", ahead(59)) if pulled else ("", belt.due_on)
    )


def test_a_closed_history_is_planned_from_its_last_record(
    worked_fleet, add, compute, client, clerk
):
    add("service-levels", {"model": "T1", "level": "S1", "period": 5000})
    compute("plan")
    client.force_login(clerk)
    assert "so its vehicles are taken as they stood" in client.get(reverse("plan")).text
    assert PlannedWork.objects.exists()


def test_marking_work_done_records_it_once_and_the_plan_moves_on(
    plan, client, south_clerk, ahead, add
):
    add("strategies", {"model": "M", "component": "BELT", "interval": 30_000})
    [belt] = plan("B")
    client.force_login(south_clerk)
    url = reverse("plan-visit", args=[belt.vehicle_id])
    done = {"jobs": [belt.key], "date": ahead(0), "meter": "52 010", "submission": uuid.uuid4()}
    assert "in the future" in client.post(url, {**done, "date": ahead(5)}).text
    assert client.post(url, done).status_code == 302
    assert not PlannedWork.objects.filter(overdue=True, vehicle=belt.vehicle).exists()
    [next_belt] = plan("B")
    assert client.post(url, done).status_code == 302
    action = Action.objects.get()
    assert (action.type, action.component.code, action.meter) == ("replacement", "BELT", 52_010)
    assert (round(next_belt.due_usage), next_belt.overdue) == (82_010, False)


def test_a_service_marked_done_sets_the_next_one(services, plan, client, clerk, ahead):
    service = next(job for job in plan("A") if not job.component)
    client.force_login(clerk)
    url = f"{reverse('plan-visit', args=[service.vehicle_id])}?day={service.planned_on}"
    done = {"jobs": [service.key], "date": ahead(0), "meter": "36100", "submission": uuid.uuid4()}
    client.post(url, done)
    assert Action.objects.get().level == service.level == "S1"
    assert min(round(j.planned_usage) for j in plan("A") if not j.component) == 51_100


def test_a_depot_sees_only_its_own_plan(plan, client, south_clerk, make_api, rf):
    plan("A")
    client.force_login(south_clerk)
    for page in (
        "/plan/?days=366",
        "/plan/?days=366&show=jobs&export=csv",
        "/plan/sheets/?days=366",
    ):
        text = client.get(page).getvalue().decode()
        assert "TRUCK-B" in text
        assert "TRUCK-A" not in text
    other = Vehicle.objects.get(code="TRUCK-A")
    assert client.get(reverse("plan-visit", args=[other.pk])).status_code == 404
    api = make_api(depots=south_clerk.depots.all())
    assert [job["vehicle"] for job in api.get("/api/v1/plan/").json()["results"]] == ["TRUCK-B"]
    assert api.get("/api/v1/plan/?depot=North").status_code == 404
    assert api.get("/api/v1/plan/?overdue=false").json()["results"] == []


def test_overdue_work_shows_only_to_the_depot_that_has_it(plan, south_clerk, make_user, rf):
    plan("B")

    def panel(user):
        request = rf.get("/")
        request.user = user
        return Template("{% load plan %}{% overdue_work %}").render(RequestContext(request))

    assert "TRUCK-B" in panel(south_clerk)
    assert not panel(make_user("north", "clerk", Depot.objects.get(code="North"))).strip()


def test_the_calendar_feed_opens_with_its_secret_until_it_is_renewed(
    plan, add, client, south_clerk, ahead
):
    add("components", {"component": "BELT", "name": "Belt; fan, ремень\\"})
    plan("B")

    def new_link():
        client.force_login(south_clerk)
        page = client.post(reverse("plan-calendar")).text
        client.logout()
        return re.search(r'value="(http[^"]+)"', page)[1]

    link = new_link()
    [event] = Calendar.from_ical(client.get(link).content).events
    assert event["summary"] == "TRUCK-B: Replace: Belt; fan, ремень\\ (overdue)"
    assert event.start == ahead(0)
    assert client.get(new_link()).status_code == 200
    assert client.get(link).status_code == client.get(reverse("plan-feed")).status_code == 404


def test_a_calendar_with_no_work_still_has_the_component_that_rfc_5545_asks_for(client, clerk):
    client.force_login(clerk)
    book = Calendar.from_ical(client.get(f"{reverse('plan-calendar')}?download").content)
    assert [part.name for part in book.walk()] == ["VCALENDAR", "VTIMEZONE", "STANDARD"]


def test_the_plans_queries_do_not_grow_with_its_jobs(
    services, plan, client, clerk, django_assert_max_num_queries
):
    plan("A")
    client.force_login(clerk)
    for query in ("days=366", "days=366&show=jobs"):
        with django_assert_max_num_queries(16):
            assert client.get(f"/plan/?{query}").status_code == 200


def test_a_manager_adds_changes_and_removes_a_season(trucks, client, manager):
    client.force_login(manager)
    url = reverse("seasons")
    row = {"name": "Ice", "starts_on": "2031-01-10", "ends_on": "2031-01-01", "depot": "North"}

    def post(stored, **changes):
        fields = {f"form-0-{name}": value for name, value in (row | changes).items()}
        return client.post(url, {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": stored, **fields})

    assert "cannot end before it begins" in post(0).text
    row["ends_on"] = "2031-03-01"
    post(0, model="M")
    season = Season.objects.get(model=trucks, margin_days=14)
    post(1, id=season.pk, margin_days=3)
    assert list(Season.objects.values_list("model", "margin_days")) == [(None, 3)]
    post(1, id=season.pk, DELETE="on")
    assert not Season.objects.exists()


def test_replacing_all_positions_at_once_teaches_the_cost_and_labour_of_one(trucks, add, ago, plan):
    add("components", {"component": "PAD", "models": ["M"], "positions": list("1234")})
    done = {"vehicle": "TRUCK-A", "type": "replacement", "component": "PAD"}
    add("actions", done | {"date": ago(100), "meter": 26_000, "cost": 400, "labour_hours": 8})
    one = {"date": ago(90), "meter": 27_000, "position": "1", "cost": 140, "labour_hours": 3}
    add("actions", done | one)
    add("strategies", {"model": "M", "component": "PAD", "strategy": "scheduled", "interval": 2e4})
    pads = [job for job in plan("A") if job.position]
    assert [job.labour_hours for job in pads] == [(2 + 3) / 2] * 4
    terms = load_terms(load_history(trucks.pk))[pads[0].component_id]
    assert terms.preventive.value == (100 + 140) / 2
