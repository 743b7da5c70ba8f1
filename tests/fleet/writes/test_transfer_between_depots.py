"""A transfer belongs to the depot that sent the vehicle, by whichever way it comes."""

import pytest

from fleet.models.depots import Depot
from fleet.models.records import Transfer
from fleet.writes.base import Origin, Refused
from fleet.writes.store import store

MOVE = {"vehicle": "V1", "date": "2024-06-01", "depot": "South"}
NAMED = MOVE | {"external_id": "M1"}


@pytest.fixture
def file_of(make_user, north):
    def file_of(depot):
        user = make_user(depot, "engineer", Depot.objects.get(code=depot))
        origin = Origin(actor=user, from_file=True)
        return lambda row: store(kind="transfers", rows=[row], origin=origin)[0].status

    return file_of


@pytest.mark.parametrize("row", [MOVE, NAMED])
def test_the_sender_may_post_its_transfer_again(make_api, north, row):
    api = make_api(depots=[north])
    assert [api.post("/api/v1/transfers/", row).status_code for _ in "ab"] == [201, 200]
    assert Transfer.objects.count() == 1


def test_the_sender_may_import_and_amend_its_transfer(file_of):
    send = file_of("North")
    rows = (NAMED, NAMED, NAMED | {"date": "2024-05-01"})
    assert [send(row) for row in rows] == ["created", "unchanged", "updated"]


def test_the_sender_cannot_send_the_vehicle_a_second_time(file_of, add):
    add("depots", {"depot": "West"})
    send = file_of("North")
    send(NAMED)
    for row in (MOVE | {"depot": "West"}, NAMED | {"external_id": "M2"}):
        with pytest.raises(Refused):
            send(row)


def test_the_receiver_cannot_overwrite_a_transfer_from_a_file(file_of):
    file_of("North")(NAMED)
    with pytest.raises(Refused, match="with other content"):
        file_of("South")(NAMED | {"date": "2024-09-01"})
