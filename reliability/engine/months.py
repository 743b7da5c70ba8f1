"""A model's usage and failures by depot and calendar month, with each month's weather."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fleet.usage.clock import month_edges, month_numbers
from reliability.engine.operating import Levels, seasons, temperature_bands
from reliability.history import History
from reliability.models.conditions import MonthlyTemperature
from reliability.stats.arrays import Floats
from reliability.stats.conditions import Months
from reliability.stats.regression import Indices

# Times are floats, so a record dated at midnight may fall a rounding short of it.
SLACK_DAYS = 1e-6


@dataclass(frozen=True)
class MonthlyRecords:
    """`cells` has a row for each depot and month, and `usage` one for each vehicle in a cell.

    `card_cell` gives each card's cell, or −1 where no usage is known in its month.
    """

    cells: pd.DataFrame
    usage: pd.DataFrame
    card_cell: pd.Series
    levels: dict[str, Levels]

    def cell_of(self, cards: pd.DataFrame) -> Indices:
        return self.card_cell.loc[cards.index].to_numpy(np.intp)

    def count(self, cards: pd.DataFrame) -> Floats:
        cell = self.cell_of(cards)
        return np.bincount(cell[cell >= 0], minlength=len(self.cells)).astype(float)

    def months(self, cards: pd.DataFrame) -> Months:
        depot, month = (self.cells[key].to_numpy(np.intp) for key in ("depot", "month"))
        return Months(depot, month, self.cells["exposure"].to_numpy(float), self.count(cards))


def monthly_records(history: History, references: Mapping[str, str]) -> MonthlyRecords:
    began = history.stays["start_time"].min()
    edges = np.asarray(month_edges(history.now - 1 if pd.isna(began) else began, history.now))
    usage = history.exposure_by(edges)
    usage = usage[usage["exposure"] > 0]
    usage = usage.assign(month=_month(edges[usage["period"].to_numpy(np.intp)]))
    grouped = usage.groupby(["depot", "month"])
    exposure = grouped["exposure"].sum()

    cards = history.cards
    time = cards["time"].to_numpy(float)
    month = _month(time + history.logbook.offsets(cards["depot"], time))
    card_cell = exposure.index.get_indexer(pd.MultiIndex.from_arrays([cards["depot"], month]))

    rows = MonthlyTemperature.objects.filter(depot__in=usage["depot"].unique().tolist())
    known = {
        (depot_id, 12 * day.year + day.month - 1): degrees
        for depot_id, day, degrees in rows.values_list("depot", "month", "temperature")
    }
    cells = exposure.reset_index()
    cells["temperature"] = np.array([known.get(key, np.nan) for key in exposure.index], dtype=float)
    values = {
        "season": seasons(cells["month"].to_numpy(np.intp)),
        "temperature": temperature_bands(cells["temperature"]),
    }
    return MonthlyRecords(
        cells,
        usage.assign(cell=grouped.ngroup()),
        pd.Series(card_cell, index=cards.index),
        {
            name: Levels.of(found, exposure.to_numpy(float), references.get(name))
            for name, found in values.items()
        },
    )


def day_begins(history: History, days: date | list[date], depot_ids: ArrayLike) -> Floats:
    """When a day, or each of several, begins at each of the depots."""
    depots = np.asarray(depot_ids)
    midnight = np.broadcast_to(np.array(days, "datetime64[D]").astype(float), len(depots))
    return midnight - history.logbook.offsets(depots, midnight) - SLACK_DAYS


def _month(days: Floats) -> Indices:
    """12 · year + month − 1."""
    return month_numbers(days) + 12 * 1970
