from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from fleet.models.catalogue import VehicleModel
from fleet.ui import currency, formats
from maintenance.decisions.reading import Decision, decisions, present
from maintenance.decisions.storing import refresh
from reliability.engine import bring_up_to_date
from reliability.engine.store import encode
from reliability.sorting.job import sort_now

READS = ("economics", "forecast", "intervals", "plan", "repair_quality", "warnings")


class Command(BaseCommand):
    help = "Brings results up to date, and prints what to do next, the most urgent first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the list as JSON")

    @currency.of_site()
    def handle(self, *args: Any, **options: Any) -> None:
        sort_now(VehicleModel.objects.values_list("pk", flat=True))
        bring_up_to_date(jobs=READS, strict=False)
        refresh(VehicleModel.objects.all())
        found = decisions(None)
        as_json = options["json"]
        self.stdout.write(encode([*map(present, found)]).decode() if as_json else _table(found))


def _table(found: list[Decision]) -> str:
    if not found:
        return "Nothing needs a decision."
    rows = [("Kind", "Worth a year", "Bounds", "Decision")]
    rows += [
        (d.row.kind, formats.rough_money(d.row.worth), formats.money_bounds(d.worth), d.title)
        for d in found
    ]
    kinds, sums, bounds = (max(len(row[column]) for row in rows) for column in range(3))
    return "\n".join(
        f"{k:<{kinds}}  {s:>{sums}}  {b:<{bounds}}  {title}" for k, s, b, title in rows
    )
