from datetime import date

import pytest
import segno
from django.urls import reverse

from fleet.models.depots import Depot
from fleet.models.records import Action, Reading
from fleet.models.vehicles import Vehicle
from fleet.usage.vehicle import vehicle_usage


@pytest.fixture
def v1(worked_fleet):
    return Vehicle.objects.get(code="V1")


def test_a_link_fills_in_an_action(desk, v1, card, as_shown):
    asked = {"vehicle": v1.pk, "component": card.component_id, "type": "replacement"}
    desk.post(reverse("action-new"), as_shown(desk.get(reverse("action-new"), asked)))
    action = Action.objects.get(source="form")
    assert (action.vehicle, action.component, action.type) == (v1, card.component, "replacement")


def test_usage_runs_on_across_a_replaced_meter(desk, v1):
    swap = {"vehicle": "V1", "date": "2025-01-20", "meter": "104 000", "new_meter": "0"}
    desk.post(reverse("meter-replacement"), swap)
    desk.post(reverse("reading-new"), {"vehicle": "V1", "date": "2025-02-20", "meter": "5000"})
    assert vehicle_usage(v1).usage == 109_000


def test_a_transferred_vehicle_leaves_but_its_old_cards_stay(desk, v1, card):
    moved = {"vehicle": "V1", "date": "2025-02-01", "depot": "South"}
    assert desk.post(reverse("transfer-new"), moved, follow=True).status_code == 200
    vehicle_page = reverse("vehicle", args=[v1.pk])
    assert desk.get(vehicle_page).status_code == 404
    page = desk.get(reverse("card", args=[card.pk]))
    assert page.status_code == 200
    assert vehicle_page not in page.text


def test_a_vehicle_is_retired_and_brought_back(desk, v1, as_shown):
    url = reverse("vehicle-retire", args=[v1.pk])
    for typed, stored in (("01.03.2025", date(2025, 3, 1)), ("", None)):
        desk.post(url, as_shown(desk.get(url)) | {"retired_on": typed})
        v1.refresh_from_db()
        assert v1.retired_on == stored


def test_a_depots_readings_are_stored_together_or_not_at_all(desk, as_shown):
    url = reverse("reading-grid")
    grid = desk.get(url)
    rows = {vehicle.code: field.name for vehicle, field in grid.context["form"].rows()}
    assert list(rows) == ["V1", "V2"]
    typed = {"date": "2025-01-31", rows["V1"]: "103 000"}

    refused = desk.post(url, typed | {rows["V2"]: "8o000"})
    assert list(refused.context["form"].errors) == [rows["V2"]]
    assert not Reading.objects.filter(source="form")

    foreign = f"meter-{Vehicle.objects.get(code='V3').pk}"
    for _twice in range(2):
        page = desk.post(url, typed | {rows["V2"]: "7 900", foreign: "1"}, follow=True)
    stored = Reading.objects.filter(source="form").order_by("pk")
    assert list(stored.values_list("vehicle__code", "meter")) == [("V1", 103_000), ("V2", 7900)]
    assert page.status_code == 200


def test_a_reading_below_the_last_is_pointed_out(desk, v1):
    typed = {"date": "2025-01-31", f"meter-{v1.pk}": "10300"}
    assert (
        "Lower than the last reading: V1"
        in desk.post(reverse("reading-grid"), typed, follow=True).text
    )


def test_the_grid_shows_the_latest_meter_value_of_any_record(desk, add):
    add("failures", {"vehicle": "V1", "date": "2025-01-10", "meter": 101_000})
    add("actions", {"vehicle": "V2", "date": "2025-01-10", "type": "service"})
    rows = desk.get(reverse("reading-grid")).context["table"].rows
    assert [(row.code, row.last_meter) for row in rows][:2] == [("V1", 101_000), ("V2", 80_000)]


def test_a_vehicles_page_shows_its_history_and_the_ages_of_its_parts(desk, v1):
    page = desk.get(reverse("vehicle", args=[v1.pk])).context
    assert [event.external_id for event in page["events"].page.rows] == ["A1", "F2", "F1"]
    ages = {(row["part"].code, row["position"]): row["age"] for row in page["parts"].page.rows}
    assert ages == {("PUMP", ""): 30_000, ("BRAKE", "L"): 55_000, ("BRAKE", "R"): 100_000}
    assert (page["exposure"], page["failures"]) == (100_000, 2)


def test_an_empty_installation_is_set_up_through_the_forms(client, administrator):
    client.force_login(administrator)
    assert "Add a depot first" in client.get(reverse("vehicle-new")).text
    client.post(reverse("depot-new"), {"depot": "Port", "time_zone": "Europe/Riga"})
    client.post(reverse("model-new"), {"model": "EX", "unit": "h", "normative_life": "20 000"})
    vehicle = {"vehicle": "0271", "model": "EX", "depot": "Port"}
    page = client.post(reverse("vehicle-new"), vehicle, follow=True)
    assert "Vehicle 0271" in page.text
    assert "It has no meter value yet" in page.text
    assert reverse("model-tree", args=[Vehicle.objects.get().model_id]) in page.text
    assert Vehicle.objects.get().unit == "h"
    assert Depot.objects.get().time_zone == "Europe/Riga"
    twin = client.post(reverse("vehicle-new"), vehicle | {"plate": "X"})
    assert twin.context["form"].errors == {"vehicle": ["This code is in use."]}


def test_a_label_opens_the_form_for_its_vehicle(desk, monkeypatch):
    encoded, make = [], segno.make_qr
    monkeypatch.setattr(segno, "make_qr", lambda url, **kw: encoded.append(url) or make(url, **kw))
    assert desk.get(reverse("vehicle-labels")).text.count("<svg") == 2
    assert [desk.get(url).context["form"]["vehicle"].value() for url in encoded] == ["V1", "V2"]


def test_old_names_of_time_zones_are_offered_only_where_in_use(add, client, administrator):
    [depot] = add("depots", {"depot": "Port", "time_zone": "W-SU"})
    client.force_login(administrator)
    offered = dict(client.get(reverse("depot-new")).context["form"].fields["time_zone"].choices)
    assert {"UTC", "Europe/Moscow", "America/New_York"} <= set(offered)
    assert not {"W-SU", "Etc/GMT+3"} & set(offered)
    assert '<option value="W-SU" selected>' in client.get(reverse("depot-edit", args=[depot])).text
