"""The worked fleet's figures for a period, worked by hand from its five files."""

import html
import io
import re
from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from fleet.models.catalogue import Component
from fleet.models.depots import Depot
from fleet.models.records import Failure
from reliability.engine import bring_up_to_date
from reliability.models.norms import Norm

WHOLE = {"date_from": "2023-01-01", "date_to": "2024-12-31"}


def overview(api, **query):
    bring_up_to_date(jobs=["overview"])
    response = api.get("/api/v1/overview/", query)
    assert response.status_code == 200
    return response.json()


def test_the_whole_period_has_the_reports_totals(worked_fleet, api):
    Failure.objects.update(cost=400)
    result = overview(api, **WHOLE)
    figures = result["figures"]
    assert (figures["exposure"], figures["failures"]) == (pytest.approx(320_000), 6)
    assert figures["mtbf"]["value"] == pytest.approx(320_000 / 6)
    assert figures["cost_per_1000"]["value"] == pytest.approx(8 * 400 / 320)
    # 24 hours of counted failures and 3 of a secondary one, in 721 days of four vehicles.
    assert figures["availability"]["value"] == pytest.approx(1 - 27 / 24 / (4 * 721))
    assert sum(point["exposure"] for point in result["trend"]) == pytest.approx(320_000)
    parts = [(c["component"], c["failures"], c["downtime_hours"]) for c in result["components"]]
    assert parts == [("PUMP", 5, pytest.approx(25)), ("BRAKE", 1, pytest.approx(2))]


def test_a_depot_and_a_period_narrow_it(worked_fleet, api):
    south = overview(api, depot="south", **WHOLE)["figures"]
    assert (south["exposure"], south["failures"]) == (pytest.approx(140_000), 4)
    latest = overview(api, model="T1")
    assert (latest["date_from"], latest["date_to"]) == ("2024-01-01", "2024-12-31")
    assert (latest["figures"]["failures"], latest["previous"]["failures"]) == (2, 4)
    assert latest["figures"]["cost_per_1000"]["reason"]


def test_a_card_belongs_to_the_month_of_its_depots_clock(worked_fleet, add, api):
    add("depots", {"depot": "North", "time_zone": "Asia/Yakutsk"})
    add("failures", {"vehicle": "V2", "date": datetime(2024, 11, 1, 2), "cause": "design"})
    result = overview(api, date_from="2024-11-01", date_to="2024-11-30")
    assert (result["causes"]["design"], result["components"][0]["component"]) == (1, None)


def test_hours_are_never_pooled_with_distance(worked_fleet, add, api):
    add("vehicles", {"vehicle": "X", "model": "EX", "depot": "North", "unit": "h"})
    add(
        "readings", *({"vehicle": "X", "date": date(2024, m, 1), "meter": 99.0 * m} for m in (1, 9))
    )
    result = overview(api, **WHOLE)
    assert (result["figures"]["unit"], round(result["figures"]["exposure"])) == ("km", 320_000)
    assert {m["model"]: round(m["exposure"]) for m in result["models"]} == {
        "EX": 792,
        "T1": 320_000,
    }


def test_norms_are_met_short_or_missed(worked_fleet, add, api):
    add(
        "norms",
        {"model": "T1", "mtbf": 150_000.0, "availability": 0.9996},
        {"model": "T1", "component": "PUMP", "mtbf": 70_000.0},
    )
    checks = [
        (check["indicator"], check["component"], check["verdict"], check["missed_at"])
        for check in overview(api, **WHOLE)["norms"]
    ]
    assert checks == [
        ("mtbf", None, "missed", ["South"]),
        ("mtbf", "PUMP", "short", []),
        ("availability", None, "met", ["South"]),
    ]


def test_only_an_engineer_sets_norms(worked_fleet, client, engineer, manager):
    pump, address = Component.objects.get(code="PUMP"), reverse("norms", args=[worked_fleet.pk])
    client.force_login(manager)
    assert client.post(address, {"mtbf": "1"}).status_code == 403
    client.force_login(engineer)
    assert client.post(address, {"availability": "120"}).context["form"].errors
    client.post(address, {"availability": "97.5", f"mtbf_{pump.pk}": "60 000"})
    client.post(address, {"availability": "98", f"mtbf_{pump.pk}": ""})
    assert set(Norm.objects.values_list("component", "availability", "mtbf")) == {
        (None, 0.98, None),
        (pump.pk, None, None),
    }


def test_a_vehicle_that_fails_far_more_is_listed_only_to_its_depot(
    worked_fleet, add, api, make_api
):
    start = date(2024, 8, 1)
    cards = ({"vehicle": "V3", "date": start + timedelta(5 * day)} for day in range(25))
    others = (
        {"vehicle": f"N{n}", "model": "T1", "depot": "North", "observed_from": 0} for n in range(9)
    )
    add("vehicles", *others)
    add("readings", *({"vehicle": f"N{n}", "date": start, "meter": 130_000.0} for n in range(9)))
    add("failures", *cards)
    assert [(v["vehicle"], v["failures"]) for v in overview(api)["vehicles"]] == [("V3", 27)]
    northern = make_api("north", depots=[Depot.objects.get(code="North")])
    assert overview(northern)["vehicles"] == []


@pytest.mark.parametrize(
    "query", [{"date_from": "2024-05-01", "date_to": "2024-01-01"}, {"date_to": "9999-12-31"}]
)
def test_an_impossible_period_is_refused(worked_fleet, api, client, manager, query):
    assert api.get("/api/v1/overview/", query).json()["errors"][0]["field"] == "date_to"
    client.force_login(manager)
    assert "date_to" in client.get(reverse("overview"), query).context["form"].errors


def test_a_figure_opens_its_cards(worked_fleet, client, manager):
    bring_up_to_date(jobs=["overview"])
    client.force_login(manager)
    page = client.get(reverse("overview"))
    assert len(client.get(page.context["counted_cards"]).context["table"].page.rows) == 2


def test_the_rows_of_what_is_not_stated_open_their_cards(worked_fleet, add, client, manager):
    Failure.objects.update(cause="design")
    bare, uncaused = add(
        "failures",
        {"vehicle": "V2", "date": date(2024, 11, 1), "cause": "operation"},
        {"vehicle": "V2", "date": date(2024, 11, 9), "component": "PUMP"},
    )
    bring_up_to_date(jobs=["overview"])
    client.force_login(manager)
    links = map(html.unescape, re.findall(r'href="(.*?)"', client.get(reverse("overview")).text))
    opened = {
        re.search(r"unstated=(\w+)", link)[1]: client.get(link).context["table"].page.rows
        for link in links
        if "unstated=" in link
    }
    assert {name: len(rows) for name, rows in opened.items()} == {"component": 1, "cause": 1}
    for name, card in (("component", bare), ("cause", uncaused)):
        assert reverse("card", args=[card]) in client.get(reverse("cards"), {"unstated": name}).text


def test_a_point_of_a_trend_opens_the_cards_of_its_month(worked_fleet, add, page, log_in, manager):
    add("failures", {"vehicle": "V2", "date": date(2024, 12, 1), "component": "PUMP"})
    bring_up_to_date(jobs=["overview"])
    log_in(manager)
    page.goto(reverse("overview"))
    point = page.locator(".js-plotly-plot").nth(1).locator(".point").last
    point.hover(force=True)
    point.click(force=True, delay=100)
    expect(page).to_have_url(
        re.compile(r"cards/\?date_from=2024-12-01&date_to=2024-12-31&counted=1")
    )
    expect(page.locator("tbody tr")).to_have_count(1)


def test_the_pages_queries_do_not_grow_with_the_fleet(worked_fleet, add, client, manager):
    def queries():
        bring_up_to_date(jobs=["overview", "warnings"])
        with CaptureQueriesContext(connection) as captured:
            client.get(reverse("overview"))
        return len(captured)

    client.force_login(manager)
    add("norms", {"model": "T1", "mtbf": 1.0})
    before = queries()
    add("vehicles", *({"vehicle": c, "model": c, "depot": c, "observed_from": 0} for c in "AB"))
    add(
        "failures",
        *({"vehicle": c, "date": date(2024, 5, 1), "meter": 9.0, "component": c} for c in "AB"),
    )
    add("norms", *({"model": code, "mtbf": 1.0} for code in "AB"))
    assert queries() == before


def test_an_empty_fleet_says_what_to_do(client, engineer, add):
    client.force_login(engineer)
    assert b"There are no vehicles yet" in client.get(reverse("overview")).content
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "N"})
    bring_up_to_date(jobs=["overview", "warnings", "vehicle"])
    assert b"No usage is known for this choice" in client.get(reverse("overview")).content


def test_the_report_exports_as_one_workbook(worked_fleet, client, manager):
    bring_up_to_date(jobs=["overview"])
    client.force_login(manager)
    address = reverse("printed-report", args=[worked_fleet.pk])
    assert "53,300" in client.get(address, WHOLE).text
    download = client.get(address, WHOLE | {"export": "xlsx"})
    book = CalamineWorkbook.from_filelike(io.BytesIO(download.getvalue()))
    summary = {row[0]: row[1] for row in book.get_sheet_by_name("Summary").to_python()}
    assert (summary["Failures"], summary["MTBF, km"]) == (6, pytest.approx(320_000 / 6))
    assert len(book.get_sheet_by_name("Over the period").to_python()) == 1 + 24


@pytest.fixture
def first_cards(add):
    """A new installation's one vehicle, with two cards and no reading."""
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "N"})
    add("failures", *({"vehicle": "A", "date": date(2024, m, 1), "meter": 1e3 * m} for m in (3, 6)))
    bring_up_to_date(jobs=["report", "overview"])
    return Failure.objects.earliest("date").vehicle.model


def test_first_cards_that_do_not_count_yet_ask_for_readings(first_cards, add, client, manager):
    def asked():
        pages = (reverse("overview"), reverse("model", args=[first_cards.pk]))
        return ["from before and after them" in client.get(page).text for page in pages]

    client.force_login(manager)
    assert asked() == [True, True]
    assert "no failure yet" not in client.get(reverse("model", args=[first_cards.pk])).text
    add("readings", *({"vehicle": "A", "date": date(2024, m, 1), "meter": 1e3 * m} for m in (1, 9)))
    bring_up_to_date(jobs=["report", "overview"])
    assert asked() == [False, False]
    assert client.get(reverse("overview")).context["figures"].failures == 2


def test_availability_that_the_report_withholds_is_not_shown_as_full(first_cards, client, manager):
    client.force_login(manager)
    context = client.get(reverse("overview")).context
    assert (context["figures"].availability.value, context["trends"]) == (None, [])


def test_full_availability_is_not_drawn_on_an_axis_to_200_percent(add, client, manager):
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "N"})
    add("readings", *({"vehicle": "A", "date": date(2024, m, 1), "meter": 1e3 * m} for m in (1, 9)))
    add("actions", {"vehicle": "A", "date": date(2024, 5, 1), "type": "service"})
    bring_up_to_date(jobs=["report", "overview"])
    client.force_login(manager)
    [availability] = client.get(reverse("overview")).context["trends"]
    assert availability.layout["yaxis"]["range"][1] < 1.01


def test_the_months_of_a_trend_are_level_and_apart(worked_fleet, log_in, manager):
    bring_up_to_date(jobs=["overview"])
    page = log_in(manager)
    page.goto(reverse("overview"))
    ticks = page.locator(".js-plotly-plot").first.locator(".xtick text")
    expect(ticks.nth(1)).to_be_visible()
    boxes = [tick.bounding_box() for tick in ticks.all()]
    assert all(box["height"] < 20 for box in boxes)
    assert all(a["x"] + a["width"] < b["x"] for a, b in pairwise(boxes))
