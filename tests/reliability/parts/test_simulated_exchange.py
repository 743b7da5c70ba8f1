"""A simulated fleet with seasonal tyres and exchange units, whose true lives are known."""

from datetime import timedelta

import numpy as np
import pytest
from django.db import transaction
from django.utils import timezone

from fleet.kinds.base import kinds_in_order
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.records import Action, Failure
from fleet.models.review import Finding
from fleet.writes.base import Origin
from fleet.writes.store import store
from maintenance.spares.pool import read_pools
from meantime.demo import exchange
from meantime.demo.exchange import BATTERY, COOLER, LAWS, TYRE, Exchange
from reliability.engine import bring_up_to_date, read
from reliability.history import as_lives, load_history
from reliability.stats import Weibull

pytestmark = pytest.mark.django_db

DAYS = 1100


@pytest.fixture(scope="module")
def fleet(django_db_setup, django_db_blocker):
    start = timezone.now().date() - timedelta(DAYS + 1)
    truth = Exchange(start, 5, "Maker", "Works").run(["North", "South"] * 12, DAYS)
    truth.rows["components"] = exchange.component_rows()
    truth.rows["models"] = [{"model": exchange.MODEL}]
    with django_db_blocker.unblock(), transaction.atomic():
        for kind in kinds_in_order():
            store(kind=kind.name, rows=truth.rows[kind.name], origin=Origin(from_file=True))
        bring_up_to_date(jobs=["parts", "review", "forecast"])
        truth.model = VehicleModel.objects.get().pk
        truth.ids = dict(Component.objects.values_list("code", "pk"))
        yield truth
        transaction.set_rollback(True)


def lives(fleet, code):
    return load_history(fleet.model).of(fleet.ids[code]).lives_of(fleet.ids[code])


@pytest.mark.parametrize("code", [TYRE, COOLER, BATTERY])
def test_every_life_is_the_true_one(fleet, code):
    found = lives(fleet, code)[["entry", "age", "failed", "overhauled"]].round(6)
    assert sorted(found.itertuples(index=False, name=None)) == sorted(fleet.lives[code])


def test_true_records_raise_no_doubt(fleet):
    assert not Finding.objects.exists()


def test_without_serial_numbers_tyres_seem_to_fail_early_and_not_to_wear(fleet):
    frame, true_b10 = lives(fleet, TYRE), 90_000 * (-np.log(0.9)) ** (1 / 3.5)
    law = Weibull.fit(as_lives(frame[~frame["overhauled"]])).law
    assert law.shape == pytest.approx(LAWS[TYRE].shape, rel=0.15)
    assert law.scale == pytest.approx(LAWS[TYRE].scale, rel=0.05)

    Action.objects.filter(type="service").update(type="replacement")
    for table in (Action, Failure):
        table.objects.update(part_off="", part_on="")
    blind = Weibull.fit(as_lives(lives(fleet, TYRE))).law
    assert blind.shape < 1.6
    assert blind.scale * (-np.log(0.9)) ** (1 / blind.shape) < 0.4 * true_b10


def test_the_report_gives_each_component_in_its_own_unit(fleet):
    battery = read(fleet.model, "report", str(fleet.ids[BATTERY])).data
    assert battery["unit"] == "d"
    assert battery["lives"]["all"]["fits"]["weibull"]["scale"] == pytest.approx(650, rel=0.1)
    assert 200 < battery["replacement"]["age"] < 650


def test_the_poor_overhauler_and_the_meter_that_wears_are_found(fleet):
    found = read(fleet.model, "parts", str(fleet.ids[COOLER])).data
    verdicts = {(row["supplier"], row.get("verdict")) for row in found["origins"][1:]}
    assert ("Works", "sooner") in verdicts
    assert ("", "sooner") not in verdicts
    assert found["meters"]["better"] == "h"
    assert read(fleet.model, "parts", str(fleet.ids[TYRE])).data["meters"]["better"] == "km"


def test_the_pool_rests_on_the_true_turnaround_and_the_recent_removals(fleet):
    [pool] = (pool for pool in read_pools(0.95) if pool.component.code == COOLER)
    year_ago = timezone.now().date() - timedelta(365)
    cards = [r for r in fleet.rows["failures"] if r["component"] == COOLER and r["date"] > year_ago]
    assert pool.turnaround == pytest.approx(exchange.REPAIR_DAYS, rel=0.15)
    assert pool.removals == pytest.approx(len(cards), rel=0.3)
    assert pool.needed > len(cards) / 365 * exchange.REPAIR_DAYS
    assert not pool.at_most
