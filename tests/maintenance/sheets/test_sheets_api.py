import pytest

from maintenance.models.sheets import Sheet

WASH = {"section": "service", "name": "Wash", "work_class": "cleaning", "main_hours": 1}


def test_a_sheet_that_is_read_can_be_put_under_another_code_and_compared(base, api):
    body = api.get("/api/v1/sheets/base/").json() | {"parameter_value": 40}
    assert [api.put("/api/v1/sheets/A/1/", body).status_code for _ in range(2)] == [201, 200]
    assert [row["sheet"] for row in api.get("/api/v1/sheets/").json()["results"]] == ["A/1", "BASE"]
    figures = api.get("/api/v1/sheets/A/1/indicators/").json()
    assert figures["indicators"][0]["value"] == pytest.approx(0.006)
    assert figures["parts"][0]["choice"]["verdict"] == "repair"
    first = api.get("/api/v1/sheets/A/1/comparison/?base=BASE").json()["indicators"][0]
    assert (first["ratio"], first["verdict"]) == (pytest.approx(0.5), "better")
    assert api.delete("/api/v1/sheets/A/1/").status_code == 204
    assert Sheet.objects.get() == base


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"lines": [WASH | {"period": 9}, WASH | {"period": 0}]}, "lines.1.period"),
        ({"lines": [WASH]}, "lines.0.period"),
        ({"lines": [WASH | {"period": 9, "extra_hours": 2}]}, "lines.0.extra_hours"),
        ({"lines": [WASH | {"period": "nan"}]}, "lines.0.period"),
        ({"lines": [], "model": "NONE"}, "model"),
        ({}, "lines"),
    ],
)
def test_a_bad_sheet_names_its_field_and_stores_nothing(api, body, field):
    response = api.put("/api/v1/sheets/N/", body)
    assert response.status_code == 400
    assert [error["field"] for error in response.json()["errors"]] == [field]
    assert not Sheet.objects.exists()


def test_a_depots_token_reads_sheets_but_does_not_change_them(base, north, make_api):
    api = make_api(depots=[north])
    assert api.get("/api/v1/sheets/BASE/").status_code == 200
    assert api.put("/api/v1/sheets/BASE/", {"lines": []}).status_code == 403
    assert api.delete("/api/v1/sheets/BASE/").status_code == 403


def test_a_design_with_no_vehicles_has_the_worked_budget(base, api):
    budget = api.get("/api/v1/sheets/BASE/availability-budget/?required=0.98").json()
    assert budget["availability"] == pytest.approx(0.97656, abs=5e-6)
    allowed = {row["name"]: row["allowed_hours"] for row in budget["components"]}
    assert allowed == pytest.approx({"Engine": 3.401, "Axle": 6.803, "Frame": 13.605}, abs=5e-4)


def test_repair_or_buy_with_and_without_a_new_part(api):
    url = "/api/v1/repair-or-buy/?repair_cost=100"
    assert api.get(f"{url}&price=300").json()["economy"] == 0.75
    assert api.get(url).json()["verdict"] == "only_repair"
    assert api.get(f"{url}&price=nan").status_code == 400
