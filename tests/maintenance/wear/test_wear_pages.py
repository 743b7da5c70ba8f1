import pytest
from django.urls import reverse

from fleet.models.catalogue import Parameter
from fleet.models.depots import Depot
from fleet.models.records import Measurement
from fleet.models.vehicles import Vehicle
from maintenance.wear.writes import set_wear_rule
from reliability.engine import bring_up_to_date, read


def part_url(linings, code):
    return reverse("condition-part", args=[Vehicle.objects.get(code=code).pk, linings.parameter])


def test_a_clerk_enters_a_measurement_and_sees_the_parts_life(linings, client, clerk):
    linings.measure({0: 20, 10: 18, 20: 15})
    client.force_login(clerk)
    form = linings.at(30, parameter=linings.parameter, value="13", token="a" * 32)
    for _twice in range(2):
        saved = client.post(reverse("measurement-new"), form)
    assert Measurement.objects.count() == 4
    bring_up_to_date(jobs=["condition"])
    page = client.get(saved.url).text
    assert "21,400" in page
    assert "Drift toward the limit" in page


def test_a_measurement_of_one_of_several_positions_must_name_it(linings, client, clerk):
    client.force_login(clerk)
    form = linings.at(30, parameter=linings.parameter, value="13", position="")
    assert "Say which one was measured: L, R." in client.post(reverse("measurement-new"), form).text
    assert not Measurement.objects.exists()


def test_an_engineer_sets_the_limit_the_trend_and_the_risk(worked, client, engineer, manager):
    url = reverse("parameter-edit", args=[worked.parameter])
    form = {"component": "LINING", "parameter": "depth", "initial": 20, "limit": 10, "unit": "mm"}
    form |= {"method": "least_squares", "risk": 2, "warning_zone": 30}
    client.force_login(manager)
    assert client.post(url, form).status_code == 403
    client.force_login(engineer)
    assert "must differ" in client.post(url, form | {"limit": 20}).text
    client.post(url, form)
    bring_up_to_date(jobs=["condition"])
    [part] = read(worked.model.pk, "condition").data["parts"]
    assert part["residual"]["value"] == pytest.approx(3 / 0.24e-3)
    assert Parameter.objects.get().wear_rule.risk == 0.02


def test_another_depots_parts_are_nowhere_to_be_seen(worked, client, make_user, make_api):
    worked.measure({30: 7}, vehicle="S1")
    bring_up_to_date(jobs=["condition"])
    north = Depot.objects.get(code="North")
    client.force_login(make_user("north", "clerk", north))
    api, model = make_api(depots=[north]), worked.model.pk
    for answer in (
        client.get(reverse("condition", args=[model])),
        client.get(reverse("condition", args=[model]), {"export": "csv"}),
        client.get(reverse("condition-parameter", args=[model, worked.parameter])),
        client.get(reverse("measurements")),
        api.get("/api/v1/models/M/condition/"),
    ):
        text = answer.getvalue().decode()
        assert "N1" in text
        assert not any(code in text for code in (">S1<", '"S1"', "S1,"))
    assert client.get(part_url(worked, "S1")).status_code == 404
    assert api.get("/api/v1/vehicles/S1/condition/").status_code == 404


def test_the_page_opens_with_what_to_replace(worked, client, manager):
    worked.measure({30: 7}, vehicle="S1")
    bring_up_to_date(jobs=["condition"])
    client.force_login(manager)
    page = client.get(reverse("condition", args=[worked.model.pk])).text
    assert "Of 2 measured parts, replace <strong>1</strong> now" in page
    assert "Replace it now" in client.get(part_url(worked, "S1")).text


def test_wear_that_speeds_up_is_warned_of_until_the_power_law_is_chosen(linings, client, manager):
    for number in range(7):
        vehicle = {"vehicle": f"P{number}", "model": "M", "depot": "North", "observed_from": 0}
        linings.add("vehicles", vehicle)
        linings.measure({0: 20, 10: 19, 20: 16, 30: 11}, vehicle=f"P{number}")
    client.force_login(manager)
    for method, warned in (("mean_slope", True), ("power", False)):
        set_wear_rule(parameter=Parameter.objects.get(), values={"method": method})
        bring_up_to_date(jobs=["condition"])
        assert ("this wear speeds up" in client.get(part_url(linings, "P0")).text) is warned


def test_a_part_says_that_its_predecessors_measurements_are_not_used(linings, client, manager):
    linings.measure({0: 20, 10: 18})
    client.force_login(manager)
    bring_up_to_date(jobs=["condition"])
    assert "behind the projection" not in client.get(part_url(linings, "N1")).text
    linings.add("actions", linings.at(20, type="replacement"))
    linings.measure({30: 18})
    bring_up_to_date(jobs=["condition"])
    assert "behind the projection: 1 of 3." in client.get(part_url(linings, "N1")).text
