"""The demo fleet, seen by people who all belong to one of its depots."""

import re
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import connection, transaction
from django.test import Client
from django.utils import timezone

from fleet.models.catalogue import Parameter, VehicleModel
from fleet.models.depots import Depot
from fleet.models.imports import Import, SavedMapping
from fleet.models.parts import PartEvent
from fleet.models.people import Role, Token, User
from fleet.models.photos import Photo
from fleet.models.records import Action, Failure, Measurement, Reading, Transfer
from fleet.models.vehicles import Vehicle
from fleet.writes.base import Origin
from fleet.writes.store import store
from fleet.writes.tokens import create_token
from maintenance.models.sheets import Sheet
from meantime.demo.load import ensure_demo
from reliability.engine import bring_up_to_date
from reliability.models.measures import Measure
from reliability.models.studies import Study

CODE = re.compile(r"[A-Z]\d*-\d{3}|SIM\w+")


def things_of(depot):
    """One of everything that belongs to the depot, by the name of its URL parameter."""
    vehicle = Vehicle.objects.filter(depot=depot, model__code="ST-20")[0]
    yesterday = timezone.now() - timedelta(1)
    when = {"vehicle": vehicle.code, "date": yesterday}
    store(kind="transfers", rows=[when | {"depot": depot.code}], origin=Origin())
    worn = {"component": "BRAKE-LINING", "position": "L", "parameter": "thickness", "value": 15}
    store(kind="measurements", rows=[when | worn], origin=Origin())
    records = {"card": Failure, "action": Action, "reading": Reading}
    records |= {"transfer": Transfer, "measurement": Measurement}
    found = {name: model.objects.filter(vehicle=vehicle)[0] for name, model in records.items()}
    user = User.objects.create(username=f"keeper-{depot.code}")
    user.depots.add(depot)
    create_token(name=f"system-{depot.code}", depots=[depot])
    part = {"component": "BRAKE-LINING", "serial": f"P-{depot.code}", "depot": depot.code}
    received = part | {"event": "new", "date": yesterday.date()}
    store(kind="part-events", rows=[received], origin=Origin())
    picture = {"content": b"jpeg", "thumbnail": b"jpeg", "content_type": "image/jpeg"}
    found |= {
        "vehicle": vehicle,
        "depot": depot,
        "event": PartEvent.objects.latest("pk"),
        "user": user,
        "token": Token.objects.latest("pk"),
        "photo": Photo.objects.create(failure=found["card"], **picture),
    }
    return {f"{name}_id": thing.pk for name, thing in found.items()} | {
        "vehicle": vehicle.code,
        "depot": depot.code,
    }


@pytest.fixture(scope="module")
def demo_fleet(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        ensure_demo("en")
        home, away = Depot.objects.get(code="RIV"), Depot.objects.get(code="LAK")
        own, foreign = things_of(home), things_of(away)
        batch = Import.objects.create(user_id=foreign["user_id"], file_name="away.csv", plan={})
        foreign["import_id"] = batch.pk
        bring_up_to_date()
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
        clients = {}
        for role in Role.values:
            user = User.objects.create(username=f"local-{role}", role=role)
            user.depots.add(home)
            clients[role] = Client()
            clients[role].force_login(user)
        model = VehicleModel.objects.get(code="ST-20")
        parameter = Parameter.objects.filter(component__fitments__model=model)[0]
        sheet = Sheet.objects.filter(model=model)[0]
        shared = {
            "model_id": model.pk,
            "model": model.code,
            "component_id": parameter.component_id,
            "component": parameter.component.code,
            "parameter_id": parameter.pk,
            "sheet_id": sheet.pk,
            "sheet": sheet.code,
            "measure_id": Measure.objects.earliest("pk").pk,
            "study_id": Study.objects.earliest("pk").pk,
            "mapping_id": SavedMapping.objects.create(name="saved", plan={}).pk,
            "number": 1,
            "kind": "failures",
            "fmt": "csv",
            "key": "guess",
            "uidb64": "MQ",
            "token": "guess",
        }
        others = Vehicle.objects.exclude(depot=home).exclude(first_depot=home)
        secrets = {name for names in others.values_list("code", "vin") for name in names}
        # Left pending, the fleet's deferred foreign keys are checked again after every test.
        connection.check_constraints()
        yield SimpleNamespace(
            clients=clients,
            home=home,
            own=foreign | shared | own,
            foreign=foreign,
            leaks=lambda text: secrets.intersection(CODE.findall(text)),
        )
        transaction.set_rollback(True)
