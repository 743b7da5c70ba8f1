from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from fleet.models.depots import Depot
from fleet.models.records import Failure, Reading
from fleet.models.vehicles import Vehicle
from maintenance.forecast.log import read_log
from reliability.history import load_history


def value(figure):
    return figure["value"] if isinstance(figure, dict) else figure


def test_vehicles_and_dates_are_enough(cards, keep, printed):
    keep("A", cards("A", 20, 800))
    [found] = printed("A")
    for months in (1, 3, 12):
        failures = found["ahead"][str(months)]["failures"]
        assert failures["value"] == pytest.approx(20 * months, rel=0.15)
        assert failures["lower"] < 20 * months < failures["upper"]
    assert found["ahead"]["12"]["cost"]["value"] is None
    assert found["ahead"]["12"]["cost"]["reason"]


def test_parts_add_up_to_models_and_models_to_the_fleet(cards, keep, compute, api):
    for model, seed in (("A", 1), ("B", 2)):
        rows = cards(model, 6, 500, seed=seed)
        kinds = [{"component": "PUMP", "cost": 300}, {"component": "LAMP", "cost": 30}, {"cost": 9}]
        keep(model, [row | kinds[at % 3] for at, row in enumerate(rows)])
    compute("forecast")
    fleet, model = (api.get(f"/api/v1/{at}forecast/").json() for at in ("", "models/A/"))
    for found, groups in ((fleet, ["models"]), (model, ["vehicles"])):
        for ahead in found["ahead"].values():
            for group in (*groups, "depots", "components"):
                for what in ("failures", "cost"):
                    parts = sum(value(row[what]) for row in ahead[group])
                    assert parts == pytest.approx(ahead[what]["value"])
    year = fleet["ahead"]["12"]
    assert year["models"][0]["failures"] == model["ahead"]["12"]["failures"]
    assert year["cost"]["value"] == pytest.approx(113 * year["failures"]["value"], rel=0.05)


def test_a_past_date_gives_what_the_records_cut_there_give(cards, keep, printed):
    day = date(2022, 7, 1)

    def rate(vehicle, ago):
        """After that day all fail more, but vehicle 0 leaves; vehicle 7 comes only then."""
        return 40 * (vehicle != 0) if ago <= 549 else 12 * (vehicle != 7)

    for model in ("ALL", "CUT"):
        rows = cards(model, 8, 1400, rate, to=date(2024, 1, 1))
        rows = [
            row | {"component": "AB"[row["date"].day % 2], "cost": row["date"].day} for row in rows
        ]
        keep(model, [row for row in rows if model == "ALL" or row["date"] < day])
    Vehicle.objects.filter(code="ALL-0").update(retired_on=day + timedelta(days=2))
    [whole], [cut] = printed("ALL", day), printed("CUT", day)
    assert len(cut["ahead"]["3"]["vehicles"]) == 7
    assert str(whole).replace("ALL-", "CUT-") == str(cut)


def test_parts_ages_at_a_past_date_are_those_of_the_cut_records(simulate, printed):
    simulate("P", 30, 900)
    day = date.today() - timedelta(days=200)
    whole = printed("P", day)
    for records in (Failure, Reading):
        records.objects.filter(date__date__gte=day).update(voided_at=timezone.now())
    assert printed("P", day) == whole
    assert "wears out" in whole[0]["next_to_fail"][0]["why"]


def test_the_vehicle_that_keeps_failing_leads_the_list_and_its_page_says_so(
    cards, keep, compute, api, client, manager
):
    rows = cards("A", 12, 700, lambda vehicle, ago: 24 if vehicle == 5 else 3)
    keep("A", [row | {"component": "DOOR" if row["vehicle"] == "A-5" else "LAMP"} for row in rows])
    compute("forecast")
    first, *rest = api.get("/api/v1/models/A/forecast/").json()["next_to_fail"]
    assert (first["vehicle"], first["components"][0]) == ("A-5", "DOOR")
    # 1 − exp(−24 · 30 / 365) and 1 − exp(−3 · 30 / 365)
    assert first["chance"] == pytest.approx(0.86, abs=0.15)
    assert sum(row["chance"] for row in rest) / 11 == pytest.approx(0.22, abs=0.08)
    client.force_login(manager)
    own = client.get(reverse("vehicle", args=[Vehicle.objects.get(code="A-5").pk])).text
    for page in (own, client.get(reverse("forecast")).text):
        assert first["why"].split(".")[0] in page
        assert f"{100 * first['chance']:.0f}%" in page


def test_a_limited_user_sees_only_their_depots(cards, keep, compute, client, make_user, make_api):
    keep("A", cards("A", 6, 400))
    compute("forecast")
    north = Depot.objects.get(code="North")
    api = make_api(depots=[north])
    model = api.get("/api/v1/models/A/forecast/")
    client.force_login(make_user("north", "manager", north))
    for text in (model.text, client.get(reverse("forecast")).text):
        assert "A-2" in text
        assert "A-1" not in text
    [own] = model.json()["ahead"]["12"]["depots"]
    assert api.get("/api/v1/forecast/").json()["ahead"]["12"]["failures"] == own["failures"]
    assert api.get("/api/v1/forecast/?depot=South").status_code == 404


def test_a_depot_whose_rate_has_risen_needs_more_spares_and_labour(cards, keep, compute, api):
    rows = cards("A", 20, 900, lambda vehicle, ago: 36 if vehicle % 2 and ago < 200 else 12)
    keep("A", [row | {"component": "PUMP", "labour_hours": 2} for row in rows])
    compute("forecast", "plan")
    depots = api.get("/api/v1/forecast/").json()["ahead"]["12"]["depots"]
    expected = {row["depot"]: row["failures"]["value"] for row in depots}
    assert expected["South"] > 2 * expected["North"]
    for depot, failures in expected.items():
        [pump] = api.get(f"/api/v1/spares/?depot={depot}").json()["results"]
        months = api.get(f"/api/v1/workload/?depot={depot}").json()["results"]
        assert pump["mean"] == pytest.approx(failures, rel=1e-3)
        assert sum(month["repairs"] for month in months) == pytest.approx(2 * failures, rel=1e-3)
    [pump] = api.get("/api/v1/models/A/report/").json()["components"]
    assert pump["spares_next_year"]["mean"] == pytest.approx(sum(expected.values()), rel=1e-3)


def test_each_page_names_the_silent_vehicle_until_it_is_said_to_serve(
    cards, keep, compute, client, manager, printed
):
    rows = cards("A", 5, 900, lambda vehicle, ago: 0 if vehicle == 3 and ago < 500 else 12)
    keep("A", [row | {"component": "PUMP"} for row in rows])
    compute("forecast", "plan")
    client.force_login(manager)
    for name in ("forecast", "spares", "orders", "capacity"):
        assert "A-3</a>" in client.get(reverse(name)).text.split("1 vehicle is left out")[1]
    Vehicle.objects.filter(code="A-3").update(still_in_service=True)
    assert printed("A")[0]["left_out"] == []


def test_a_model_whose_records_stopped_long_ago_is_not_added(cards, keep, compute, api):
    keep("NOW", cards("NOW", 4, 300))
    keep("OLD", cards("OLD", 4, 300, to=date(2015, 6, 1)))
    compute("forecast")
    fleet = api.get("/api/v1/forecast/").json()
    assert [row["model"] for row in fleet["ahead"]["1"]["models"]] == ["NOW"]
    assert [row["model"] for row in fleet["left_out"]] == ["OLD"]
    assert api.get("/api/v1/models/OLD/forecast/").json()["as_of"].startswith("2015-0")


def test_too_little_history_gives_a_reason_or_wide_bounds(keep, printed):
    days = [date(2020, 1, 10), date(2020, 2, 20)]
    keep("A", [{"vehicle": "A-1", "date": day} for day in days])
    before, young, older = printed("A", "2019-01-01", "2020-01-12", "2020-03-01")
    for found in (before, young):
        assert found["ahead"]["12"]["failures"]["value"] is None
        assert "two weeks" in found["ahead"]["12"]["failures"]["reason"]
    year = older["ahead"]["12"]["failures"]
    assert year["upper"] > 2 * year["value"] > 6 * year["lower"]
    for wrong in ("2020-13-01", "2999-01-01"):
        with pytest.raises(CommandError, match=wrong):
            call_command("forecast", "A", f"--as-of={wrong}")


def test_cost_follows_prices_that_have_risen(cards, keep, printed):
    lately = date.today() - timedelta(days=270)
    keep("A", [r | {"cost": 300 if r["date"] > lately else 100} for r in cards("A", 10, 1100)])
    year = printed("A")[0]["ahead"]["12"]
    # The last twelve months' mean is 250.
    assert 250 < year["cost"]["value"] / year["failures"]["value"] <= 300


def test_the_fleets_size_is_used_only_where_departures_are_on_record(cards, keep):
    model = keep("A", cards("A", 6, 900, lambda vehicle, ago: 20 * (vehicle > 1 or ago > 500)))
    assert read_log(load_history(model.pk)).size is None
    gone = Vehicle.objects.filter(code__in=["A-0", "A-1"])
    gone.update(retired_on=date.today() - timedelta(days=500))
    assert read_log(load_history(model.pk)).size[[6, -1]] == pytest.approx([6, 4])


@pytest.mark.parametrize("days", [3, 20])
def test_one_vehicle_with_days_of_history_has_pages_with_a_reason_or_wide_bounds(
    days, keep, compute, client, manager, printed
):
    dates = [date.today() - timedelta(days=ago) for ago in (days, 1)]
    model = keep("A", [{"vehicle": "A-1", "date": day, "cost": 100} for day in dates])
    compute("forecast", "plan", "backtest")
    client.force_login(manager)
    for name in ("spares", "orders", "capacity"):
        assert client.get(reverse(name)).status_code == 200
    assert "needs a year" in client.get(reverse("backtest", args=[model.pk])).text
    assert ("two weeks" in client.get(reverse("forecast")).text) == (days == 3)
    for year in (printed("A")[0]["ahead"]["12"][what] for what in ("failures", "cost")):
        assert (
            year["reason"] if days == 3 else year["upper"] > 2 * year["value"] > 6 * year["lower"]
        )
