from datetime import date

from fleet.models.review import Finding
from fleet.writes.store import correct
from reliability.engine import bring_up_to_date


def findings():
    bring_up_to_date(jobs=["review"])
    found = Finding.objects.exclude(kind="no_recent_reading")
    return sorted(found.values_list("kind", "record_id"))


def card(month, **fields):
    return {"vehicle": "V2", "date": date(2024, month, 1), **fields}


def test_the_worked_fleet_lacks_only_recent_readings(worked_fleet):
    assert findings() == []
    assert Finding.objects.filter(kind="no_recent_reading").count() == 4


def test_each_kind_of_doubt_is_listed(worked_fleet, add):
    ids = add(
        "failures",
        card(8, meter=620_000.0, component="PUMP"),
        card(9, meter=10_000.0, component="BRAKE", position="L"),
        card(10, meter=70_000.0),
        card(11, meter=72_000.0, component="BRAKE"),
        card(12, meter=75_000.0, component="PUMP"),
        card(12, meter=75_000.0, component="PUMP", notes="again"),
        card(12, meter=75_000.0, component="PUMP", mode="leak"),
    )
    kinds = ["meter_set_aside", "meter_disagrees", "no_component", "no_position"]
    expected = [*zip(kinds, ids, strict=False), ("duplicate", ids[5]), ("zero_age", ids[6])]
    assert findings() == sorted(expected)


def test_a_finding_keeps_its_row_until_it_is_put_right(worked_fleet, add):
    wrong, _ = add("failures", card(8, meter=620_000.0, component="PUMP"), card(10))
    assert len(findings()) == 2
    other = Finding.objects.get(kind="no_component")
    correct(kind="failures", pk=wrong, changes={"meter": 62_000.0}, actor=None, version=None)
    assert findings() == [("no_component", other.record_id)]
    assert Finding.objects.get(kind="no_component").pk == other.pk
