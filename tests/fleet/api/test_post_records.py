from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from fleet.models.records import Failure

pytestmark = pytest.mark.usefixtures("worked_fleet")

URL = "/api/v1/failures/"
CARD = {"vehicle": "V2", "date": "2024-06-01", "component": "PUMP", "meter": 55_000}


def test_an_external_id_answers_201_then_200_then_409(api):
    card = CARD | {"external_id": "WO-1"}
    first, again = api.post(URL, card), api.post(URL, card | {"kind": "failure"})
    other = api.post(URL, card | {"cost": 5})
    assert [answer.status_code for answer in (first, again, other)] == [201, 200, 409]
    assert first.json() == again.json()
    assert card.items() <= first.json().items()
    assert other.json()["errors"][0]["field"] == "external_id"
    assert Failure.objects.count() == 9


def test_numbers_and_yes_or_no_sent_as_text_are_the_same_content(api):
    card = CARD | {"external_id": "WO-1"}
    first = api.post(URL, card | {"cost": -12.5, "warranty": True, "secondary": False})
    as_text = {"meter": "55000", "cost": "-12.50", "warranty": "yes", "secondary": 0}
    again = api.post(URL, card | as_text)
    assert (first.status_code, again.status_code) == (201, 200)


def test_a_transfer_to_an_unknown_depot_says_to_add_it(api):
    answer = api.post("/api/v1/transfers/", {"vehicle": "V2", "date": "2024-06", "depot": "West"})
    assert answer.json()["errors"] == [
        {"field": "depot", "detail": "There is no depot “West”. Add it first."}
    ]


def test_an_external_id_belongs_to_its_integration_for_good(api, make_api):
    card = CARD | {"external_id": "WO-1"}
    pk = api.post(URL, card).json()["id"]
    api.patch(f"{URL}{pk}/", {"cost": 7})
    api.delete(f"{URL}{pk}/")
    retry = make_api("Workshop").post(URL, card)
    assert (retry.status_code, retry.json()["id"]) == (200, pk)
    assert retry.json()["voided_at"]
    assert make_api("telematics").post(URL, card).status_code == 201


def test_an_idempotency_key_stores_once(api):
    key = {"Idempotency-Key": "k1"}
    answers = [api.post(URL, body, headers=key) for body in (CARD, CARD, CARD | {"cost": 1})]
    assert [answer.status_code for answer in answers] == [201, 200, 409]
    assert Failure.objects.count() == 9


def test_a_refused_request_does_not_use_up_its_key(api):
    key = {"Idempotency-Key": "k1"}
    assert api.post(URL, CARD | {"meter": -1}, headers=key).status_code == 400
    assert api.post(URL, CARD, headers=key).status_code == 201


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("extra", "headers"), [({"external_id": "WO-1"}, {}), ({}, {"Idempotency-Key": "k"})]
)
def test_racing_retries_store_one_card(make_api, extra, headers):
    clients, start = [make_api() for _ in range(6)], Barrier(6)

    def post(client):
        start.wait()
        try:
            return client.post(URL, CARD | extra, headers=headers).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(post, clients)) == [200] * 5 + [201]
    assert Failure.objects.count() == 9


def test_a_batch_is_one_transaction_and_its_problem_names_each_field(api):
    answer = api.post(URL, [CARD, CARD | {"vehicle": "V9"}, CARD | {"meter": -1, "kind": "x"}])
    assert (answer.status_code, answer["Content-Type"]) == (400, "application/problem+json")
    assert [(error["index"], error["field"]) for error in answer.json()["errors"]] == [
        (1, "vehicle"),
        (2, "meter"),
        (2, "kind"),
    ]
    assert Failure.objects.count() == 8


def test_a_full_batch_takes_no_more_queries_than_a_small_one(api, django_assert_max_num_queries):
    cards = [CARD | {"external_id": str(number)} for number in range(1000)]
    with django_assert_max_num_queries(18):
        answer = api.post(URL, cards)
    assert [card["external_id"] for card in answer.json()] == [str(n) for n in range(1000)]


@pytest.mark.parametrize(
    "body", [[CARD] * 1001, CARD | {"notes": "x" * 11 * 2**20}], ids=["n", "mb"]
)
def test_too_much_answers_413(api, body):
    answer = api.post(URL, body)
    assert (answer.status_code, answer["Retry-After"]) == (413, "1")


@pytest.mark.parametrize("body", ["{", "[]", "[1]", "7", '{"meter": NaN}', "[" * 100_000], ids=len)
def test_a_malformed_body_answers_400(api, body):
    assert api.post(URL, body, content_type="application/json").status_code == 400


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        ("2024-06", "2024-06"),
        ("2024-06-01T08:30", "2024-06-01T08:30:00+03:00"),
        ("2024-06-01T08:30:00Z", "2024-06-01T11:30:00+03:00"),
    ],
)
def test_a_date_comes_back_as_precise_as_it_was_given(api, given, shown):
    api.patch("/api/v1/depots/North/", {"time_zone": "Europe/Moscow"})
    assert api.post(URL, CARD | {"date": given}).json()["date"] == shown


def test_a_vehicle_is_found_by_its_code_whatever_it_holds(api):
    vehicle = {"vehicle": "07/А 1", "model": "T1", "depot": "North"}
    answers = [api.post("/api/v1/vehicles/", vehicle | more) for more in ({}, {}, {"vin": "X"})]
    assert [answer.status_code for answer in answers] == [201, 200, 409]
    assert api.get("/api/v1/vehicles/07%2Fа%201/").json()["vehicle"] == "07/А 1"
