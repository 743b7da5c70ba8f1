"""Logs with no roster, lists of claims and records with no dates. Values are worked by hand."""

from datetime import UTC, date, datetime, timedelta

import pytest
from django.urls import reverse

from fleet.imports.running import run_pending
from fleet.models.catalogue import VehicleModel
from fleet.models.imports import Import
from fleet.models.review import Finding
from fleet.models.vehicles import Vehicle
from fleet.usage.clock import UNDATED
from fleet.usage.proposal import propose_span
from fleet.writes.base import Origin
from fleet.writes.undo import undo_import
from reliability.engine import bring_up_to_date, read
from reliability.history import load_history, vehicle_history

START = date(2018, 1, 1)


def day(number):
    return START + timedelta(number)


def cards(vehicle, days, model="M", **more):
    known = {"vehicle": vehicle, "model": model, "depot": "N", "unit": "d"} | more
    return [known | {"date": day(number)} for number in days]


def model(code="M"):
    return VehicleModel.objects.get(code=code)


def windows(code="M", **options):
    vehicles = load_history(model(code).pk, **options).vehicles
    return dict(zip(vehicles["code"], vehicles["exposure"], strict=True))


def report():
    bring_up_to_date(jobs=["report", "overview", "review"])
    return read(model().pk, "report").data


@pytest.fixture
def page_of(client, engineer):
    def page_of(name, *args, **query):
        bring_up_to_date(jobs=["report", "overview"])
        return client.get(reverse(name, args=args), query)

    client.force_login(engineer)
    return page_of


# A card every 10 days: A throughout, GONE up to day 300, LATE from day 700, QUIET up to day 700.
LOG = [
    *cards("A", range(0, 1001, 10)),
    *cards("GONE", range(0, 301, 10)),
    *cards("LATE", range(700, 1001, 10)),
    *cards("QUIET", range(0, 701, 10)),
]
WINDOWS = {"A": 1001, "GONE": 310, "LATE": 311, "QUIET": 1001}


def test_a_vehicle_runs_to_the_logs_end_unless_long_silent(add):
    add("failures", *LOG)
    assert windows() == WINDOWS
    assert (report()["failures"], report()["gone"]) == (len(LOG), 1)
    assert vehicle_history(Vehicle.objects.get(code="QUIET")).exposure == 1001
    proposal = propose_span([row["vehicle"] for row in LOG], [row["date"] for row in LOG])
    assert (proposal.first, proposal.last) == (day(0), day(1000))
    assert (proposal.gone, proposal.came) == ({"GONE": day(309)}, {"LATE": day(690)})


def test_a_vehicle_that_seldom_fails_is_not_gone_after_a_year(add):
    add("failures", *LOG, *cards("RARE", (0, 250, 500)))
    assert windows()["RARE"] == 1001


def test_a_files_dates_revive_no_vehicle_but_its_own_dates_do(add):
    from fleet.kinds.base import KINDS

    writer = KINDS["failures"].writer(Origin(from_file=True, create_missing=True))
    writer.store(LOG)
    writer.finish(day(-10), day(1019))
    assert windows() == {"A": 1030, "GONE": 320, "LATE": 330, "QUIET": 1030}
    same = {"model": "M", "depot": "N"}
    add("vehicles", {"vehicle": "GONE", "complete_to": day(899)} | same)
    add("vehicles", {"vehicle": "LATE", "in_service_on": day(20)} | same)
    assert (windows()["GONE"], windows()["LATE"]) == (910, 1000)


def test_a_user_corrects_a_vehicle_taken_as_gone(add, page_of, client):
    add("failures", *LOG, *cards("SOLD", range(0, 101, 10)))
    assert "2 vehicles are taken as gone" in page_of("overview").text
    address = reverse("coverage", args=[model().pk])
    pks = dict(Vehicle.objects.values_list("code", "pk"))
    sold = {"do": "gone", "vehicle": pks["SOLD"]}
    assert "in the future" in client.post(address, sold | {"retired_on": "2199-01-01"}).text
    client.post(address, sold | {"retired_on": day(199).isoformat()})
    assert [row.code for row in client.get(address).context["table"].rows] == ["GONE"]
    client.post(address, {"do": "gone", "vehicle": "all"})
    assert windows() == WINDOWS | {"GONE": 1001, "SOLD": 200}


def test_another_depots_gone_vehicles_are_not_shown(add, client, make_user):
    add("failures", *LOG, *cards("AWAY", range(0, 101, 10), depot="S"))
    report()
    client.force_login(make_user("local", "engineer", Vehicle.objects.get(code="A").depot))
    text = client.get(reverse("coverage", args=[model().pk])).text
    assert ("GONE" in text, "AWAY" in text) == (True, False)


def test_stray_dates_set_no_span_until_someone_lets_them_stand(add, page_of, client):
    add("failures", *LOG, *cards("A", (-3000, 1400)))
    assert (windows(), report()["left_out"]["stray_dates"]) == (WINDOWS, 2)
    assert page_of("overview").context["overview"].date_to == date(2020, 9, 30)
    late = Finding.objects.filter(kind="stray_date").latest("date")
    client.post(reverse("review"), {"finding": late.pk, "verdict": "keep"})
    assert windows()["A"] == 1401


@pytest.mark.parametrize("cut", [150, 650, 850])
def test_a_past_date_sees_only_what_was_recorded_by_then(add, cut):
    add("failures", *LOG)
    add("vehicles", {"vehicle": "GONE", "model": "M", "depot": "N", "retired_on": day(990)})
    early = [row for row in LOG if row["date"] <= day(cut)]
    add("failures", *(row | {"vehicle": f"{row['vehicle']}'", "model": "CUT"} for row in early))
    moment = datetime.combine(day(cut), datetime.max.time(), UTC)
    past, whole = load_history(model().pk, moment), load_history(model("CUT").pk)
    columns = ["start_time", "end_time", "exposure", "retired", "gone"]
    assert past.vehicles[columns].to_numpy().tolist() == whole.vehicles[columns].to_numpy().tolist()
    assert past.failures == whole.failures == len(early)


@pytest.fixture
def claims(add):
    """Six claims, at 63,000 km in all."""
    rows = [
        cards(f"C{n}", [30 * n], unit="km", meter=3000.0 * n, component="LAMP") for n in range(1, 7)
    ]
    add("failures", *(row for [row] in rows))


def test_a_list_of_claims_shows_every_card_and_no_rate(claims, page_of):
    Vehicle.objects.update(observed_from=0)
    found = report()
    [lamp] = found["components"]
    assert (found["failures"], found["mtbf"]["value"], lamp["mtbf"]["value"]) == (6, None, None)
    assert (lamp["lives"]["all"]["fits"], found["usage_per_failure"]) == ({}, None)
    for page in (page_of("overview"), page_of("model", model().pk)):
        assert "Add the missing vehicles" in page.text
        assert "once in" not in page.text


def test_the_missing_vehicles_are_given_by_number_and_taken_back(claims, page_of, client, engineer):
    page_of("overview")
    address = reverse("coverage", args=[model().pk])
    assert "add no vehicle" in client.post(address, {"do": "missing", "count": 0, "usage": 9}).text
    client.post(address, {"do": "missing", "count": 20, "usage": "30 000"})
    run_pending()
    assert report()["mtbf"]["value"] == pytest.approx((63_000 + 20 * 30_000) / 6)
    assert report()["components"][0]["lives"]["all"]["suspensions"] == 20
    undo_import(batch=Import.objects.get(), actor=engineer)
    assert (report()["vehicles"], report()["only_failed"]) == (6, True)
    assert not Vehicle.objects.filter(observed_from=0).exists()


def test_in_days_the_missing_vehicles_need_only_their_number(add, page_of, client):
    add("failures", *(row for n in range(4) for row in cards(f"C{n}", [33 * n])))
    assert report()["only_failed"]
    client.post(reverse("coverage", args=[model().pk]), {"do": "missing", "count": 6})
    run_pending()
    assert report()["mtbf"]["value"] == 10 * 100 / 4


def test_a_user_says_that_no_vehicle_is_missing(claims, page_of, client):
    Vehicle.objects.update(observed_from=0)
    client.post(reverse("coverage", args=[model().pk]), {"do": "none"})
    assert report()["mtbf"]["value"] == 63_000 / 6


def test_records_with_no_dates_give_usage_and_nothing_that_needs_dates(add, page_of):
    hours = {"A": (30.0, 400.0, 420.0, 900.0), "B": (10.0, 700.0)}
    rows = [{"vehicle": code, "meter": at} for code, each in hours.items() for at in each]
    add("failures", *(r | {"date": UNDATED, "model": "M", "depot": "N", "unit": "h"} for r in rows))
    Vehicle.objects.update(observed_from=0)
    found, page = report(), page_of("overview")
    assert (found["exposure"], found["failures"], found["set_aside"]) == (1600, 4, 0)
    assert "no dates" in found["availability"]["operational"]["reason"]
    assert (page.context["figures"].mtbf.value, page.context["trends"]) == (400, [])
    assert "Jan 1970" not in page.text
    assert not Finding.objects.exists()


def test_an_undated_value_among_dated_ones_takes_its_time_from_them(add):
    add("readings", *(cards("A", [n], unit="km", meter=100.0 * n)[0] for n in (0, 100)))
    add("failures", {"vehicle": "A", "date": UNDATED, "meter": 2500.0})
    history = load_history(model().pk)
    assert (history.cards["time"] - history.vehicles["start_time"].min()).tolist() == [25]


def two_years(vehicles, first_gap, second_gap):
    days = [*range(0, 365, first_gap), *range(365, 730, second_gap), 729]
    return [row for code in vehicles for row in cards(code, days)]


@pytest.mark.parametrize(
    ("gaps", "direction"),
    [((20, 5), "worse"), ((5, 20), "better"), ((9, 10), "steady"), ((400, 20), None)],
)
def test_a_change_is_named_where_enough_cards_show_it(add, page_of, gaps, direction):
    add("failures", *two_years("AB", *gaps))
    assert page_of("overview").context["direction"] == direction


def test_a_period_in_which_few_vehicles_were_read_makes_no_headline(add, page_of, api):
    def read_until(codes, last):
        rows = (cards(c, [n], unit="km", meter=50.0 * n)[0] for c in codes for n in (0, 200, last))
        add("readings", *rows)

    read_until("AB", 729)
    read_until("CDE", 380)
    add("failures", *(row | {"unit": "km"} for row in two_years("AB", 20, 5)))
    page = page_of("overview")
    assert (page.context["direction"], "This period is partial" in page.text) == (None, True)
    assert page.context["figures"].on_record == pytest.approx((2 * 364 + 3 * 15) / (5 * 365))
    assert api.get("/api/v1/overview/").json()["figures"]["partial"]
    read_until("CDE", 729)
    assert not page_of("overview").context["figures"].partial


@pytest.mark.parametrize(("gaps", "told"), [((60, 15), True), ((40, 40), False), ((15, 60), False)])
def test_with_meters_on_cards_alone_a_rise_is_told_by_time_in_service(add, page_of, gaps, told):
    for n, code in enumerate("ABCD"):
        days = [*range(n, 365, gaps[0]), *range(365 + n, 729 if code == "A" else 560, gaps[1])]
        days += [729] * (code == "A")
        add("failures", *(cards(code, [day], unit="km", meter=90.0 * day)[0] for day in days))
    page = page_of("overview")
    assert page.context["direction"] is None
    assert ("failures have become more frequent" in page.text) == told


def test_months_missing_from_a_log_are_no_improvement(add, page_of):
    days = [n for n in range(4 * 365) if not 1186 <= n < 1277]
    add("failures", *cards("A", days))
    page = page_of("overview")
    assert (page.context["direction"], "far fewer records" in page.text) == (None, True)
    assert "Left out, as their records are partial" in page.context["trends"][0].note


def test_a_repair_on_the_same_day_is_not_taken_as_no_downtime(add, page_of):
    add("failures", *(row | {"restored_at": row["date"]} for row in cards("A", range(0, 300, 50))))
    page = page_of("overview")
    assert report()["availability"]["operational"]["value"] is None
    assert page.context["figures"].availability.value is None
    assert [str(chart.title) for chart in page.context["trends"]] == ["MTBF"]
    quiet = page_of("overview", date_from="2018-03-01", date_to="2018-03-31")
    assert quiet.context["figures"].availability.value is None


def test_meter_readings_alone_make_no_claim_of_uptime(add, page_of):
    add("readings", *(cards("A", [n], unit="km", meter=100.0 * n)[0] for n in range(0, 300, 30)))
    page = page_of("overview")
    assert "no failure is on record" in page.text
    assert "Vehicles were fit to run" not in page.text
    assert page.context["figures"].availability.value is None
    operational = report()["availability"]["operational"]
    assert operational["value"] is None
    assert operational["reason"].startswith("No repair or service is on record")


def test_open_repairs_alone_give_no_availability(add, page_of):
    add("failures", *cards("A", range(0, 300, 10)), *cards("A", (310, 320), open=True))
    last = page_of("overview", date_from="2018-11-01", date_to="2018-11-30")
    assert last.context["figures"].availability.value is None


def test_half_a_day_out_in_every_five_is_an_availability_of_90_percent(add, page_of):
    starts = [datetime(2018, 4, n, 7) for n in range(2, 30, 5)]
    month = {"records_from": date(2018, 4, 1), "complete_to": date(2018, 4, 30)}
    add("vehicles", {"vehicle": "A", "model": "M", "depot": "N", "unit": "d"} | month)
    rows = ({"vehicle": "A", "date": at, "restored_at": at + timedelta(0.5)} for at in starts)
    add("failures", *rows)
    assert report()["availability"]["operational"]["value"] == pytest.approx(0.9)
    assert page_of("overview").context["figures"].availability.value == pytest.approx(0.9)


def test_components_are_charted_only_where_named_and_planned_cost_stands_apart(add, page_of):
    add("failures", *cards("A", range(0, 100, 10), cost=5.0))
    page = page_of("overview")
    assert (page.context["paretos"], "No component named" in page.text) == ([], False)
    add("failures", *cards("A", [55], component="PUMP", cost=70.0))
    add("actions", *cards("A", [56], component="PUMP", type="service", cost=900.0))
    table = page_of("overview").context["components_table"]
    rows = {row[0]: dict(zip(table.header(), row, strict=True)) for row in table.export_rows()}
    assert (rows["PUMP"]["Cost of repairs"], rows["PUMP"]["Cost of planned work"]) == (70, 900)


def test_cards_whose_texts_differ_are_no_duplicates(add):
    texts = ("Left hose burst", "Right hose chafed", "left  HOSE burst")
    ids = add("failures", *(cards("A", [0], component="HOSE", symptom=text)[0] for text in texts))
    report()
    found = Finding.objects.filter(kind="duplicate")
    assert [(each.record_id, each.detail["other"]) for each in found] == [(ids[2], ids[0])]
