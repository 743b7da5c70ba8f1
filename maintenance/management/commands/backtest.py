from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fleet.tables.writing import csv_chunks
from maintenance.forecast.backtest import WHATS, backtest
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

    def handle(self, *args: Any, **options: Any) -> None:
        if not 1 <= options["years"] <= MOST_YEARS:
            raise CommandError(f"--years must lie between 1 and {MOST_YEARS}.")
        context = Context(load_history(model_by_code(options["model"]).pk), strict=True)
        years = [backtest(context, back) for back in range(options["years"], 0, -1)]
        if years[-1]["reason"]:
            raise CommandError(years[-1]["reason"])
        rows = [_row(year, what) for what in WHATS for year in years if not year["reason"]]
        self.stdout.write("".join(csv_chunks(HEADER, rows, mark=False)), ending="")


def _row(year: dict[str, Any], what: str) -> list[Any]:
    score = year[what]
    forecast, same_rate = score["forecast"], score["same_rate"]
    return [
        *(year["date_from"], year["date_to"], what),
        *(round(forecast["value"], 1), forecast["lower"], forecast["upper"]),
        *(score["happened"], same_rate and round(same_rate, 1), score["within"]),
    ]
