"""One finished import: a list of readings that are stored already, with a slip in it."""

import io

from django.utils.translation import gettext as _

from fleet.imports.plan import Plan
from fleet.imports.running import run_now
from fleet.kinds.base import KINDS
from fleet.tables.writing import csv_chunks
from fleet.writes.imports import save_mapping, upload
from meantime.demo.load import Demo

ROWS = 40


def load(demo: Demo) -> None:
    kind = KINDS["readings"]
    latest = kind.visible(None).filter(new_meter=None, external_id="").order_by("-date", "pk")
    names = ("vehicle", "date", "meter")
    rows = [[kind.row_of(reading)[name] for name in names] for reading in latest[:ROWS]]
    rows[7][2] = _("no data")
    header = [str(column.label) for column in kind.columns if column.name in names]
    plan = Plan(
        "readings",
        columns={name: [heading] for name, heading in zip(names, header, strict=True)},
        skip_invalid=True,
    )
    file = io.BytesIO("".join(csv_chunks(header, rows)).encode())
    name = _("Simulated odometer list")
    run_now(upload(user=demo.users["engineer"], name=f"{name}.csv", file=file, plan=plan))
    save_mapping(name=name, plan=plan)
