"""The list, a part's page, the form for a set, and REST, as people of one depot or of all."""

from datetime import date

import pytest
from django.urls import reverse

from fleet.models.catalogue import Component
from fleet.models.depots import Depot
from fleet.models.parts import TrackedPart
from fleet.models.records import Action, Reading
from fleet.models.vehicles import Vehicle
from maintenance.spares.pool import read_pools
from reliability.engine import bring_up_to_date
from reliability.parts.reading import part_url

pytestmark = pytest.mark.usefixtures("trucks")

ODD = "T1/<b>&"


@pytest.fixture
def tyre(trucks):
    return Component.objects.get().pk


@pytest.fixture
def moved(add, swap, burst, shop):
    """A tyre runs on A at North, fails on B at South, is retreaded and goes on C."""
    shop(ODD, 0, "new", lot="L7", supplier="Acme", cost=200)
    shop("T9", 0, "new", lot="L7")
    add("actions", swap("A", 10_000, on=ODD, cost=10), swap("A", 30_000, off=ODD, on="T2", cost=7))
    add("actions", swap("B", 50_000, on=ODD))
    add("failures", burst("B", 65_000, off=ODD, on="T3", cost=500))
    shop(ODD, 66_000, "overhauled", supplier="Retreads", depot="South", cost=80)
    add("actions", swap("C", 90_000, on=ODD))
    bring_up_to_date(jobs=["parts"])


@pytest.fixture
def northerner(make_user, client):
    client.force_login(make_user("northerner", "clerk", Depot.objects.get(code="North")))
    return client


def test_a_parts_page_tells_its_whole_story(moved, tyre, client, manager):
    client.force_login(manager)
    page = client.get(part_url(tyre, ODD.lower()))
    dossier = page.context["dossier"]
    assert [(s["vehicle"].code, s["run"]) for s in dossier.stays] == [
        ("A", pytest.approx(20_000 / 1.609344)),
        ("B", pytest.approx(15_000 / 1.609344)),
        ("C", 10_000),
    ]
    assert (dossier.failures, dossier.cost, dossier.part.overhauls) == (1, 790, 1)
    assert "T1/&lt;b&gt;&amp;" in page.text
    assert ODD not in page.text


@pytest.mark.parametrize(
    ("query", "serials"),
    [
        ({}, [ODD, "T2", "T3", "T9"]),
        ({"lot": "l7"}, [ODD, "T9"]),
        ({"supplier": "Acme"}, [ODD]),
        ({"q": "retreads"}, [ODD]),
        ({"state": "shelf"}, ["T9"]),
    ],
)
def test_each_part_is_listed_once_and_can_be_traced(moved, client, manager, query, serials):
    client.force_login(manager)
    table = client.get(reverse("parts"), query).context["table"]
    assert [part.serial for part in table.page.rows] == serials


def test_a_limited_user_sees_no_other_depots_stays(moved, tyre, northerner):
    listed = northerner.get(reverse("parts")).context["table"].page.rows
    assert [part.serial for part in listed] == ["T2", "T9"]
    page = northerner.get(part_url(tyre, ODD))
    dossier = page.context["dossier"]
    assert [stay["vehicle"].code for stay in dossier.stays] == ["A"]
    assert (dossier.failures, dossier.cost) == (0, 210)
    assert "another depot" in page.text
    assert ">C<" not in page.text
    assert northerner.get(part_url(tyre, "T3")).status_code == 302


def test_rest_lists_parts_and_stays_within_a_tokens_depots(moved, make_api):
    found = make_api().get("/api/v1/parts/", {"lot": "L7", "state": "fitted"}).json()["results"]
    assert [(part["serial"], part["vehicle"], part["age"]) for part in found] == [(ODD, "C", 1e4)]
    limited = make_api(name="north", depots=[Depot.objects.get(code="North")])
    stays = limited.get("/api/v1/parts/stays/", {"component": "TYRE", "serial": ODD}).json()
    assert [stay["vehicle"] for stay in stays["results"]] == ["A"]


@pytest.fixture
def rotate(northerner, tyre):
    url = reverse("rotation", args=[Vehicle.objects.get(code="A").pk, tyre])

    def rotate(*serials, **fields):
        names = ("off-0", "on-0", "off-1", "on-1")
        when = {"date": "2021-02-04", "meter": 40_000, "token": "a" * 32}
        return northerner.post(url, dict(zip(names, serials, strict=True)) | when | fields)

    return rotate


def test_a_whole_set_is_rotated_on_one_form_and_stored_once(rotate, lives):
    for _twice in range(2):
        assert rotate("T1", "T2", "T2", "T1", cost=30).status_code == 302
    assert list(Action.objects.values_list("cost", flat=True)) == [15, 15]
    assert lives("A") == lives("A", "R") == [(0, 40_000, False), (40_000, 100_000, False)]


def test_a_set_with_one_part_in_two_positions_is_not_stored(rotate):
    assert "two positions" in rotate("T1", "T2", "T2", "").text
    assert "at least one part" in rotate("", "", "", "").text
    assert not Action.objects.exists()


def test_both_meters_go_on_the_grid_once_a_vehicle_has_hours(add, at, northerner):
    name = f"meter-{Vehicle.objects.get(code='A').pk}"
    assert f"{name}-hours" not in northerner.get(reverse("reading-grid")).text
    add("readings", at("A", 50_000, hours=900))
    typed = {"date": "2023-01-01", f"{name}-hours": 2000}
    assert "Give both meters" in northerner.post(reverse("reading-grid"), typed | {name: ""}).text
    northerner.post(reverse("reading-grid"), typed | {name: 109_000})
    reading = Reading.objects.latest("date")
    assert (reading.date.date(), reading.meter, reading.hours) == (date(2023, 1, 1), 109_000, 2000)


def test_a_set_that_waits_for_its_season_is_no_spare(trucks, add, swap, shop):
    add(
        "actions",
        swap("A", 20_000, "S1", "W1"),
        swap("A", 20_000, "S2", "W2", position="R"),
        swap("B", 10_000, "X1", "X2", type="overhaul"),
        swap("B", 30_000, "X2", "X3"),
    )
    shop("X1", 12_000, "overhauled")
    bring_up_to_date(jobs=["parts"])
    [pool] = read_pools(0.95)
    assert TrackedPart.objects.once().filter(state="shelf").count() == 4
    assert pool.shelf == 2
