"""An export imported into its own installation adds nothing, however its records came."""

from datetime import UTC, datetime, timedelta
from random import Random

import pytest
from django.core.management import call_command

from fleet.kinds.base import file_kinds
from fleet.kinds.origin import Origin
from fleet.models.catalogue import Component
from fleet.models.records import Failure
from fleet.models.vehicles import Vehicle
from fleet.writes.merging import merge_components
from fleet.writes.store import correct, store, void
from tests.fleet.imports.test_export_and_templates import (
    awkward_records,
    contents,
    settings_and_studies,
)

EXTRAS = {
    "component": ["PUMP", "pump", "Coolant mover", "OLD"],
    "meter": [0, 1234.5, 0.1 + 0.2],
    "cost": [0, 12.345, -7],
    "notes": ["=1+1", "two\r\nlines", "NA", "й\u0306 \u200b", "1042.0"],
    "supplier": ["1042.0", "n/a"],
    "hours": [12.5],
    "parts": [[{"name": "Seal", "quantity": 2}]],
}


def lived_in(seed):
    """Records by every way in, and then what people do to them."""
    random = Random(seed)
    parts = [{"component": "OLD"}, {"component": "PUMP2", "name": "Coolant mover"}]
    store(kind="components", rows=parts, origin=Origin())
    for number in range(60):
        moment = datetime(2024, 3, 30, tzinfo=UTC) + timedelta(seconds=random.uniform(0, 2e7))
        when = random.choice([moment, moment.replace(tzinfo=None), moment.date(), "2024-05"])
        row = {"vehicle": random.choice(["V1", "v2", "0271"]), "date": when}
        row |= {name: random.choice(EXTRAS[name]) for name in random.sample(list(EXTRAS), 3)}
        if random.random() < 0.3:
            row["external_id"] = f"{number:03}"
        kind, more = random.choice(
            [
                ("failures", {"remedy": "replaced"}),
                ("failures", {}),
                ("actions", {"type": "service"}),
            ]
        )
        origin = Origin(source=random.choice(["", "form", "shop"]))
        store(kind=kind, rows=[row | more] * random.choice([1, 1, 2]), origin=origin)
    changed, voided, *_rest = random.sample(list(Failure.objects.live()), 2)
    correct(kind="failures", pk=changed.pk, changes={"cost": 99}, actor=None)
    void(kind="failures", pk=voided.pk, actor=None)
    old, pump = (Component.objects.get(code=code) for code in ("OLD", "PUMP"))
    merge_components(duplicate=old, into=pump, actor=None)
    renamed = Vehicle.objects.get(code="V2")
    correct(kind="vehicles", pk=renamed.pk, changes={"vehicle": "V22"}, actor=None)
    correct(
        kind="depots", pk=renamed.first_depot_id, changes={"time_zone": "America/Lima"}, actor=None
    )


@pytest.mark.parametrize(("seed", "suffix"), [(1, "csv"), (2, "xlsx")])
def test_every_kind_comes_back_unchanged(worked_fleet, add, load, tmp_path, seed, suffix):
    awkward_records(add)
    settings_and_studies(add)
    lived_in(seed)
    before = contents()
    for name in [*(kind.name for kind in file_kinds()), "all"]:
        path = tmp_path / f"{name}.{'zip' if (name, suffix) == ('all', 'csv') else suffix}"
        call_command("export", name, path)
        assert load(name, path).startswith("created 0, updated 0, "), name
    assert contents() == before
