from argparse import ArgumentTypeError
from datetime import date, timedelta
from typing import Any

import orjson
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from fleet.models.depots import Depot
from fleet.queries.snapshot import snapshot
from fleet.ui import currency, formats
from maintenance.forecast.presenting import present_forecast
from maintenance.forecast.replay import context_before
from maintenance.forecast.results import forecast_results
from reliability.engine import Context
from reliability.engine.store import encode
from reliability.history import load_history
from reliability.management.base import model_by_code
from reliability.sorting.job import sort_now

EARLIEST = date(1900, 1, 1)
SHOWN = 10


def day(text: str) -> date:
    try:
        return date.fromisoformat(f"{text}-01" if len(text) == len("2024-07") else text)
    except ValueError:
        raise ArgumentTypeError(f"“{text}” is not a date such as 2024-07-01.") from None


class Command(BaseCommand):
    help = "Prints a model's failures and their cost for the next 1, 3 and 12 months."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("model", help="the model's code")
        parser.add_argument("--json", action="store_true", help="print one JSON object a line")
        parser.add_argument(
            "--as-of",
            type=day,
            action="append",
            metavar="DATE",
            help="use only the records before this date; repeat it for several forecasts",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        model, days = model_by_code(options["model"]), options["as_of"] or []
        latest = timezone.localdate() + timedelta(days=1)
        if wrong := [each for each in days if not EARLIEST <= each <= latest]:
            raise CommandError(f"--as-of {wrong[0]} must lie between {EARLIEST} and {latest}.")
        sort_now([model.pk])
        for as_of in days or [None]:
            with snapshot():
                context = (
                    context_before(model.pk, as_of)
                    if as_of
                    else Context(load_history(model.pk), strict=True)
                )
                results = orjson.loads(encode(forecast_results(context, as_of)))
                found = present_forecast(results, model.vehicles.all(), Depot.objects.all())
            self.stdout.write(encode(found).decode() if options["json"] else _for_people(found))


@currency.of_site()
def _for_people(found: dict[str, Any]) -> str:
    if found["reason"]:
        return f"From {found['as_of']}: {found['reason']}"
    lines = [f"From {found['as_of']}, on records to {found['records_to']}, with 95% bounds"]
    lines.append(f"{'Months':>6}  {'Failures':<28}{formats.with_currency('Cost')}")
    for months, ahead in found["ahead"].items():
        failures, cost = (formats.estimate(ahead[what]) for what in ("failures", "cost"))
        lines.append(f"{months:>6}  {failures:<28}{cost}")
    lines.append("\nLikeliest to fail in 30 days")
    rows = found["next_to_fail"][:SHOWN]
    width = max(len(row["vehicle"]) for row in rows)
    lines += [
        f"{r['vehicle']:<{width}}  {formats.percent(r['chance']):>4}  {r['why']}" for r in rows
    ]
    if found["left_out"]:
        lines.append(f"\nLeft out, as silent or with no record: {len(found['left_out'])}")
    return "\n".join(lines) + "\n"
