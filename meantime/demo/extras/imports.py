"""A finished import of readings with a slip in it, and a workshop's export awaiting its import."""

import io
from itertools import cycle

from django.utils.translation import gettext as _

from fleet.imports.plan import AUTO, Plan
from fleet.imports.running import run_now
from fleet.kinds.base import KINDS
from fleet.models.imports import Job
from fleet.models.records import Failure
from fleet.tables.writing import csv_chunks
from fleet.writes.imports import save_mapping, upload
from meantime.demo.load import Demo

ROWS = 40


def load(demo: Demo) -> None:
    _readings(demo)
    _work_orders(demo)


def _work_orders(demo: Demo) -> None:
    """In another system's words, so that its preview shows what is worked out."""
    cards = Failure.objects.live().exclude(component=None).order_by("-date", "pk")
    latest = cards.values_list("vehicle__code", "date", "component__code")[:ROWS]
    jobs = cycle([("CM", "WEAR"), ("PM", ""), ("CM", "WEAR"), ("CM", "ACCIDENT")])
    rows = [
        [f"W{5100 + number}", code, moment.date(), *next(jobs), part, "COMP" if number else "INPRG"]
        for number, (code, moment, part) in enumerate(latest)
    ]
    header = ["WONUM", "ASSETNUM", "REPORTDATE", "WORKTYPE", "REASON", "FAILURECODE", "STATUS"]
    file = io.BytesIO("".join(csv_chunks(header, rows)).encode())
    name = _("Simulated workshop export") + ".csv"
    run_now(upload(user=demo.users["engineer"], name=name, file=file, plan=Plan(AUTO)), Job.SURVEY)


def _readings(demo: Demo) -> None:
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
