from datetime import date, timedelta
from unittest.mock import Mock

import numpy as np
import pytest
from django.urls import reverse
from django.utils import timezone

from fleet.models.depots import Depot
from fleet.models.people import User
from reliability.engine import bring_up_to_date
from reliability.models.warnings import Acknowledgement, Mailing
from reliability.warnings.digest import send_digests

DAYS, PACE = 1000, 100


def at(vehicle, km, **fields):
    moment = timezone.now() - timedelta(DAYS + 1 - km / PACE)
    return {"vehicle": vehicle, "date": moment, "meter": float(km), **fields}


@pytest.fixture
def steady_fleet(add):
    """Twenty vehicles at two depots, whose pumps last about 30,000 km."""
    rng, codes = np.random.default_rng(7), [f"{depot}{n}" for depot in "NS" for n in range(10)]
    add(
        "vehicles",
        *({"vehicle": c, "model": "M", "depot": c[0], "observed_from": 0} for c in codes),
    )
    add("readings", *(at(code, km) for code in codes for km in (0, DAYS * PACE)))
    failures = [
        (code, km) for code in codes for km in (33_000 * rng.weibull(3, 9)).cumsum().round()
    ]
    add("failures", *(at(code, km, component="PUMP") for code, km in failures if km < DAYS * PACE))


@pytest.fixture
def bad_batch(steady_fleet, add):
    card = {"component": "PUMP", "mode": "leak", "supplier": "Budget"}
    add("failures", *(at(f"S{n}", km, **card) for n in range(4) for km in (94_000, 95_500, 98_000)))
    bring_up_to_date(jobs=["warnings"])


def warnings(api):
    return api.get("/api/v1/warnings/").json()["warnings"]


def test_a_steady_fleet_raises_no_warning(steady_fleet, api):
    bring_up_to_date(jobs=["warnings"])
    assert api.get("/api/v1/warnings/").json() == {"stale": False, "tests": 3, "warnings": []}


def test_a_bad_batch_is_one_warning_with_its_evidence(bad_batch, api):
    [warning] = warnings(api)
    assert (warning["component"], warning["depot"], warning["basis"]) == ("PUMP", "S", "ages")
    assert (warning["mode"], warning["supplier"]) == ("leak", "Budget")
    assert warning["failures"] >= 12 > 3 * warning["expected"]
    assert warning["median_age"] < 3000 < 25_000 < warning["earlier_median_age"]


def test_an_acknowledged_warning_leaves_the_overview_until_it_doubles(
    bad_batch, api, client, manager
):
    address = f"{reverse('warning-acknowledge')}?warning={warnings(api)[0]['key']}"
    client.force_login(manager)
    assert "in the last 90 days" in client.get(reverse("overview")).text
    searches = [client.get(reverse("warnings"), {"q": text}) for text in ("pump", "brake")]
    assert [len(page.context["alarms"]) for page in searches] == [1, 0]
    assert "Batch sent back" in client.post(address, {"note": "Batch sent back"}, follow=True).text
    assert "in the last 90 days" not in client.get(reverse("overview")).text
    Acknowledgement.objects.update(failures=6)
    assert not warnings(api)[0]["acknowledged"]


def test_a_log_with_no_components_warns_of_all_failures_up_to_its_end(add, api):
    first, days = date(2020, 1, 1), 1000
    span = {"unit": "d", "records_from": first, "complete_to": first + timedelta(days - 1)}
    add("vehicles", *({"vehicle": f"V{n}", "model": "M", "depot": "N", **span} for n in range(10)))
    # One failure a day, and three a day in the last thirty.
    dates = [first + timedelta(day) for day in (*range(days), *2 * [*range(days - 30, days)])]
    add("failures", *({"vehicle": f"V{n % 7}", "date": day} for n, day in enumerate(dates)))
    bring_up_to_date(jobs=["warnings"])
    [warning] = warnings(api)
    assert (warning["component"], warning["until"]) == (None, "2022-09-26")
    assert (warning["failures"], warning["expected"]) == (90, pytest.approx(30, rel=0.05))
    api.post("/api/v1/warnings/acknowledgements/", {"key": warning["key"]})
    assert warnings(api)[0]["acknowledged"]


def test_only_its_own_depot_acknowledges_a_warning(bad_batch, api, make_api):
    address, body = "/api/v1/warnings/acknowledgements/", {"key": warnings(api)[0]["key"]}
    north, south = (make_api(code, depots=[Depot.objects.get(code=code)]) for code in "NS")
    assert north.post(address, body).status_code == 403
    assert south.post(address, {"key": "1-2-3-4"}).status_code == 404
    assert south.post(address, body).status_code == 201
    assert warnings(api)[0]["acknowledged"]


def test_the_digest_tells_those_who_asked_once(
    bad_batch, make_user, mailoutbox, settings, monkeypatch
):
    make_user("everywhere", "manager")
    make_user("north", "manager", Depot.objects.get(code="N"))
    User.objects.update(digest=True)
    make_user("silent", "manager")
    assert send_digests() == 0
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "https://fleet.example.org"
    with monkeypatch.context() as patch:
        patch.setattr(
            "reliability.warnings.digest.send_mail", Mock(side_effect=ConnectionRefusedError)
        )
        assert send_digests() == 0
    assert send_digests() == 1
    [message] = mailoutbox
    assert message.to == ["everywhere@example.org"]
    assert "PUMP on M, S" in message.body
    assert "https://fleet.example.org/warnings/" in message.body
    Mailing.objects.update(sent_at=timezone.now() - timedelta(2))
    assert send_digests() == 0
