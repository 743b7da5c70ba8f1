"""A model's failures and vehicles as they were known on one day, by months counted back from it.

Days are those of the depots' own calendars. Since months are counted back, none is partial.
"""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from django.utils.translation import gettext_noop

from fleet.models.choices import Precision
from fleet.queries.frames import holds
from fleet.usage.arrays import Floats, Ints
from fleet.usage.clock import DAYS_A_YEAR, is_undated, month_numbers, to_days
from fleet.usage.spans import SILENT_DAYS, Visits
from maintenance.plan.outlook import STOPPED_DAYS
from reliability.history import History
from reliability.stats.forecast import TINY, YEAR
from reliability.stats.gaps import missing_months, usual_silence

MONTH_DAYS = DAYS_A_YEAR / YEAR
MOST_MONTHS = 180
FEWEST_DAYS = 14
# A vehicle that stands is still taken to fail a tenth as often as one that runs as most do.
IDLE_WEIGHT = 0.1
# Past this share of vehicles that left unannounced, the roster overcounts the present fleet.
MOST_SILENT = 0.05
SILENT, UNKNOWN, UNPLANNED = "silent", "unknown", "unplanned"

TOO_YOUNG = gettext_noop("A forecast needs at least two weeks of dated records.")
NO_VEHICLES = gettext_noop("No vehicle of this model is in service.")


class NoForecast(Exception):
    def __init__(self, reason: str, origin: float) -> None:
        super().__init__(reason)
        self.reason, self.origin = reason, origin


@dataclass(frozen=True)
class Log:
    """`edges` bound the past months and the twelve to come; the records run to the day `end`.

    `vehicles`, by id: depot, entered, left (at most the origin), seen_to, awaited_to (later for
    one that fell silent: until that was noticed), age (in months), weight (its pace against the
    others'), serving and left_out. `failures` has a row for each counted card: row (of its
    vehicle), day, month, component, cost, share (of its stop) and once (its component's first).
    """

    origin: float
    end: float
    stopped: bool
    edges: Floats
    vehicles: pd.DataFrame
    failures: pd.DataFrame

    @property
    def months(self) -> int:
        return len(self.edges) - 1 - YEAR

    @property
    def past(self) -> Floats:
        return self.edges[: self.months + 1]

    @property
    def start(self) -> float:
        return float(max(self.vehicles["entered"].min(), self.edges[0]))

    @property
    def length(self) -> Floats:
        return np.diff(self.edges) / MONTH_DAYS

    @property
    def left_out(self) -> dict[Any, str]:
        """Why each vehicle that is not retired has no part in the forecast."""
        why = self.vehicles["left_out"]
        return why[why != ""].to_dict()

    def presence(self, until: str) -> Floats:
        """[vehicle, month]: the part of the month between its entry and that column's day."""
        entered, gone = (self.vehicles[name].to_numpy()[:, None] for name in ("entered", until))
        days = np.minimum(gone, self.past[1:]) - np.maximum(entered, self.past[:-1])
        return np.asarray(np.maximum(days, 0.0) / np.diff(self.past))

    @cached_property
    def _sizes(self) -> tuple[Floats, Floats]:
        """The vehicles in service in each month, and those of them that the records cover."""
        weight = self.vehicles["weight"].to_numpy()
        held, covered = weight @ self.presence("left"), weight @ self.presence("seen_to")
        # The records may begin within the first month.
        held[0] *= np.diff(self.past)[0] / min(
            np.diff(self.past)[0], max(self.past[1] - self.vehicles["entered"].min(), TINY)
        )
        return held, covered

    @property
    def size(self) -> Floats | None:
        """The fleet in each month, and then now; None where vehicles mostly leave unannounced."""
        serving, silent = self.vehicles["serving"], self.vehicles["left_out"] == SILENT
        retired = ~silent & (self.vehicles["left"] < self.origin)
        if silent.sum() > max(retired.sum(), MOST_SILENT * serving.sum()):
            return None
        return np.r_[self._sizes[0], self.vehicles["weight"] @ serving]

    @cached_property
    def missing(self) -> np.ndarray:
        return missing_months(self.total, self._sizes[1] * self.length[: self.months])

    @cached_property
    def seen(self) -> Floats:
        held, covered = self._sizes
        return np.asarray(covered / np.maximum(held, TINY) * ~self.missing)

    @cached_property
    def total(self) -> Floats:
        return np.asarray(self.by_month(np.zeros(len(self.failures), int), 1)[0])

    def between(self, start: float, end: float, values: Floats) -> float:
        """The sum of a value that each card has, from the day `start` to just before `end`."""
        day = self.failures["day"].to_numpy()
        return float(values[(start <= day) & (day < end)].sum())

    def by_month(self, group: Ints, groups: int, values: Floats | None = None) -> Floats:
        """[group, month]: the failures, or the sum of a value that each card has."""
        cell = group * self.months + self.failures["month"].to_numpy()
        weights = self.failures["share"].to_numpy() if values is None else values
        sums = np.bincount(cell, weights, groups * self.months)
        return sums.reshape(groups, self.months).astype(float)


def read_log(history: History, as_of: date | None = None) -> Log:
    """Raises NoForecast. With no date: from today, or from the end of records that have stopped."""
    book = history.logbook
    # As the easternmost depot has it, whose records would otherwise lie in the future.
    ahead = book.offsets(list(book.zones), np.full(len(book.zones), book.now)).max(initial=0.0)
    today = float(np.floor(book.now + ahead))
    limit = to_days(as_of) if as_of else today + 1
    records = _records(history)
    records = records[(records["day"] < limit) & records["dated"] & ~book.presence.stray]
    if records.empty:
        raise NoForecast(TOO_YOUNG, limit if as_of else today)

    days = np.sort(records["day"].to_numpy())
    cards = records[records["card"]]
    monthly = bool(cards["monthly"].mean() > 0.5)
    last = _month_after(days[-1]) if monthly else days[-1] + 1
    complete = book.vehicles["complete_to"].to_numpy() + 1
    if as_of:
        # Where a file ends would have been different, had it been exported on that day.
        complete = np.where(book.stated("complete_to", "file_to"), complete, np.nan)
    stated = np.nanmax(complete, initial=-np.inf)
    origin = limit if as_of else max(today, days[-1] + 1)
    end, lull = min(max(last, stated), origin), usual_silence(days)
    stopped = not as_of and origin - end > max(STOPPED_DAYS, lull * (stated < last))
    if stopped:
        turn = _month_after(end - 1)
        origin = turn if stated < last and turn - end <= min(lull, 7) else end
    if origin - end <= lull and stated < last and not monthly:
        end = origin

    vehicles = _roster(history, records, complete, origin, end)
    if not vehicles["serving"].any():
        raise NoForecast(NO_VEHICLES, origin)
    edges = _edges(origin, vehicles["entered"].min())
    if monthly:
        # Such cards stand on their month's first day: a period has all of a month's, or none.
        end = edges[np.searchsorted(edges, _month_after(end, -2), side="right")]
    vehicles["seen_to"] = vehicles["seen_to"].clip(upper=end)
    unnoticed = SILENT_DAYS * (vehicles["left_out"] == SILENT)
    vehicles["awaited_to"] = (vehicles["seen_to"] + unnoticed).clip(upper=end)
    if end - max(vehicles["entered"].min(), edges[0]) < FEWEST_DAYS:
        raise NoForecast(TOO_YOUNG, origin)
    return Log(origin, end, stopped, edges, vehicles, _failures(history, cards, vehicles, edges))


def local_days(history: History, records: pd.DataFrame) -> Floats:
    time = records["time"].to_numpy(float)
    return np.asarray(np.floor(time + history.logbook.offsets(records["depot"], time) + 1e-6))


def _records(history: History) -> pd.DataFrame:
    book = history.logbook
    frames = [
        pd.DataFrame(
            {
                "id": frame.index,
                "row": book.rows_of(frame["vehicle"]),
                "day": local_days(history, frame),
                "dated": ~is_undated(frame["time"].to_numpy()),
                "card": frame is book.cards,
                "monthly": holds(frame["precision"], Precision.MONTH),
            }
        )
        for frame in (book.readings, book.cards, book.actions)
    ]
    return pd.concat(frames, ignore_index=True)


def _month_after(day: float, more: int = 0) -> float:
    month = month_numbers([day]) + 1 + more
    return float(month.astype("datetime64[M]").astype("datetime64[D]").astype(float)[0])


def _edges(origin: float, start: float) -> Floats:
    """The origin's day of each month, from the one at or before `start` to a year ahead."""
    month = int(month_numbers([origin])[0])
    months = np.arange(month - MOST_MONTHS, month + YEAR + 2).astype("datetime64[M]")
    firsts = months.astype("datetime64[D]").astype(float)
    edges = np.minimum(firsts[:-1] + origin - firsts[MOST_MONTHS], firsts[1:] - 1)
    first = np.searchsorted(edges, start, side="right") - 1
    return np.asarray(edges[np.clip(first, 0, MOST_MONTHS - 1) :])


def _roster(
    history: History, records: pd.DataFrame, complete: Floats, origin: float, end: float
) -> pd.DataFrame:
    """Dates of the roster that lie past the origin were not known then, and are not used."""
    given, traced = history.logbook.vehicles, history.vehicles
    days = records.groupby("row")["day"].agg(["min", "max"]).reindex(range(len(given)))
    first, last = days["min"].to_numpy(), days["max"].to_numpy()
    began = np.floor(traced["start_time"] + 0.5 + 1e-6).to_numpy()
    bought, opened = given["in_service_on"].to_numpy(), given["records_from"].to_numpy()
    stated = np.fmax(opened, bought)
    entered = np.fmin(np.where(began < origin, began, np.nan), first)
    entered = np.where(np.isnan(entered) & (stated < origin), stated, entered)
    # Nothing is known of the time before the first record, unless a window is stated for it.
    windowed = (given["observed_from"].notna() | given["records_from"].notna()).to_numpy()
    entered = np.maximum(
        entered, np.where(windowed & (began <= entered), -np.inf, np.nanmin(first))
    )
    entered = np.where(opened > entered, opened, entered)

    retired = given["retired_on"].to_numpy() + 1
    retired = np.where(retired <= origin, retired, np.inf)
    visits = Visits.of(records["row"].to_numpy(), records["day"].to_numpy())
    gap = np.fmin(visits.span().gap, end - np.nanmin(first))
    gone = visits.departures(np.full(len(given), end), gap)
    silent = np.isinf(retired) & ~np.isnan(gone) & ~given["still_in_service"].to_numpy()
    known = entered < origin
    left = np.minimum(np.where(silent, gone, retired), origin)
    pace = traced["daily_usage"] / traced["daily_usage"].mean()
    unknown = ~known & np.isinf(retired) & ~(stated >= origin)
    return pd.DataFrame(
        {
            "depot": traced["depot"],
            "entered": np.where(known, entered, origin),
            "left": left,
            "seen_to": np.where(
                complete > np.fmax(last, entered), np.minimum(complete, left), left
            ),
            "age": (origin - np.fmin(np.fmin(bought, entered), origin)) / MONTH_DAYS,
            "weight": IDLE_WEIGHT + (1 - IDLE_WEIGHT) * pace.fillna(1.0),
            "serving": known & ~silent & np.isinf(retired),
            "left_out": np.select([known & silent, unknown], [SILENT, UNKNOWN], ""),
        }
    )


def _failures(
    history: History, records: pd.DataFrame, vehicles: pd.DataFrame, edges: Floats
) -> pd.DataFrame:
    row, day = records["row"].to_numpy(), records["day"].to_numpy()
    cards = history.logbook.cards[["component", "cost", "counted", "stop_number"]]
    cards = cards.loc[records["id"]].assign(
        row=row, day=day, month=np.searchsorted(edges, day, "right") - 1
    )
    covered = (day >= vehicles["entered"].to_numpy()[row]) & (
        day < vehicles["seen_to"].to_numpy()[row]
    )
    return with_shares(cards[cards["counted"] & covered & (day >= edges[0])])


def with_shares(cards: pd.DataFrame) -> pd.DataFrame:
    """A stop is one failure of its vehicle, shared equally among the components that it names."""
    stop, component = cards["stop_number"].to_numpy(), cards["component"].to_numpy()
    once = ~pd.Index(stop * (component.max(initial=0) + 1) + component).duplicated()
    return cards.assign(once=once, share=once / np.maximum(np.bincount(stop, once)[stop], 1))
