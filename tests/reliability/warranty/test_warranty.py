import pytest
from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.depots import Depot
from fleet.writes.tree import keep_models
from reliability.engine import bring_up_to_date, read
from reliability.warranty import job as warranty

MILE = 1.609344


@pytest.fixture
def family(add, fleet):
    """Three models with one pump. Their warranties end at 50,000 km, 36,600 miles and never."""
    add(
        "models",
        {"model": "KM", "warranty_usage": 50_000, "warranty_months": 36},
        {"model": "MI", "unit": "mi", "warranty_usage": 90_000, "warranty_months": 12},
        {"model": "HOURS", "unit": "h", "warranty_usage": 1000},
    )
    add("components", {"component": "pump", "models": ["HOURS"]})
    fleet("MI", {"FAR-1": [5000, 9000, 20_000, 40_000]}, unit="mi", depot="South")
    fleet("NONE", {"N1": [1000]})
    return fleet("KM", {"K1": [10_000, 50_000, 50_100], "K2": []})


def test_claims_are_pooled_within_each_models_limit_and_miles_are_converted(family, result):
    found = result(family, "warranty")
    [pump] = found["components"]
    exposure = 2 * 50_000 + 36_600 * MILE
    assert (pump["failures"], pump["exposure"]) == (5, pytest.approx(exposure))
    assert pump["mtbf"]["value"] == pytest.approx(exposure / 5)
    assert sum(band["failures"] for band in pump["flow"]) == 5
    assert pump["jackknife"]["influential"][0]["without"] == pytest.approx(100_000 / 2)
    reasons = {row["model"]: row["reason"] for row in found["models"] if row["reason"]}
    assert reasons == {"NONE": warranty.NO_LIMIT, "HOURS": warranty.OTHER_UNIT}


def test_a_new_model_with_no_vehicles_borrows_from_its_analogs(family, add, fleet, result):
    add("models", {"model": "NEW"})
    model = fleet("NEW", {})
    assert result(model, "warranty")["limiting"]["components"] == ["pump"]


def test_a_claim_on_an_analog_and_the_loss_of_an_analog_reach_this_model(family, add):
    bring_up_to_date(jobs=["warranty"])
    add(
        "failures", {"vehicle": "FAR-1", "date": "2020-11-01", "meter": 30_500, "component": "pump"}
    )
    bring_up_to_date(jobs=["warranty"])
    assert read(family.pk, "warranty").data["components"][0]["failures"] == 6
    pump = Component.objects.get()
    keep_models(component=pump, codes=["KM", "MI", "NONE"], actor=None)
    bring_up_to_date(jobs=["warranty"])
    listed = {row["model"] for row in read(family.pk, "warranty").data["models"]}
    assert listed == {"KM", "MI", "NONE"}


def test_another_depots_influential_vehicle_is_not_named(
    family, result, client, make_user, make_api
):
    [pump] = result(family, "warranty")["components"]
    north = Depot.objects.get(code="North")
    url = reverse("warranty-component", args=[family.pk, pump["id"]])
    client.force_login(make_user("everywhere", "clerk"))
    assert "FAR-1" in client.get(url).text
    client.force_login(make_user("northerner", "clerk", north))
    for answer in (client.get(url), make_api(depots=[north]).get("/api/v1/models/KM/warranty/")):
        assert "K2" in answer.text
        assert "FAR-1" not in answer.text


def test_one_click_sizes_a_confirming_study_of_the_limiting_parts(family, result, client, engineer):
    result(family, "warranty")
    result(family, "studies")
    client.force_login(engineer)
    link = client.get(reverse("warranty", args=[family.pk])).context["plan_url"]
    planner = client.get(link).context
    assert [part.code for part in planner["form"].cleaned_data["components"]] == ["pump"]
    assert planner["sizing"].years == pytest.approx(194 * 31_800 / (22 * 36_500))
