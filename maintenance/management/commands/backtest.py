from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fleet.tables.writing import csv_chunks
from maintenance.forecast.backtest import WHATS, backtest
from maintenance.forecast.track_record import track_record
from reliability.engine import Context
from reliability.history import load_history
from reliability.management.base import model_by_code

MOST_YEARS = 30
HEADER = (
    *("date_from", "date_to", "what", "forecast", "lower", "upper"),
    *("happened", "same_rate", "within"),
)


class Command(BaseCommand):
    help = "Prints, as CSV, what would have been forecast for each past year, and what happened."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("model", help="the model's code")
        parser.add_argument("--years", type=int, default=1, help="how many years to go back")
        parser.add_argument(
            "--quarters",
            action="store_true",
            help="instead, the failures of the 3 and the 12 months after each past quarter began",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if not 1 <= options["years"] <= MOST_YEARS:
            raise CommandError(f"--years must lie between 1 and {MOST_YEARS}.")
        context = Context(load_history(model_by_code(options["model"]).pk), strict=True)
        if options["quarters"]:
            record = track_record(context)[0]
            if record["reason"]:
                raise CommandError(record["reason"])
            rows = [_row(each, each, "failures") for each in record["forecasts"]]
        else:
            years = [backtest(context, back) for back in range(options["years"], 0, -1)]
            if years[-1]["reason"]:
                raise CommandError(years[-1]["reason"])
            rows = [_row(y, y[what], what) for what in WHATS for y in years if not y["reason"]]
        self.stdout.write("".join(csv_chunks(HEADER, rows, mark=False)), ending="")


def _row(period: dict[str, Any], score: dict[str, Any], what: str) -> list[Any]:
    forecast, same_rate = score["forecast"], score["same_rate"]
    return [
        *(period["date_from"], period["date_to"], what),
        *(round(forecast["value"], 1), forecast["lower"], forecast["upper"]),
        *(score["happened"], same_rate and round(same_rate, 1), score["within"]),
    ]
