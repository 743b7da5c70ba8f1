"""The components that are shown to wear out, and what their parts' ages imply."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet.usage.arrays import Floats, Ints
from maintenance.forecast.demand import Forecaster
from maintenance.forecast.log import Log
from maintenance.stats.demand import Demand
from maintenance.stats.lifetimes import Lifetimes
from maintenance.stats.wear_out import wearing_lifetimes
from reliability.engine import Context
from reliability.engine.context import why_withheld
from reliability.history import History
from reliability.models.laws import LawChoice
from reliability.stats.ageing import Stretches, implied_failures
from reliability.stats.analysis import few_of_many
from reliability.stats.fitting import FEWEST_FAILURES
from reliability.stats.forecast import TINY


@dataclass(frozen=True)
class Wearing:
    """`past[depot, month]` and `coming[vehicle, month]` are the failures that the ages imply.

    `total` is the whole model's renewal forecast, to the end of each coming month.
    """

    past: Floats
    coming: Floats
    total: Demand


def wearing_components(
    context: Context, log: Log, depot: Ints, forecaster: Callable[[], Forecaster]
) -> dict[int, Wearing]:
    """`depot` numbers each vehicle's. The forecaster is made only if a component needs it."""
    history, found = context.history, {}
    counts = log.failures.loc[log.failures["once"], "component"].value_counts()
    pins = dict(LawChoice.objects.filter(model=history.model).values_list("component", "law"))
    for component in sorted(counts.index[(counts >= FEWEST_FAILURES) & (counts.index != 0)]):
        own = context.of(component)
        lives, frame = own.lives(component), own.history.lives_of(component)
        if few_of_many(lives.failures, counts[component]) or why_withheld(own.history, component):
            continue
        laws = wearing_lifetimes(lives, frame["first"].to_numpy(), pins.get(component))
        if laws is None:
            continue
        parts = forecaster().parts_of(component)
        row = history.logbook.rows_of(parts["vehicle"])
        days = log.edges[log.months + 1 :] - log.origin
        usage = np.outer(parts["rate"] * log.vehicles["serving"].to_numpy()[row], days)
        demand = forecaster().demand(component, usage, failures_only=True, lifetimes=laws)
        if not demand.failures.any():
            continue
        coming = np.zeros((len(depot), len(days)))
        np.add.at(coming, row, np.maximum(np.diff(demand.failures, prepend=0.0), 0.0))
        past = _past(own.history, log, depot, component, laws)
        found[component] = Wearing(past, coming, demand.total())
    return found


def _past(history: History, log: Log, depot: Ints, component: int, laws: Lifetimes) -> Floats:
    lives: pd.DataFrame = history.lives_of(component)
    row, groups = history.logbook.rows_of(lives["vehicle"]), int(depot.max()) + 1
    entry, age, since, until = (
        lives[name].to_numpy(float) for name in ("entry", "age", "entry_time", "end_time")
    )
    dated = until > since
    pace = (age - entry) / np.where(dated, until - since, np.inf)
    usual = (age - entry)[dated].sum() / max((until - since)[dated].sum(), TINY)
    # A part goes on ageing after its vehicle's last reading.
    left = log.vehicles["left"].to_numpy()[row]
    more = np.where(lives["running"].to_numpy() & dated, np.maximum(left - until, 0.0), 0.0)
    age, until = age + more * np.minimum(pace, 3 * usual), until + more

    first = lives["first"].to_numpy() & (laws.first != laws.later)
    past = np.zeros((groups, log.months))
    for law, rows in ((laws.first, dated & first), (laws.later, dated & ~first)):
        if rows.any():
            parts = Stretches(entry[rows], age[rows], since[rows], until[rows], depot[row[rows]])
            past += implied_failures(law, parts, log.past, groups)

    # Parts of unknown age fail at the long-run rate.
    positions = len(history.components[component].positions)
    entered, gone = log.vehicles["entered"].to_numpy(), log.vehicles["left"].to_numpy()
    fitted = positions * _days_within(entered, gone, depot, groups, log.past)
    known = _days_within(since[dated], until[dated], depot[row[dated]], groups, log.past)
    return np.asarray(past + np.maximum(fitted - known, 0.0) * usual / laws.later.mean)


def _days_within(since: Floats, until: Floats, group: Ints, groups: int, edges: Floats) -> Floats:
    """[group, period]: how much of these stretches lies between the edges."""

    def before(times: Floats) -> Floats:
        cell = group * (len(edges) + 1) + np.searchsorted(edges, times)
        count, total = (
            np.bincount(cell, weights, groups * (len(edges) + 1)).reshape(groups, -1).cumsum(axis=1)
            for weights in (None, times)
        )
        return np.asarray(count[:, :-1] * edges - total[:, :-1])

    return np.diff(before(since) - before(np.maximum(until, since)))
