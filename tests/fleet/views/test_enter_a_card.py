from datetime import UTC, datetime

import pytest
from django.urls import reverse

from fleet.models.depots import Depot
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle

TOKEN = "0123456789abcdef" * 2
ORDINARY = {"vehicle": "V1", "date": "2025-01-15 08:30", "token": TOKEN}


def post(client, **values):
    return client.post(
        reverse("card-new"), ORDINARY | values, headers={"Accept": "application/json"}
    )


def entered():
    return Failure.objects.filter(source="form").order_by("pk")


def test_a_vehicle_and_a_date_make_a_card_in_the_depots_time(desk):
    Depot.objects.filter(code="North").update(time_zone="Asia/Yakutsk")
    response = desk.post(reverse("card-new"), ORDINARY)
    card = entered().get()
    assert response.url == reverse("card", args=[card.pk])
    assert card.date == datetime(2025, 1, 14, 23, 30, tzinfo=UTC)
    assert (card.kind, card.remedy, card.meter, card.open) == ("failure", "replaced", None, False)
    assert card.author == "north-clerk"


def test_a_full_card_is_stored_as_typed_in_russian(desk, north_clerk, card):
    north_clerk.language = "ru"
    north_clerk.save()
    typed = {
        "date": "15.01.2025 08:30",
        "meter": "102 500",
        "component": "brake chamber",
        "position": "l",
        "mode": "утечка",
        "kind": "breakage",
        "cause": "operation",
        "primary": card.pk,
        "remedy": "repaired",
        "find_hours": "0,5",
        "fix_hours": "1,5",
        "extra_labour_hours": "2",
        "temperature": "−31",
        "load": "1,2",
        "warranty": "on",
        "parts-TOTAL_FORMS": 2,
        "parts-1-name": "Мембрана",
        "parts-1-supplier": "Рубин",
        "parts-1-cost": "1 250,5",
    }
    assert post(desk, **typed).status_code == 200
    new = entered().get()
    assert (new.meter, new.component.code, new.position) == (102_500, "BRAKE", "L")
    assert (new.find_hours, new.fix_hours, new.temperature, new.load) == (0.5, 1.5, -31, 1.2)
    assert (new.primary, new.secondary, new.warranty) == (card, True, True)
    assert new.parts == [{"name": "Мембрана", "supplier": "Рубин", "cost": 1250.5}]
    page = desk.get(reverse("card", args=[new.pk])).text
    assert "15.01.2025 08:30" in page
    assert "Рубин" in page


@pytest.mark.parametrize(
    ("field", "text", "says"),
    [
        ("vehicle", "V9", "no vehicle"),
        ("vehicle", "V3", "no vehicle"),
        ("date", "2099-01-01", "future"),
        ("date", "", "required"),
        ("meter", "-5", "0"),
        ("fix_hours", "a while", "number"),
        ("component", "flux capacitor", "no component"),
        ("restored_at", "2025-01-14 10:00", "before it stopped"),
    ],
)
def test_a_bad_value_is_named_and_nothing_is_stored(desk, field, text, says):
    response = post(desk, **{field: text})
    assert response.status_code == 422
    assert list(response.json()["errors"]) == [field]
    assert says in response.json()["errors"][field][0]
    assert not entered()


def test_an_unknown_component_comes_with_a_way_on(desk):
    refusal, advice = post(desk, component="gizmo").json()["errors"]["component"]
    assert refusal == "There is no component “gizmo”."
    assert "leave this empty" in advice


def test_a_refused_form_comes_back_with_all_that_was_typed(desk):
    typed = {"vehicle": "V9", "notes": "smoke", "parts-TOTAL_FORMS": 1, "parts-0-name": "seal"}
    page = desk.post(reverse("card-new"), ORDINARY | typed).text
    assert all(text in page for text in ('value="V9"', "smoke", 'value="seal"', TOKEN))


def test_a_card_sent_twice_is_stored_once(desk, picture):
    answers = [post(desk, photos=[picture()]).json() for _ in range(2)]
    assert answers[0] == answers[1]
    assert entered().get().photos.count() == 1


def test_a_stored_card_is_acknowledged_even_if_it_would_be_refused_by_now(desk):
    first = post(desk).json()
    Vehicle.objects.filter(code="V1").update(code="V100", key="v100")
    assert post(desk).json()["url"] == first["url"]


def test_a_used_form_with_other_values_asks_before_it_adds_a_card(desk, as_shown):
    post(desk)
    again = desk.post(reverse("card-new"), ORDINARY | {"vehicle": "V2"})
    assert "saved before" in again.text
    assert entered().count() == 1
    desk.post(reverse("card-new"), as_shown(again))
    assert [card.vehicle.code for card in entered()] == ["V1", "V2"]


def test_an_untouched_date_is_the_moment_of_writing_not_of_sending(desk):
    post(desk, clock="2025-01-20T05:07:44.000Z")
    assert entered().get().date == datetime(2025, 1, 20, 5, 7, tzinfo=UTC)


def test_components_of_one_stop_share_it_but_not_the_cost(desk):
    others = {"others-TOTAL_FORMS": 1, "others-0-component": "BRAKE", "others-0-position": "R"}
    post(desk, component="PUMP", meter="101000", cost="900", open="on", **others)
    pump, brake = entered()
    assert pump.stop == brake.stop != ""
    assert (brake.meter, brake.open, brake.position) == (101_000, True, "R")
    assert (pump.cost, brake.cost) == (900, None)


def test_one_bad_component_refuses_the_whole_stop(desk):
    response = post(desk, component="PUMP", **{"others-TOTAL_FORMS": 1, "others-0-component": "?"})
    assert "Row 1" in response.json()["errors"]["others"][0]
    assert not entered()


def test_a_component_joins_the_stop_of_an_earlier_card(desk, card, as_shown):
    form = as_shown(desk.get(reverse("card-new"), {"same_stop": card.pk}))
    desk.post(reverse("card-new"), form | {"component": "BRAKE", "position": "R"})
    card.refresh_from_db()
    new = entered().get()
    assert (new.stop, new.date, new.meter) == (card.stop, card.date, 30_000)
    assert new.stop


def test_closing_a_repair_closes_every_card_of_its_stop(desk, as_shown):
    post(
        desk,
        component="PUMP",
        open="on",
        **{"others-TOTAL_FORMS": 1, "others-0-component": "BRAKE"},
    )
    assert desk.get(reverse("home")).context["in_repair"] == 1
    url = reverse("card-close", args=[entered().first().pk])
    desk.post(url, as_shown(desk.get(url)) | {"restored_at": "2025-01-16 12:00", "fix_hours": "3"})
    back = datetime(2025, 1, 16, 12, tzinfo=UTC)
    assert list(entered().values_list("open", "restored_at", "fix_hours")) == [
        (False, back, 3),
        (False, back, None),
    ]
    assert desk.get(reverse("home")).context["in_repair"] == 0
