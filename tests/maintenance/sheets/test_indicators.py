"""The expected values are worked from tests/data/sheets/base.csv, where 1000 / N is 50."""

from datetime import date

import pytest
from django.urls import reverse

from fleet.models.catalogue import VehicleModel
from maintenance.models.sheets import Sheet
from maintenance.sheets.comparison import OTHER_PARAMETER, OTHER_USAGE, compare
from maintenance.sheets.indicators import indicators
from maintenance.sheets.overhaul import overhaul
from maintenance.sheets.writes import copy_lines
from reliability.engine import bring_up_to_date


def test_every_indicator_of_a_typed_sheet(base):
    assert {key: figure.value for key, figure in indicators(base).items()} == pytest.approx(
        {
            "service_labour": 0.012,
            "service_labour_cleaning": 0,
            "service_labour_lubrication": 0.006,
            "service_labour_fastening": 0,
            "service_labour_adjustment": 0.006,
            "repair_labour": 0.03,  # in 100,000 km: 4·8 + 2·4 + 20 = 60 h
            "service_adaptability": 3.1 / 4.8,
            "repair_adaptability": 40 / 60,
            "restoration_hours": 48 / 7,  # (4·5 + 2·4 + 20) / 7
            "operations": 0.0425,
            "operations_cleaning": 0,
            "operations_lubrication": 0.04,
            "operations_fastening": 0,
            "operations_adjustment": 0.0025,
            "fluids": 2,
            "tool_use": 0.05,
            "repeatability": 0.98,
        }
    )


def test_operations_reach_their_parts_and_assemblies_by_name(base):
    found = overhaul(base)
    assert [part.repairability for part in found.parts] == pytest.approx([0.47, 0.1])
    assert found.assemblies[0].repairability == pytest.approx(0.283125)
    base.lines.filter(name="Shaft").update(name="Axle shaft")
    assert overhaul(base).unlisted == ["Axle: Shaft"]


def test_cards_take_the_place_of_typed_repairs_and_the_page_says_so(add, make_sheet, client, clerk):
    add("vehicles", {"vehicle": "V", "model": "M", "depot": "D", "observed_from": 0})
    add("readings", {"vehicle": "V", "date": date(2024, 12, 1), "meter": 100_000})
    card = {"vehicle": "V", "component": "Engine"}
    add(
        "failures",
        card | {"date": date(2024, 2, 1), "labour_hours": 9, "extra_labour_hours": 1},
        card | {"date": date(2024, 3, 1), "labour_hours": 3, "extra_labour_hours": 3},
        card | {"date": date(2024, 4, 1)},
        card | {"date": date(2024, 5, 1), "labour_hours": 500, "kind": "damage"},
    )
    sheet = make_sheet("M", model=VehicleModel.objects.get())
    bring_up_to_date(jobs=["repair_work"])
    figures = indicators(sheet)
    # The card with no labour counts at the mean of 8 h; the accident does not count.
    assert figures["repair_labour"].value == pytest.approx(50 * 24 / 100_000)
    assert figures["repair_adaptability"].value == pytest.approx(12 / 16)
    sources = [figures[key].source for key in ("repair_labour", "restoration_hours")]
    assert sources == ["observed", "typed"]
    client.force_login(clerk)
    page = client.get(reverse("maintainability", args=[sheet.model_id]), follow=True).text
    assert "Observed, 2 cards" in page
    assert 'aria-current="page">Indicators<' in page
    assert "(1000 / N)·Σ β·T / l" in page


def test_less_additional_labour_is_better_on_labour_and_on_adaptability(base, make_sheet):
    new = make_sheet("NEW")
    new.lines.filter(section="service").update(additional_hours=0)
    new.lines.filter(name="M10").update(count=10)
    new.lines.filter(name="Strip").update(additional_hours=3)
    pairs = {pair.key: (pair.ratio, pair.verdict) for pair in compare(new, base)}
    assert pairs["service_labour"] == (pytest.approx(3.1 / 4.8), "better")
    assert pairs["service_adaptability"] == (pytest.approx(4.8 / 3.1), "better")
    assert pairs["repeatability"] == (pytest.approx(68 / 70 / 0.98), "worse")
    assert pairs["assembly_repairability"] == (pytest.approx(0.5 / 0.75), "worse")
    assert pairs["fluids"] == (1, "same")


def test_a_copy_in_miles_is_the_same_design(base):
    miles = Sheet.objects.create(code="MI", unit="mi", parameter_value=20, parameter_unit="T")
    copy_lines(source=base, target=miles)
    assert miles.lines.get(name="Grease the pins").period == pytest.approx(3106.856)
    assert base.lines.count() == miles.lines.count() == 16
    assert {pair.verdict for pair in compare(miles, base)} == {"same"}


@pytest.mark.parametrize(
    ("fields", "reason"),
    [({"unit": "h"}, OTHER_USAGE), ({"parameter_unit": "kW"}, OTHER_PARAMETER)],
)
def test_unlike_units_withhold_only_what_depends_on_them(base, make_sheet, fields, reason):
    pairs = {pair.key: pair for pair in compare(make_sheet("NEW", **fields), base)}
    assert (pairs["service_labour"].ratio, pairs["service_labour"].reason) == (None, reason)
    assert pairs["service_adaptability"].ratio == 1


def test_an_empty_sheet_says_so_on_each_of_its_pages(base, client, clerk):
    empty = Sheet.objects.create(code="EMPTY")
    assert all(figure.value is None and figure.reason for figure in indicators(empty).values())
    client.force_login(clerk)
    for url, words in {
        reverse("sheet", args=[empty.pk]): "This sheet is empty",
        reverse("sheet-overhaul", args=[empty.pk]): "No parts are listed yet",
        reverse("sheet-budget", args=[empty.pk]): "List the repairs in service",
        reverse("sheet-comparison"): "no indicator in common",
    }.items():
        assert words in client.get(url).text


def test_the_indicators_export_as_plain_values(base, client, clerk):
    client.force_login(clerk)
    text = client.get(reverse("sheet", args=[base.pk]), {"export": "csv"}).getvalue().decode()
    assert "Tool use,0.05,,Typed,lower,Puller (95%); Spanner 17 (5%)" in text


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"price": 300, "repair_cost": 100}, "Repair it:</strong> that saves 200"),
        ({"price": 300, "repair_cost": 200, "life_ratio": 0.5}, "Buy new:</strong> that saves 100"),
        ({"repair_cost": 9000}, "with no new part to be had"),
        ({"price": 0, "repair_cost": 1}, "above zero"),
    ],
)
def test_repair_or_buy_answers_in_a_sentence(client, clerk, query, words):
    client.force_login(clerk)
    assert words in client.get(reverse("repair-or-buy"), query).text
