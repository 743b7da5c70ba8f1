import pytest
from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.vehicles import Vehicle


def offered(client, what, **query):
    results = client.get(reverse(f"lookup-{what}"), query).json()["results"]
    return [result["value"] for result in results]


def hints(client, **typed):
    answer = client.get(reverse("record-hints"), {"vehicle": "V1", **typed}).json()
    for hint in answer.values():
        if isinstance(hint, dict) and hint:
            hint["text"] = hint["text"].replace("\N{NO-BREAK SPACE}", " ")
    return answer


@pytest.mark.parametrize("text", ["v2", "а 123", "A123BC", "90071"])
def test_a_vehicle_is_found_by_number_plate_or_vin(desk, text):
    Vehicle.objects.filter(code="V2").update(plate="А 123 ВС 14", vin="XTC9370090071")
    assert offered(desk, "vehicles", q=text) == ["V2"]


def test_only_the_users_own_vehicles_are_offered_or_described(desk):
    assert offered(desk, "vehicles", q="V") == ["V1", "V2"]
    assert hints(desk, vehicle="V3") == hints(desk, vehicle="V9")


def test_components_come_most_frequent_first_and_answer_to_aliases(desk, add):
    add("components", {"component": "BOOM", "name": "Boom", "models": ["Digger"]})
    Component.objects.filter(code="PUMP").update(aliases=["Помпа"])
    assert offered(desk, "components", vehicle="V1") == ["Coolant pump", "Brake chamber"]
    assert offered(desk, "components", vehicle="V1", q="пом") == ["Coolant pump"]
    assert offered(desk, "positions", vehicle="V1", component="Brake chamber") == ["L", "R"]


def test_a_name_that_two_components_share_is_offered_as_a_code(desk, add):
    add("components", {"component": "PUMP-2", "name": "Coolant pump", "models": ["Digger"]})
    assert offered(desk, "components", vehicle="V1", q="cool") == ["PUMP"]


def test_the_form_learns_the_last_reading_and_the_parts_age(desk):
    answer = hints(desk, component="BRAKE", position="L")
    assert answer["meter"] == {"text": "Last: 100,000 km, 31 Dec 2024"}
    assert answer["component"]["text"].endswith("55,000 km")
    assert answer["duplicate"] == {}


def test_a_doubtful_meter_and_a_likely_duplicate_warn_but_do_not_block(desk, card):
    typed = {"vehicle": "V1", "date": "2023-08-15", "component": "PUMP", "meter": "930000"}
    answer = hints(desk, **typed)
    assert answer["doubt"]["text"].startswith("Check the meter.")
    assert answer["duplicate"]["url"] == reverse("card", args=[card.pk])
    assert hints(desk, **typed, card=card.pk)["duplicate"] == {}
    assert desk.post(reverse("card-new"), typed).status_code == 302
