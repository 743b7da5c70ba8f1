from contextlib import closing
from unittest.mock import patch

import pytest
from django.db import close_old_connections, connection, connections
from django.test import Client

from fleet.models.records import Failure
from fleet.queries.statements import rows_of


def listed(api, kind):
    return {row["id"]: row for row in api.get(f"/api/v1/{kind}/").json()["results"]}


@pytest.mark.parametrize(
    ("address", "change", "kind"),
    [
        ("vehicles/V1", {"vehicle": "V100"}, "failures"),
        ("vehicles/V1", {"vehicle": "V100"}, "readings"),
        ("components/PUMP", {"component": "WP"}, "failures"),
        ("depots/North", {"depot": "N"}, "failures"),
        ("depots/North", {"depot": "N"}, "vehicles"),
        ("models/T1", {"model": "T9"}, "vehicles"),
        ("models/T1", {"model": "T9"}, "components"),
    ],
)
def test_whatever_shows_a_new_code_has_a_new_version(api, worked_fleet, address, change, kind):
    before = listed(api, kind)
    since = max(row["updated_at"] for row in before.values())
    assert api.patch(f"/api/v1/{address}/", change).status_code == 200

    after, [code] = listed(api, kind), change.values()
    showing = {pk for pk, row in after.items() if code in row.values() or [code] in row.values()}
    assert showing
    assert {pk for pk in after if after[pk]["version"] > before[pk]["version"]} == showing
    assert {pk for pk in after if after[pk]["updated_at"] > since} == showing
    polled = api.get(f"/api/v1/{kind}/", {"updated_since": since}).json()["results"]
    assert showing <= {row["id"] for row in polled}
    assert not Failure.pgh_event_model.objects.exists()


def test_without_the_database_rest_answers_a_problem(transactional_db, tmp_path):
    connection.close()
    with patch.dict(connection.settings_dict, HOST=str(tmp_path), OPTIONS={}):
        answer = Client().get("/api/v1/vehicles/", headers={"Authorization": "Bearer any"})
    assert (answer.status_code, answer["Retry-After"]) == (503, "5")
    assert answer["Content-Type"] == "application/problem+json"


def test_a_connection_that_was_just_ended_is_replaced(transactional_db, monkeypatch):
    monkeypatch.setitem(connection.settings_dict, "CONN_MAX_AGE", 600)
    monkeypatch.setitem(connection.settings_dict, "CONN_HEALTH_CHECKS", True)
    connection.close()
    ask = "SELECT pg_backend_pid()"
    [(first,)] = rows_of(ask, [])
    close_old_connections()
    assert rows_of(ask, []) == [(first,)]
    with closing(connections.create_connection("default")) as other:
        other.cursor().execute("SELECT pg_terminate_backend(%s, 30000)", [first])
    close_old_connections()
    assert rows_of(ask, []) != [(first,)]


def test_errors_outside_a_view_of_rest_are_problems_too(db, monkeypatch):
    monkeypatch.setattr("fleet.api.auth.hash_of", lambda secret: 1 / 0)
    client = Client(raise_request_exception=False, headers={"Authorization": "Bearer any"})
    broken = client.get("/api/v1/vehicles/")
    stranger = client.get("/api/v1/vehicles/", headers={"Host": "elsewhere.example"})
    assert [answer.json()["status"] for answer in (broken, stranger)] == [500, 400]
    assert client.get("/login/", headers={"Host": "elsewhere.example"}).text.startswith("<")
