"""The cast and the fleet that most tests share."""

import csv
from pathlib import Path

import pytest
from django.utils import translation

TESTS = Path(__file__).parent
PASSWORD = "correct horse 9"

pytest_plugins = [f"tests.support.{path.stem}" for path in sorted(TESTS.glob("support/[!_]*.py"))]


@pytest.fixture(autouse=True)
def english_again():
    """A request in Russian leaves that language active in its thread."""
    yield
    translation.deactivate()


@pytest.fixture(scope="session")
def shared_data():
    folder = TESTS.parent.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data sets are not in ../shared/data")
    return folder


@pytest.fixture
def add(db):
    """Store typed rows as a file would, creating what they name, and return their ids."""
    from fleet.writes.base import Origin
    from fleet.writes.store import store

    def add(kind, *rows):
        origin = Origin(from_file=True, create_missing=True)
        return [outcome.id for outcome in store(kind=kind, rows=rows, origin=origin)]

    return add


@pytest.fixture
def worked_fleet(add):
    """Model T1, with V1 and V2 at North, and V3 and V4 at South."""
    from fleet.kinds.base import KINDS, Type
    from fleet.models.catalogue import VehicleModel

    read = {Type.NUMBER: float, Type.YES_NO: "yes".__eq__}
    for kind in ("vehicles", "components", "readings", "failures", "actions"):
        types = {column.name: read.get(column.type, str) for column in KINDS[kind].columns}
        with (TESTS / "data" / "worked-fleet" / f"{kind}.csv").open() as file:
            rows = list(csv.DictReader(file))
        add(kind, *({name: types[name](text) for name, text in r.items() if text} for r in rows))
    return VehicleModel.objects.get(code="T1")


@pytest.fixture
def make_user(django_user_model):
    def make_user(username, role, *depots):
        user = django_user_model.objects.create_user(
            username, f"{username}@example.org", PASSWORD, role=role, all_depots=not depots
        )
        user.depots.set(depots)
        return user

    return make_user


@pytest.fixture
def clerk(make_user):
    return make_user("clerk", "clerk")


@pytest.fixture
def manager(make_user):
    return make_user("manager", "manager")


@pytest.fixture
def engineer(make_user):
    return make_user("engineer", "engineer")


@pytest.fixture
def administrator(make_user):
    return make_user("administrator", "administrator")


@pytest.fixture
def north(worked_fleet):
    from fleet.models.depots import Depot

    return Depot.objects.get(code="North")


@pytest.fixture
def north_clerk(make_user, north):
    return make_user("north-clerk", "clerk", north)


@pytest.fixture
def make_api(db):
    """Return a REST client with a new token."""
    from rest_framework.test import APIClient

    from fleet.writes.tokens import create_token

    def make_api(name="workshop", **limits):
        client = APIClient(headers={"Authorization": f"Bearer {create_token(name=name, **limits)}"})
        client.default_format = "json"
        return client

    return make_api


@pytest.fixture
def api(make_api):
    return make_api()
