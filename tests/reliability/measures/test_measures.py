from datetime import date

import pytest
from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.depots import Depot
from fleet.models.records import Failure
from fleet.writes.base import Refused
from reliability.models.measures import Measure

# The day on which the vehicles reach 40,000 km.
SEAL = {"name": "Seal", "model": "M", "component": "pump", "started_on": date(2021, 2, 4)}


def test_a_measure_that_doubles_life_is_registered_and_shown_to_have_paid(
    fleet, renewals, result, client, engineer, api
):
    model = fleet("M", renewals("A", 30, lambda usage: 20_000 if usage >= 40_000 else 10_000))
    client.force_login(engineer)
    form = SEAL | {"component": Component.objects.get().pk, "kind": "modification", "cost": "5000"}
    page = client.post(reverse("measure-new", args=[model.pk]), form).url
    result(model, "measures")
    [found] = api.get("/api/v1/models/M/measures/").json()["measures"]
    assert found["life_ratio"]["lower"] < 2 < found["life_ratio"]["upper"]
    # About 55,000 km are left to each vehicle, at mean lives of 8,930 and 17,860 km.
    avoided = found["failures_avoided"]["value"]
    assert avoided == pytest.approx(30 * 55_000 * (1 / 8930 - 1 / 17_860), rel=0.15)
    assert found["economic_effect"]["value"] == pytest.approx(avoided * 500 - 5000)
    assert "It worked: the part now lasts" in client.get(page).text
    assert "<strong>1 of 1</strong>" in client.get(reverse("measures")).text
    for text, count in ((form["name"][1:].upper(), 1), ("no such", 0)):
        assert len(client.get(reverse("measures"), {"q": text}).context["table"].rows) == count

    again = client.post(reverse("measure-new", args=[model.pk]), form | {"cost": "1"})
    assert "already has a measure of that name" in again.text
    measure = Measure.objects.get()
    client.post(reverse("measure-edit", args=[measure.pk]), form | {"cost_per_failure": "10"})
    assert result(model, "measures", measure.pk)["economic_effect"]["value"] < 0
    assert "not yet paid for itself" in client.get(page).text
    client.post(reverse("measure-delete", args=[measure.pk]))
    assert result(model, "measures") == {}


@pytest.mark.parametrize(
    ("scope", "failed", "running"),
    [({}, 3, 3), ({"supplier": "ACME"}, 1, 0), ({"only_modified": True}, 1, 1)],
)
def test_only_the_parts_that_a_measure_reached_count_as_after(
    scope, failed, running, fleet, add, result
):
    early = [10_000, 21_000, 33_000]
    model = fleet(
        "M", {"A": [*early, 40_000, 80_000], "B": [*early, 50_000, 70_000], "C": [*early, 90_000]}
    )
    Failure.objects.filter(meter=50_000).update(supplier="Acme")
    modified = {"type": "modification", "component": "pump", "meter": 60_000}
    add("actions", {"vehicle": "C", "date": date(2021, 8, 23), **modified})
    [pk] = add("measures", SEAL | scope)
    after = result(model, "measures", pk)["after"]
    assert (after["failures"], after["suspensions"]) == (failed, running)


def test_a_measure_with_nothing_after_it_says_why(fleet, add, result, client, clerk):
    model = fleet("M", {"A": [10_000]})
    [pk] = add("measures", SEAL)
    result(model, "measures")
    client.force_login(clerk)
    assert "No part fitted since the measure" in client.get(reverse("measure", args=[pk])).text
    assert client.post(reverse("measure-delete", args=[pk])).status_code == 403


def test_a_measure_needs_a_component_that_the_model_carries(fleet, add):
    fleet("M", {"A": []})
    fleet("N", {"B": []}, component="belt")
    with pytest.raises(Refused, match="does not carry"):
        add("measures", SEAL | {"component": "belt"})


def test_an_engineer_cannot_change_another_depots_measure(fleet, add, client, make_user):
    fleet("M", {"A": []})
    fleet("M", {"B": []}, depot="South")
    [pk] = add("measures", SEAL | {"depot": "South"})
    client.force_login(make_user("northerner", "engineer", Depot.objects.get(code="North")))
    for name in ("measure-edit", "measure-delete"):
        assert client.post(reverse(name, args=[pk])).status_code == 403
