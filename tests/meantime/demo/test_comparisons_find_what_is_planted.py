from datetime import date

from django.urls import reverse

from meantime.demo.catalogue import MODIFICATION, POOR_DEPOT, ROADS
from meantime.demo.extras import comparisons
from meantime.demo.load import load_records
from reliability.engine import bring_up_to_date, read
from reliability.studies.reading import ready_to_stop


def test_the_pages_find_the_poor_depot_the_roads_the_winter_and_the_modification(db, client):
    demo = load_records(date(2025, 3, 1), "en")
    comparisons.load(demo)
    client.force_login(demo.users["manager"])

    def result(model, job):
        bring_up_to_date([demo.models[model].pk], jobs=[job])
        return read(demo.models[model].pk, job).data

    def page(name, model):
        return client.get(reverse(name, args=[demo.models[model].pk])).text

    depots = result("ST-20", "repair_quality")["depots"]
    assert [row["depot"] for row in depots if row["verdict"] == "poor"] == [POOR_DEPOT]
    assert "<strong>Lakeside</strong> last only" in page("repair-quality", "ST-20")

    shown = {row["level"]: row for row in result("ST-20", "conditions")["levels"] if row["shown"]}
    assert {"dirt", "overload"} <= set(shown) <= {"dirt", "gravel", "overload"}
    assert shown["dirt"]["lower"] < ROADS["paved"] / ROADS["dirt"] < shown["dirt"]["upper"]

    parts = result("DT-30", "conditions")["components"]
    cold = {row["component"] for row in parts if row["shown"] and row["level"] == "severe"}
    assert "TIPPER-HOSE" in cold
    assert "<strong>Winter (Dec–Feb)</strong>: failures come" in page("conditions", "DT-30")

    [seal] = result(MODIFICATION.model, "measures").values()
    assert seal["verdict"] == "worked"
    assert seal["life_ratio"]["lower"] < MODIFICATION.factor < seal["life_ratio"]["upper"]
    assert sorted(row["verdict"] for row in result("ST-20", "measures").values()) == [
        "not_shown",
        "worked",
    ]

    [unit] = [row for row in result("CB-18", "warranty")["components"] if row["component"] == "ECU"]
    assert {row["model"] for row in unit["models"]} == {"CB-9", "CB-12", "CB-18"}

    for model in ("ST-20", "CB-12"):
        result(model, "studies")
    assert [study.model.code for study in ready_to_stop()] == ["ST-20"]
