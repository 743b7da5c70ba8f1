from typing import Any

import pandas as pd
from django.core.management.base import BaseCommand, CommandParser

from fleet.tables.writing import csv_chunks
from reliability.history import load_history
from reliability.management.base import model_by_code

HEADER = ("vehicle", "component", "position", "entry", "age", "failed", "first")


class Command(BaseCommand):
    help = "Prints the lives of a model's components as CSV."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("model", help="the model's code")

    def handle(self, *args: Any, **options: Any) -> None:
        history = load_history(model_by_code(options["model"]).pk)
        codes = {part.id: part.code for part in history.components.values()}
        lives = history.lives
        if counted_apart := [pk for pk in codes if history.of(pk) is not history]:
            own = [history.of(pk).lives_of(pk) for pk in counted_apart]
            lives = pd.concat([lives[~lives["component"].isin(counted_apart)], *own])
        for pk in counted_apart:
            self.stderr.write(f"The ages of {codes[pk]} are in {history.of(pk).unit}.")
        lives = lives.assign(
            vehicle=lives["vehicle"].map(history.vehicles["code"]),
            component=lives["component"].map(codes),
        )
        lives = lives.sort_values(["vehicle", "component"], kind="stable")[list(HEADER)]
        rows = (
            (*names, _plain(entry), _plain(age), int(failed), int(first))
            for *names, entry, age, failed, first in lives.itertuples(index=False)
        )
        for chunk in csv_chunks(HEADER, rows, mark=False):
            self.stdout.write(chunk.replace("\r\n", "\n"), ending="")


def _plain(usage: float) -> float:
    rounded = round(usage, 6)
    return int(rounded) if rounded.is_integer() else rounded
