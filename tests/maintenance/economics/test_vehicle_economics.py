import pandas as pd
import pytest
from django.urls import reverse

from fleet.models.catalogue import VehicleModel
from fleet.models.vehicles import Vehicle
from fleet.ui import formats
from maintenance.economics.spending import in_year
from maintenance.plan.outlook import Outlook

YEAR = 365.25


@pytest.fixture
def aged(add, ago):
    """Three vehicles of each of the ages 1, 6 and 11, with the worked example's running costs."""
    ages = {f"VAN-{age}-{i}": age for age in (1, 6, 11) for i in range(3)}
    for code, age in ages.items():
        born = ago(age * YEAR)
        new = {"model": "V", "depot": "North", "unit": "d", "observed_from": 0}
        add("vehicles", {"vehicle": code, "in_service_on": born.date(), **new})
        quarters = [(q / 4 - 0.01, 1000 + 500 * ((q - 1) // 4)) for q in range(1, 4 * age + 1)]
        cards = ({"date": ago((age - at) * YEAR), "cost": cost} for at, cost in quarters)
        add("failures", *({"vehicle": code, **card} for card in cards))
    return VehicleModel.objects.get(code="V")


def test_the_worked_fleet_is_replaced_at_seven_years(aged, compute, api, client, manager):
    client.force_login(manager)
    compute("economics")
    assert "Enter the price of a new vehicle of model V" in client.get(reverse("decisions")).text
    form = {"price": "100000", "resale_loss": "0.2", "version": aged.version}
    assert client.post(reverse("model-price", args=[aged.pk]), form).status_code == 302
    compute("economics")
    life = api.get("/api/v1/models/V/report/").json()["economic_life"]
    assert (life["years"], life["cost_per_year"]) == (7, pytest.approx(21_290, rel=0.01))
    found = api.get("/api/v1/models/V/economics/").json()
    assert found["economic_life"]["cost_per_year"] == life["cost_per_year"]
    old = found["vehicles"][0]
    assert (old["spend_year"], old["spend_life"], old["rank"]) == (24_000, 154_000, 1)
    assert old["trend"] == pytest.approx(24 / 22 - 1)
    # Its twelfth year: 26,000 to run, and a fifth of 100,000 · 0.8¹¹.
    assert old["keep_cost"] == pytest.approx(26_000 + 1718, rel=0.03)
    assert [year["vehicles"] for year in found["capital"]] == [3, 3, 0, 0, 0]
    rows = [r for r in api.get("/api/v1/decisions/").json()["results"] if r["vehicle"]]
    assert sorted(row["vehicle"] for row in rows) == [f"VAN-11-{i}" for i in range(3)]

    own = reverse("vehicle", args=[Vehicle.objects.get(code=old["vehicle"]).pk])
    lists = [reverse("vehicles"), reverse("economics", args=[aged.pk])]
    for url in (own, reverse("decisions"), *lists):
        assert formats.money(24_000) in client.get(url).text, url
    for url in (own, reverse("decisions")):
        assert formats.rough_money(old["keep_cost"] - old["new_cost"]) in client.get(url).text


def test_without_costs_it_says_so(trucks, add, ago, compute, api):
    add("models", {"model": "M", "price": 50_000})
    add("failures", {"vehicle": "TRUCK-A", "date": ago(5)})
    compute()
    life = api.get("/api/v1/models/M/report/").json()["economic_life"]
    assert life["years"] is None
    assert "no cost" in life["reason"]


def test_the_workshops_figures(trucks, add, ago, compute, api, client, manager):
    add("models", {"model": "M", "warranty_usage": 30_000})
    add("service-levels", {"model": "M", "level": "A", "period": 10_000})
    # After 10,000, 10,500 and 13,000 km.
    done = [{"date": ago(days), "type": "service"} for days in (350, 250, 145, 15)]
    add("actions", *({"vehicle": "TRUCK-A", **service} for service in done))
    cards = [(300, 70, False), (200, 500, True), (20, 900, False)]
    add(
        "failures",
        *(
            {"vehicle": "TRUCK-A", "date": ago(d), "meter": 100 * (360 - d)}
            | {"cost": cost, "warranty": claimed}
            for d, cost, claimed in cards
        ),
    )
    compute("economics")
    assert api.get("/api/v1/models/M/economics/").json()["work"] == {
        **{"services": 3, "on_time": 2, "planned": 4, "unplanned": 3},
        **{"covered": 2, "unclaimed": 1, "unclaimed_cost": 70},
    }
    [claim] = [
        r for r in api.get("/api/v1/decisions/").json()["results"] if r["kind"] == "warranty"
    ]
    client.force_login(manager)
    assert [card.cost for card in client.get(claim["url"]).context["table"].rows] == [70]
    assert claim["worth"]["value"] == 70


def test_a_stray_date_past_the_end_is_in_no_year(north):
    work = pd.DataFrame({"time": [1400, 1000.5, 700, 600], "depot": north.pk})
    outlook = Outlook(1000, pd.DataFrame())
    years = [in_year(work, outlook, ago)["time"].tolist() for ago in (0, 1)]
    assert years == [[1000.5, 700], [600]]
