import pytest
from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.queries import search


@pytest.fixture
def find(client, north_clerk):
    """As a clerk of North, which has V1 and V2."""
    client.force_login(north_clerk)
    return lambda text: client.get(reverse("search"), {"q": text}).context


def numbers(found):
    return [card.external_id for card, *_ in found["cards"]]


@pytest.mark.parametrize("typed", ["А123ВС", "a123bc", "A 123-Вc", "123b"])
@pytest.mark.parametrize("field", ["code", "plate", "vin"])
def test_a_vehicle_is_found_in_either_alphabet_or_a_mix(find, field, typed):
    Vehicle.objects.filter(code="V1").update(**{field: "А123BС"})
    assert [getattr(vehicle, field) for vehicle in find(typed)["vehicles"]] == ["А123BС"]


def test_a_component_leads_to_its_page_of_each_model(find, client, worked_fleet):
    Component.objects.filter(code="PUMP").update(name="Насос")
    pump = Component.objects.get(code="PUMP")
    assert [part for part, _ in find("HACOC")["components"]] == [pump]
    page = client.get(reverse("search"), {"q": "HACOC"}).text
    assert reverse("component", args=[worked_fleet.pk, pump.pk]) in page


def test_a_card_is_found_by_its_numbers_and_by_its_words_in_any_order(find):
    Failure.objects.filter(external_id="F1").update(symptom="Течёт сальник", external_id="ТР-77")
    card = Failure.objects.get(external_id="ТР-77")
    for typed in ("tp-77", f"#{card.pk}", "caльник течет", "v1 сальник"):
        assert numbers(find(typed)) == ["ТР-77"], typed
    assert numbers(find("v2 сальник")) == []


def test_an_old_card_is_found_by_its_number_and_in_the_list_by_its_words(find, client, monkeypatch):
    monkeypatch.setattr(search, "LATEST_CARDS", 0)
    oldest = Failure.objects.filter(depot__code="North").earliest("date")
    Failure.objects.filter(pk=oldest.pk).update(symptom="скрип")
    assert numbers(find("скрип")) == []
    assert numbers(find(oldest.external_id)) == [oldest.external_id]
    assert client.get(reverse("cards"), {"q": "ckpип"}).context["table"].page.rows == [oldest]


def test_nothing_of_another_depot_is_found(find):
    theirs = Failure.objects.filter(depot__code="South").first()
    Failure.objects.filter(pk=theirs.pk).update(symptom="smoke")
    for typed in (theirs.vehicle.code, theirs.external_id, f"#{theirs.pk}", "smoke"):
        found = find(typed)
        assert (found["vehicles"], found["cards"]) == ([], []), typed


@pytest.mark.parametrize("typed", ["(", "[", "\\", ".*", "%", "9" * 40, "İß\0"])
def test_signs_are_looked_for_as_they_are(find, typed):
    found = find(typed)
    assert (found["vehicles"], found["cards"]) == ([], [])
