from datetime import date

import pytest
from django.core.management import call_command
from django.template import Context, Template
from django.urls import reverse

from fleet.models.depots import Depot
from fleet.models.records import Failure
from fleet.writes.base import Refused
from reliability.engine import read
from reliability.models.conditions import ConditionFactor, MonthlyTemperature

FACTORS = "/api/v1/models/M/condition-factors/"


def level(result, name):
    return next(row for row in result["levels"] if row["level"] == name)


@pytest.fixture
def two_roads(fleet):
    fleet("M", {"A": [30_000], "B": [60_000]}, road_class="Paved")
    return fleet("M", {"C": [20_000, 70_000]}, road_class="dirt")


def linked_cards(client, model):
    """How many cards the link of each level lists."""
    table = client.get(reverse("conditions", args=[model.pk])).context["levels_table"]
    [link] = [column.link for column in table.columns if column.key == "failures"]
    return {row["level"]: client.get(link(row)).context["table"].page.total for row in table.rows}


def test_each_level_links_to_its_own_cards(two_roads, fleet, result, client, engineer):
    fleet("M", {"D": [10_000]}, road_class="paved", load_factor=1.2)
    result(two_roads, "conditions")
    client.force_login(engineer)
    counts = linked_cards(client, two_roads)
    assert [counts[name] for name in ("Paved", "dirt", "overload")] == [3, 2, 1]


@pytest.mark.parametrize("within", ["study:7", "study:x", "weather:bad"])
def test_a_link_to_unknown_cards_says_so_and_lists_none(within, two_roads, client, engineer):
    client.force_login(engineer)
    page = client.get(reverse("cards"), {"within": within})
    assert "no longer known" in page.text
    assert page.context["table"].page.total == 0


def test_overload_that_halves_life_is_found_and_reduced_away(
    fleet, renewals, result, client, clerk
):
    fleet("M", renewals("A", 25, lambda _: 30_000), load_factor=0.9)
    model = fleet("M", renewals("B", 15, lambda _: 15_000), load_factor=1.2)
    found = result(model, "conditions")
    overload = level(found, "overload")
    assert overload["shown"]
    assert 0.4 < overload["lower"] < 0.5 < overload["upper"] < 0.6
    client.force_login(clerk)
    page = client.get(reverse("conditions", args=[model.pk]))
    assert "<strong>Overload (over 100%)</strong>: parts last" in page.text


def test_cards_with_no_component_still_give_factors_by_their_rates(fleet, add, result):
    fleet("M", dict.fromkeys("ABC", ()), road_class="paved")
    model = fleet("M", dict.fromkeys("DE", ()), road_class="dirt")
    cards = [(code, day) for code in "ABCDE" for day in range(1, 13 if code in "DE" else 5)]
    add("failures", *({"vehicle": code, "date": date(2021, 3, day)} for code, day in cards))
    found = result(model, "conditions")
    assert found["method"] == "rates"
    assert level(found, "dirt")["value"] == pytest.approx(1 / 3, rel=0.01)


def test_failures_in_cold_months_are_put_down_to_the_cold(fleet, add, result, client, engineer):
    model = fleet("M", {"A": []}, days=1095)
    months = [date(year, month, 1) for year in (2020, 2021, 2022) for month in range(1, 13)]
    cold = [month for month in months if month.month in (12, 1, 2)]
    add("depots", {"depot": "North", "time_zone": "Asia/Yakutsk"})
    degrees = {month: -30 if month in cold else 10 for month in months}
    add(
        "temperatures",
        *({"depot": "North", "month": m, "temperature": t} for m, t in degrees.items()),
    )
    # Cards of the 1st fall in the month before by UTC, and must not be counted there.
    cards = [
        {"vehicle": "A", "date": month.replace(day=day), "temperature": degrees[month] - 2}
        for month in months
        for day in range(1, 10 if month in cold else 4)
    ]
    add("failures", *cards)
    found = result(model, "conditions")
    for name in ("winter", "severe"):
        assert level(found, name)["shown"]
        assert level(found, name)["value"] == pytest.approx(1 / 3, rel=0.05)
    assert level(found, "severe")["card_temperature"] == -32
    assert found["reduced"]["conditions"] == ["temperature"]
    assert found["reduced"]["reduced_exposure"] == pytest.approx(109_500 * 1.5, rel=0.03)
    client.force_login(engineer)
    counts = linked_cards(client, model)
    assert [counts[name] for name in ("winter", "severe", "summer", "mild")] == [81, 81, 27, 81]


def test_an_engineers_factor_replaces_the_fitted_one(two_roads, result, client, engineer):
    assert result(two_roads, "conditions")["reduced"]["reduced_exposure"] == pytest.approx(300_000)
    client.force_login(engineer)
    url = reverse("condition-factors", args=[two_roads.pk])
    chosen = {"road_class": "Paved", "season": "summer"}
    assert "one reference" in client.post(url, chosen | {"road_class:Paved": "2"}).text
    client.post(url, chosen | {"road_class:dirt": "0.5"})
    reduced = result(two_roads, "conditions")["reduced"]
    assert reduced["reduced_exposure"] == pytest.approx(200_000 + 100_000 / 0.5)
    assert reduced["reduced_mtbf"]["value"] == pytest.approx(100_000)
    client.post(url, chosen | {"reset": ""})
    assert not ConditionFactor.objects.exists()


def test_a_standards_reference_need_not_occur_in_the_fleet(fleet, result, client, engineer):
    model = fleet("M", {"A": [30_000]}, climate="arctic")
    result(model, "conditions")
    client.force_login(engineer)
    url = reverse("condition-factors", args=[model.pk])
    client.post(url, {"climate": "", "climate:arctic": "0.8", "season": "summer"})
    assert result(model, "conditions")["reduced"]["reduced_exposure"] == pytest.approx(125_000)
    assert client.get(url).context["form"]["climate"].initial == ""
    assert "Climate as in your standard" in client.get(reverse("conditions", args=[model.pk])).text


def test_factors_are_set_over_rest_all_or_nothing(two_roads, result, api):
    dirt = {"condition": "road_class", "level": "DIRT", "factor": 1, "reference": True}
    assert api.put(FACTORS, {"factors": [dirt]}).json() == {"factors": [dirt]}
    assert level(result(two_roads, "conditions"), "dirt")["reference"]
    season = {"condition": "season", "level": "winter", "factor": 0.7}
    for bad in ({"factor": 0}, {"factor": "NaN"}, {"level": "monsoon"}, {"reference": True}, dirt):
        assert api.put(FACTORS, {"factors": [dirt, season | bad]}).status_code == 400
    assert api.get(FACTORS).json() == {"factors": [dirt]}


def test_a_clerk_types_changes_and_clears_temperatures_of_their_own_depot_only(
    worked_fleet, north, north_clerk, client, result
):
    result(worked_fleet, "conditions")
    client.force_login(north_clerk)
    url = f"{reverse('temperatures')}?year=2023&depot="
    stored = MonthlyTemperature.objects.values_list("depot__code", "month__month", "temperature")
    client.post(f"{url}{north.pk}", {"1": "−21,5", "2": "-14"})
    assert set(stored.all()) == {("North", 1, -21.5), ("North", 2, -14)}
    assert read(worked_fleet.pk, "conditions").stale
    assert client.post(f"{url}{north.pk}", {"1": "-200"}).status_code == 200
    client.post(f"{url}{Depot.objects.get(code='South').pk}", {"1": "3"})
    client.post(f"{url}{north.pk}", {"1": "-20"})
    assert set(stored.all()) == {("North", 1, -20)}


def test_temperatures_import_and_stand_beside_a_cards_own(two_roads, add, tmp_path, client, clerk):
    table = tmp_path / "weather.csv"
    table.write_text("depot;month;temperature\nNorth;2021-01;-14,5\nNorth;2021-02;-9\n")
    for _again in range(2):
        call_command("import", "temperatures", table)
    assert MonthlyTemperature.objects.count() == 2
    [card] = add("failures", {"vehicle": "A", "date": date(2021, 1, 9), "temperature": -31})
    client.force_login(clerk)
    export = client.get(reverse("temperatures"), {"year": 2021, "export": "csv"})
    assert b"January 2021,-14.5,-31" in b"".join(export.streaming_content)
    tag = Template("{% load temperatures %}{% monthly_temperature card %}")
    assert "−14.5 °C" in tag.render(Context({"card": Failure.objects.get(pk=card)}))


@pytest.mark.parametrize(
    ("month", "words"), [(date(2021, 1, 2), "given twice"), (date(2150, 1, 1), "not begun")]
)
def test_daily_values_and_future_months_are_refused(month, words, add):
    add("depots", {"depot": "North"})
    rows = [(date(2021, 1, 1), -3), (month, -8)]
    with pytest.raises(Refused, match=words):
        add("temperatures", *({"depot": "North", "month": m, "temperature": t} for m, t in rows))
    assert not MonthlyTemperature.objects.exists()


def test_one_depots_token_cannot_replace_the_fleets_factors(fleet, make_api):
    fleet("M", {"A": []})
    api = make_api(depots=list(Depot.objects.all()))
    factors = [{"condition": "climate", "level": "arctic", "factor": 0.8}]
    assert api.put(FACTORS, {"factors": factors}).status_code == 403
    assert not ConditionFactor.objects.exists()
