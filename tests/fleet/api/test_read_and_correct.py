from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.db import connection, transaction

from fleet.kinds.base import kinds_in_order
from fleet.models.records import Failure

pytestmark = pytest.mark.usefixtures("worked_fleet")

URL = "/api/v1/failures/"


def ids(answer):
    return [card["external_id"] for card in answer.json()["results"]]


@pytest.fixture
def card():
    return f"{URL}{Failure.objects.get(external_id='F1').pk}/"


def test_pages_follow_each_other_to_the_end(api):
    seen, url = [], f"{URL}?limit=3&component=pump"
    while url:
        answer = api.get(url)
        seen.append(ids(answer))
        url = answer.json()["next"]
    assert seen == [["F1", "F3", "F4"], ["F5", "F6", "F8"]]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"depot": "north"}, ["F1", "F2"]),
        ({"vehicle": "V4", "secondary": "true"}, ["F6"]),
        ({"kind": "defect", "model": "T1"}, ["F7"]),
        ({"date_from": "2024-01-15", "date_to": "2024-02-26"}, ["F4", "F6"]),
        ({"external_id": "F2"}, ["F2"]),
    ],
)
def test_filters(api, query, expected):
    api.patch("/api/v1/depots/South/", {"time_zone": "Asia/Yakutsk"})
    assert ids(api.get(URL, query)) == expected


@pytest.mark.parametrize("name", ["colour", "kind", "updated_since", "limit", "date_from"])
def test_a_wrong_parameter_is_named(api, name):
    answer = api.get(URL, {name: "x"})
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, name)


def test_a_filter_with_two_values_is_refused(api):
    answer = api.get(f"{URL}?vehicle=V1&vehicle=V3")
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, "vehicle")


def test_a_time_from_an_answer_can_be_pasted_into_an_address(api, card):
    changed = api.patch(card, {"cost": 1}).json()
    assert "+" in changed["updated_at"]
    found = api.get(f"{URL}?updated_since={changed['updated_at']}")
    assert ids(found) == [changed["external_id"]]


def test_a_correction_with_an_old_etag_answers_412(api, card):
    match = {"If-Match": api.get(card)["ETag"]}
    first, second = (api.patch(card, {"cost": cost}, headers=match) for cost in (1, 2))
    assert (first.status_code, first["ETag"], second.status_code) == (200, '"2"', 412)
    assert api.get(card).json()["cost"] == 1


def test_a_voided_card_leaves_the_list_until_reinstated(api, card):
    assert api.post(f"{card}void/", {"reason": "twice"}).json()["void_reason"] == "twice"
    assert "F1" not in ids(api.get(URL))
    assert ids(api.get(URL, {"voided": "true"})) == ["F1"]
    api.post(f"{card}reinstate/")
    assert "F1" in ids(api.get(URL))


@pytest.mark.django_db(transaction=True)
def test_polling_misses_neither_a_voiding_nor_a_slow_import(api, add, card):
    def poll():
        try:
            return api.get(URL).json()["as_of"]
        finally:
            connection.close()

    with transaction.atomic(), ThreadPoolExecutor(1) as other:
        add("failures", {"vehicle": "V1", "date": date(2024, 1, 1), "external_id": "slow"})
        as_of = other.submit(poll).result()
    api.delete(card)
    assert ids(api.get(URL, {"updated_since": as_of})) == ["F1", "slow"]


@pytest.mark.parametrize("kind", [kind.name for kind in kinds_in_order()])
def test_a_list_takes_a_fixed_number_of_queries(api, kind, django_assert_max_num_queries):
    with django_assert_max_num_queries(6):
        assert api.get(f"/api/v1/{kind}/").status_code == 200


def test_an_unknown_route_answers_a_problem_document(api):
    answer = api.post("/api/v1/failures", {})
    assert (answer.status_code, answer["Content-Type"]) == (404, "application/problem+json")


def test_an_unknown_code_answers_404_in_plain_words(api):
    answer = api.get("/api/v1/models/NOPE/report/")
    assert answer.status_code == 404
    assert answer.json()["detail"] == "Nothing that you may see has this code or id."


@pytest.mark.parametrize(
    ("header", "status"),
    [('"7", "1"', 200), ("1", 200), ("*", 200), ('W/"1"', 412), ('"7", W/"1"', 412), ("x", 412)],
)
def test_if_match_takes_a_list_and_compares_strongly(api, card, header, status):
    assert api.patch(card, {"cost": 5}, headers={"If-Match": header}).status_code == status
