import pytest
from django.urls import reverse

from fleet.models.catalogue import Component


@pytest.fixture
def poor_south(fleet, renewals):
    for depot, later in {"North": 30_000, "East": 30_000, "South": 15_000}.items():
        lives = renewals(depot, 20, lambda usage, later=later: later if usage else 40_000)
        model = fleet("M", lives, depot=depot)
    return model


def test_a_depot_that_halves_lives_is_named_in_the_report_the_pages_and_rest(
    poor_south, result, client, manager, api
):
    [pump] = result(poor_south, "report")["components"]
    quality = {row["depot"]: row for row in pump["repair_quality"]}
    assert quality["South"]["upper"] < 0.8 < 1 < quality["North"]["value"]

    result(poor_south, "repair_quality")
    answer = api.get("/api/v1/models/M/repair-quality/").json()
    verdicts = {row["depot"]: row["verdict"] for row in answer["depots"]}
    assert verdicts == {"North": "usual", "East": "usual", "South": "poor"}
    assert answer["components"][0]["first_lives"]["differ"] is False

    client.force_login(manager)
    page = reverse("repair-quality", args=[poor_south.pk])
    for url in (page, reverse("repair-quality-component", args=[poor_south.pk, pump["id"]])):
        assert "Parts fitted at <strong>South</strong> last only" in client.get(url).text
    export = b"".join(client.get(page, {"export": "csv"}).streaming_content).decode()
    assert "Repairs last less" in export


def test_thin_records_give_reasons_and_blame_no_one(worked_fleet, result, client, manager):
    for part in result(worked_fleet, "report")["components"]:
        assert part["repair_quality"] == []
        assert part["repair_quality_reason"]
    assert result(worked_fleet, "repair_quality")["depots"] == []
    client.force_login(manager)
    page = client.get(reverse("repair-quality", args=[worked_fleet.pk]))
    assert "Depots cannot be compared yet" in page.text
    for part in Component.objects.all():
        url = reverse("repair-quality-component", args=[worked_fleet.pk, part.pk])
        assert client.get(url).status_code == 200


@pytest.mark.parametrize("vehicles", [{}, {"A": []}, {"A": [500]}])
def test_a_model_with_next_to_no_records_has_honest_pages_and_valid_json(
    vehicles, add, fleet, result, client, engineer, api
):
    add("models", {"model": "M", "warranty_usage": 50_000, "warranty_months": 12})
    model = fleet("M", vehicles, road_class="paved")
    client.force_login(engineer)
    for job in ("repair_quality", "conditions", "warranty"):
        name = job.replace("_", "-")
        assert "No result yet" in client.get(reverse(name, args=[model.pk])).text
        result(model, job)
        assert "No result yet" not in client.get(reverse(name, args=[model.pk])).text
        assert api.get(f"/api/v1/models/M/{name}/").json()["stale"] is False
    assert result(model, "studies")["studies"] == {}
    for name in ("condition-factors", "study-new", "measure-new"):
        assert client.get(reverse(name, args=[model.pk])).status_code == 200
